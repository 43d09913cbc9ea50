/** Operations on the text of paths. */
import { fail } from "../support/guards.js";
import { fromSlash, type System, toSlash, volumeOf } from "./system.js";

function isShare(volume: string): boolean {
  return volume.length > 2;
}

export function clean(path: string, system: System): string {
  const volume = volumeOf(path, system);
  const rest = toSlash(path.slice(volume.length), system);
  if (rest === "") return isShare(volume) ? fromSlash(volume, system) : `${volume}.`;
  const isRooted = rest[0] === "/";
  const names: string[] = [];
  for (const name of rest.split("/")) {
    if (name === "" || name === ".") continue;
    if (name === ".." && names.length > 0 && names.at(-1) !== "..") names.pop();
    else if (name !== ".." || !isRooted) names.push(name);
  }
  return fromSlash(volume + (isRooted ? `/${names.join("/")}` : names.join("/") || "."), system);
}

export function split(path: string, system: System): [folder: string, file: string] {
  const start = Math.max(toSlash(path, system).lastIndexOf("/") + 1, volumeOf(path, system).length);
  return [path.slice(0, start), path.slice(start)];
}

export function base(path: string, system: System): string {
  if (path === "") return ".";
  const trimmed = path.slice(
    0,
    toSlash(path, system)
      .split("")
      .findLastIndex((unit) => unit !== "/") + 1,
  );
  return split(trimmed, system)[1] || system.separator;
}

export function dir(path: string, system: System): string {
  const volume = volumeOf(path, system);
  const folder = clean(split(path, system)[0].slice(volume.length), system);
  return folder === "." && isShare(volume) ? volume : volume + folder;
}

export function extension(path: string, system: System): string {
  const dot = path.lastIndexOf(".");
  return dot > toSlash(path, system).lastIndexOf("/") ? path.slice(dot) : "";
}

export function join(elements: readonly string[], system: System): string {
  const start = elements.findIndex((element) => element !== "");
  if (start < 0) return "";
  const [first = "", ...others] = elements.slice(start);
  const { separator, isWindows } = system;
  if (isWindows && first.length === 2 && first[1] === ":")
    return clean(first + others.filter((element) => element !== "").join(separator), system);
  const joined = clean([first, ...others].join(separator), system);
  const head = clean(first, system);
  if (!isShare(volumeOf(joined, system)) || isShare(volumeOf(head, system))) return joined;
  // Only a UNC path at the start makes a UNC path.
  return (head.endsWith(separator) ? head : head + separator) + clean(others.join(separator), system);
}

export function resolve(folder: string, path: string, system: System): string {
  return system.absolute.test(path) ? clean(path, system) : join([clean(folder, system), path], system);
}

export function relative(from: string, to: string, system: System): string {
  const { separator, isWindows } = system;
  const isSame = (a: string, b: string | undefined): boolean =>
    isWindows ? a.toLowerCase() === b?.toLowerCase() : a === b;
  const [origin, target] = [clean(from, system), clean(to, system)];
  if (isSame(origin, target)) return ".";
  const [originVolume, targetVolume] = [volumeOf(from, system), volumeOf(to, system)];
  const [originRest, targetRest] = [origin.slice(originVolume.length), target.slice(targetVolume.length)];
  const namesOf = (rest: string): string[] => rest.split(separator).filter((name) => name !== "");
  const [up, down] = [originRest === "." ? [] : namesOf(originRest), namesOf(targetRest)];
  let shared = 0;
  while (shared < up.length && isSame(up[shared] as string, down[shared])) shared++;
  const isComparable =
    isSame(originVolume, targetVolume) && originRest.startsWith(separator) === targetRest.startsWith(separator);
  if (!isComparable || up[shared] === "..") fail(`Rel: can't make ${to} relative to ${from}`);
  return [...up.slice(shared).map(() => ".."), ...down.slice(shared)].join(separator);
}

export function splitList(list: string, { listSeparator, isWindows }: System): string[] {
  if (list === "") return [];
  if (!isWindows) return list.split(listSeparator);
  const paths = [""];
  for (const [index, part] of list.split('"').entries()) {
    const [first = "", ...others] = index % 2 === 0 ? part.split(listSeparator) : [part];
    paths[paths.length - 1] += first;
    for (const path of others) paths.push(path);
  }
  return paths;
}
