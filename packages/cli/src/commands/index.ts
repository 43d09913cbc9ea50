import type { Commands } from "../command.js";
import { evaluatingCommands } from "./evaluating.js";

export const commands: Commands = {
  ...evaluatingCommands,
  fmt: { summary: "format CUE files", load: () => import("./fmt.js") },
  version: { summary: "print the version", load: () => import("./version.js") },
};
