import cli from "./cli.js";
import exec from "./exec.js";
import file from "./file.js";
import http from "./http.js";
import os from "./os.js";

export const toolMakers = { "tool/cli": cli, "tool/exec": exec, "tool/file": file, "tool/http": http, "tool/os": os };
