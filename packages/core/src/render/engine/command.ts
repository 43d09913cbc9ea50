/** From a request to the command line that asks the official `cue` the same. */

import { encodeUtf8 } from "../../data/text.js";
import { cueError } from "../../diagnostic/error.js";
import { encode } from "../../encoding/index.js";
import { readInput } from "../../load/files.js";
import { slashPath } from "../../load/host.js";
import type { Disk } from "../../load/index.js";
import { findModuleRoot } from "../../load/module.js";
import { locateRequest, openModule } from "../../load/request.js";
import { documentsOf, type ValueRequest } from "../request.js";

export interface CueCommand {
  readonly args: readonly string[];
  readonly cwd: string;
  readonly stdin: Uint8Array;
}

export interface RequestArguments extends CueCommand {
  /** The folder beneath which the request's own CUE files are. */
  readonly top: string;
}

/** The inputs and flags of a request, without the name of a command. */
export function cueArguments(disk: Disk, request: ValueRequest): RequestArguments {
  if (request.fillRequired) throw cueError("usage", "the cue engine cannot fill required fields");
  if (request.limits !== undefined) throw cueError("usage", "the cue engine takes no limits");
  const { folder, files, start } = locateRequest(disk, request);
  const root = moduleRootOf(disk, request, start);
  // `cue` looks for the module from its working folder, and we from the package's.
  const isNear = root === findModuleRoot(disk, disk.host.cwd) && !isOnOtherDrive(disk, start);
  const top = root ?? start.replace(/[/\\]\.\.\.$/, "");
  const cwd = isNear ? disk.host.cwd : top;

  const values = documentsOf(request.values).map(({ data }) => encode("json", data));
  const readsStdin = files.some(({ name }) => name === "-");
  if (values.length > 0 && readsStdin) {
    throw cueError("usage", "the cue engine cannot take both values and standard input");
  }
  const args = [
    ...(folder === undefined ? [] : [packageArgument(disk, cwd, folder, request.package)]),
    ...(request.files ?? []).map((arg) =>
      arg !== "-" && files.some(({ name }) => name === arg) ? disk.resolve(arg) : arg,
    ),
    ...(values.length > 0 ? ["json:", "-"] : []),
    ...(request.tags ?? []).filter(Boolean).map((tag) => `--inject=${tag}`),
    ...(request.injectVars ? ["--inject-vars"] : []),
    ...(request.expression ? [`--expression=${request.expression}`] : []),
  ];
  const stdin = readsStdin ? readInput(disk, "-", request.stdin) : encodeUtf8(values.join(""));
  return { args, cwd, stdin, top };
}

/** `cue` takes a package only by a relative path, and there is none from one drive to another. */
function isOnOtherDrive({ paths, host }: Disk, folder: string): boolean {
  return paths.isAbsolute(paths.relative(host.cwd, folder));
}

function moduleRootOf(disk: Disk, request: ValueRequest, start: string): string | undefined {
  if (!request.module) return findModuleRoot(disk, start);
  const folder = disk.resolve(request.module);
  return disk.kindOf(folder) === "directory" ? folder : openModule(disk, request, start).module?.root;
}

function packageArgument(disk: Disk, cwd: string, folder: string, name: string | undefined): string {
  const relative = slashPath(disk.paths, cwd, folder) || ".";
  const path = /^\.\.?(\/|$)/.test(relative) ? relative : `./${relative}`;
  if (name) return `${path}:${name}`;
  // The final slash keeps a folder such as `v1.2` from being taken for a file.
  return /(^|\/)\.+$/.test(path) ? path : `${path}/`;
}
