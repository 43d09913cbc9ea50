import { cueError } from "../diagnostic/error.js";
import { isIdentifier } from "../syntax/index.js";
import { splitPackageName } from "./arguments.js";

/** The parts of `example.com/app/web@v1:name`. */
export interface ImportPath {
  readonly path: string;
  /** Such as `v1`. */
  readonly version: string | undefined;
  /** The package's name: the qualifier, or else the last element. */
  readonly name: string;
}

/** Whether an import is of the standard library: its first element has no dot. */
export function isLibraryPath(text: string): boolean {
  return !/^[^/:]*\./.test(text);
}

export function parseImportPath(text: string): ImportPath {
  if (/^\.\.?(\/|$)/.test(text)) throw cueError("load", `relative import paths not allowed ("${text}")`);
  const [versioned, qualifier] = splitPackageName(text);
  const [path, version] = splitVersion(versioned);
  const fault = path.split("/").map(faultOfElement).find(Boolean);
  if (fault !== undefined) throw cueError("load", `malformed import path "${text}": ${fault}`);
  if (qualifier === "_") throw cueError("load", `_ is not a valid import path qualifier in "${text}"`);
  const name = qualifier ?? path.slice(path.lastIndexOf("/") + 1);
  if (!isIdentifier(name) || name.includes("#")) {
    throw cueError("load", `cannot determine package name for "${text}"; set it explicitly with ':'`);
  }
  return { path, version, name };
}

export function splitVersion(text: string): [path: string, version: string | undefined] {
  const at = text.indexOf("@");
  return at < 0 ? [text, undefined] : [text.slice(0, at), text.slice(at + 1)];
}

function faultOfElement(element: string): string | undefined {
  if (element === "") return "empty path element";
  if (/^\.+$/.test(element)) return `invalid path element "${element}"`;
  if (element.endsWith(".")) return "trailing dot in path element";
  const invalid = /[^\w.~+-]/u.exec(element);
  return invalid === null ? undefined : `invalid char '${invalid[0]}'`;
}

/** Why a module path, without its major version, is not valid. */
export function faultOfModulePath(path: string): string | undefined {
  if (path === "") return "empty string";
  const invalid = /[^a-z0-9._/-]/u.exec(path);
  if (invalid !== null) return `invalid char '${invalid[0]}'`;
  const elements = path.split("/");
  const fault = elements.map(faultOfElement).find(Boolean);
  if (fault !== undefined) return fault;
  if (isLibraryPath(path)) return "missing dot in first path element";
  const odd = elements.find((element) => !/^[a-z0-9]+(?:(?:\.|__?|-+)[a-z0-9]+)*$/.test(element));
  return odd === undefined ? undefined : `non-conforming path element "${odd}"`;
}

/** What follows a module's path in the path of one of its packages, or undefined if it cannot be one of them. */
export function pathWithin(modulePath: string, packagePath: string): string[] | undefined {
  if (packagePath === modulePath) return [];
  return packagePath.startsWith(`${modulePath}/`) ? packagePath.slice(modulePath.length + 1).split("/") : undefined;
}

/** The paths that the module of a package might have, longest first. */
export function prefixesOf(path: string): string[] {
  const elements = path.split("/");
  return elements.map((_, dropped) => elements.slice(0, elements.length - dropped).join("/"));
}
