import type { LibraryPackage } from "../../eval/library.js";
import { taskSchemas } from "./schemas.js";

const writing = `filename: !="", permissions: int | *0o666, contents: bytes | string`;

const tasks = {
  Read: `filename: !="", contents: *bytes | string`,
  Append: writing,
  Create: writing,
  Symlink: `filename: !="", target: !=""`,
  Glob: `glob: !="", files: [...string]`,
  Mkdir: "path: string, createParents: bool | *false, permissions: int | *0o777",
  MkdirTemp: `dir: string | *"", pattern: string | *"", path: string`,
  RemoveAll: "path: string, success: bool",
};

export default function file(): LibraryPackage {
  return taskSchemas("tool/file", tasks, "MkdirAll: Mkdir & {createParents: true}");
}
