import type { LibraryPackage } from "../../eval/library.js";
import { taskSchemas } from "./schemas.js";

export default function cli(): LibraryPackage {
  return taskSchemas("tool/cli", { Print: "text: string", Ask: "prompt: string, response: string | bool" });
}
