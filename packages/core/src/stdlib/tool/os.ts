import type { LibraryPackage } from "../../eval/library.js";
import { taskSchemas } from "./schemas.js";

const variables = "{[Name]: Value}";

export default function os(): LibraryPackage {
  const tasks = { Setenv: variables, Getenv: variables, Environ: variables, Clearenv: "" };
  return taskSchemas("tool/os", tasks, `Value: bool | number | *string | null, Name: !="" & !~"^[$]"`);
}
