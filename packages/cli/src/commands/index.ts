import type { Commands } from "../command.js";
import { evaluatingCommands } from "./evaluating.js";
import { modCommands } from "./mod/index.js";

export const commands: Commands = {
  ...evaluatingCommands,
  eval: { summary: "print the result of evaluation as CUE", load: () => import("./eval.js") },
  def: { summary: "print a configuration's definition as one CUE file", load: () => import("./def.js") },
  cmd: { summary: "run a workflow that tool files declare", load: () => import("./cmd.js") },
  fmt: { summary: "format CUE files", load: () => import("./fmt.js") },
  mod: { summary: "manage a module and its dependencies", commands: modCommands },
  import: { summary: "convert data files to CUE", load: () => import("./import.js") },
  build: { summary: "make one executable file that holds a schema", load: () => import("./build.js") },
  otel: { summary: "rewrite OpenTelemetry data, as a filter or a relay", load: () => import("./otel.js") },
  packer: {
    summary: "set up the plugin for Packer",
    commands: {
      install: { summary: "put the plugin where Packer finds it", load: () => import("./packer-install.js") },
    },
  },
  types: { summary: "write TypeScript declarations for CUE imports", load: () => import("./types.js") },
  trim: { summary: "remove what schemas already imply", load: () => import("./trim.js") },
  version: { summary: "print the version", load: () => import("./version.js") },
};
