import type { Commands } from "../command.js";

/** The commands whose start-up time matters most. The executable holds these and nothing else. */
export const evaluatingCommands: Commands = {
  export: { summary: "print a configuration as data", load: () => import("./export.js") },
  render: { summary: "turn a value into a file, or a tree of files", load: () => import("./render.js") },
  vet: { summary: "check packages and data files", load: () => import("./vet.js") },
};
