import type { Commands } from "../../command.js";

export const modCommands: Commands = {
  init: { summary: "start a module in the current folder", load: () => import("./init.js") },
  tidy: { summary: "list exactly the dependencies that imports need", load: () => import("./tidy.js") },
  get: { summary: "add or change dependencies", load: () => import("./get.js") },
  edit: { summary: "edit the module file", load: () => import("./edit.js") },
  fix: { summary: "bring an old module file up to date", load: () => import("./fix.js") },
};
