import type { LibraryPackage } from "../../eval/library.js";
import { taskSchemas } from "./schemas.js";

const Run = `
  cmd: string | [string, ...string]
  dir?: string
  env: *{[string]: string} | [...=~"="]
  stdout: *null | string | bytes
  stderr: *null | string | bytes
  stdin: *null | string | bytes
  success: bool
  mustSucceed: bool | *true`;

export default function exec(): LibraryPackage {
  return taskSchemas("tool/exec", { Run });
}
