import type { Commands } from "../command.js";
import { evaluatingCommands } from "./evaluating.js";

export const commands: Commands = {
  ...evaluatingCommands,
  version: { summary: "print the version", load: () => import("./version.js") },
};
