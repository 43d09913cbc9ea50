import { cueError } from "../diagnostic/error.js";
import { isIdentifier } from "../syntax/index.js";
import { extensionOf, type FileType, fileType } from "./file-type.js";

export interface FileArgument {
  /** As written; `-` is standard input. */
  readonly name: string;
  readonly type: FileType;
}

/** The inputs of a command, as `cue help inputs` describes them. */
export interface Arguments {
  /** Folders, patterns and import paths, each perhaps with `:name`. */
  readonly packages: readonly string[];
  readonly files: readonly FileArgument[];
}

const drive = /^[A-Za-z]:[\\/]/;

export function parseArguments(args: readonly string[]): Arguments {
  const packages: string[] = [];
  const files: FileArgument[] = [];
  let qualifier: string | undefined;

  for (const [index, arg] of args.entries()) {
    if (arg === "") throw cueError("usage", "empty file name");
    if (isQualifier(arg)) {
      if (isQualifier(args[index + 1] ?? arg)) throw cueError("usage", `scoped qualifier "${arg}" without file`);
      qualifier = arg.slice(0, -1);
    } else if (qualifier === undefined && isPackage(arg)) {
      packages.push(arg);
    } else {
      const [prefix, name] = splitQualifier(arg);
      if (/^[^./\\]+\..*:\w+@(latest|v\d[^/\\]*)$/.test(arg)) {
        const fault = "package qualifier must not contain a version; use path@version:qualifier syntax";
        throw cueError("load", `malformed import path "${arg}": ${fault}`);
      }
      if (name !== arg) {
        throw cueError("usage", `cannot combine file type and file name; did you mean "${prefix}: ${name}"?`);
      }
      files.push({ name: arg, type: fileType(arg, qualifier) });
    }
  }
  return { packages, files };
}

function isQualifier(arg: string): boolean {
  return arg.length > 1 && arg.indexOf(":") === arg.length - 1;
}

/** Whatever has no extension is a package, and so is whatever names one after a colon. */
function isPackage(arg: string): boolean {
  if (arg === "-") return false;
  const [path, name] = splitPackageName(arg);
  if (name !== undefined) return isIdentifier(name) || name === "_";
  return extensionOf(path.replace(/@[^/\\]*$/, "")) === "" || /\.\.\.[^./\\]*$/.test(path);
}

/** Splits `path:name`. The colon of a Windows drive is part of the path. */
export function splitPackageName(arg: string): [path: string, name: string | undefined] {
  const colon = arg.lastIndexOf(":");
  if (colon < 0 || /[/\\]/.test(arg.slice(colon))) return [arg, undefined];
  return [arg.slice(0, colon), arg.slice(colon + 1)];
}

/** Splits the argument of `--outfile`, such as `yaml:out.txt`. */
export function splitQualifier(arg: string): [qualifier: string, name: string] {
  const colon = drive.test(arg) || arg.startsWith("/") ? -1 : arg.indexOf(":");
  return [arg.slice(0, Math.max(colon, 0)), arg.slice(colon + 1)];
}
