/** The `cue` engine: a request is handed to the official program, for features that we lack. */
import { type Data, DataList, DataStruct } from "../../data/data.js";
import { decodeUtf8 } from "../../data/text.js";
import { CueError, cueError } from "../../diagnostic/error.js";
import { decode } from "../../encoding/index.js";
import { isCueFile } from "../../load/file-type.js";
import { type Disk, loadRequest, Problems } from "../../load/index.js";
import { foldersBeneath } from "../../load/packages.js";
import { parseAttribute } from "../../syntax/index.js";
import type { Library } from "../../value/index.js";
import { findAttributes, refuseAttribute } from "../attributes.js";
import type { Serialization } from "../content.js";
import type { ValueRequest } from "../request.js";
import { type CueCommand, cueArguments, type RequestArguments } from "./command.js";
import { parseCueErrors } from "./errors.js";

export type { CueCommand };

export type Engine = "cuekit" | "cue";

export interface CueResult {
  readonly status: number;
  readonly stdout: Uint8Array;
  readonly stderr: string;
}

/** Runs the `cue` on the PATH, or resolves to undefined if there is none. */
export type RunCue = (command: CueCommand, env: Disk["host"]["env"]) => Promise<CueResult | undefined>;

export function parseEngine(text: string | undefined): Engine {
  if (!text || text === "cuekit" || text === "cue") return text === "cue" ? text : "cuekit";
  throw cueError("usage", `engine must be cuekit or cue, not ${JSON.stringify(text)}`);
}

/** Runs a command and returns what it prints, or throws its errors. */
async function askCue(disk: Disk, run: RunCue, command: CueCommand): Promise<Uint8Array> {
  const result = await run(command, disk.host.env);
  if (result === undefined) {
    const hint =
      "install it as https://cuelang.org/docs/introduction/installation/ says; in a workflow, use cue-lang/setup-cue";
    throw cueError("io", "the cue engine needs the program cue, which is not on the PATH", undefined, hint);
  }
  if (result.status === 0) return result.stdout;
  const diagnostics = parseCueErrors(result.stderr, disk.paths, command.cwd);
  throw diagnostics.length > 0 ? new CueError(diagnostics) : cueError("io", `cue failed with status ${result.status}`);
}

/** Asks `cue` about one request. */
export class CueSession {
  private readonly disk: Disk;
  private readonly run: RunCue;
  private readonly request: ValueRequest;
  private readonly inputs: RequestArguments;
  private readonly answers = new Map<string, Promise<Uint8Array>>();

  constructor(disk: Disk, run: RunCue, request: ValueRequest) {
    this.disk = disk;
    this.run = run;
    this.request = request;
    this.inputs = cueArguments(disk, request);
  }

  ask(command: string, ...flags: string[]): Promise<Uint8Array> {
    const args = [command, ...flags, ...this.inputs.args];
    const key = args.join("\0");
    const answer = this.answers.get(key) ?? askCue(this.disk, this.run, { ...this.inputs, args });
    this.answers.set(key, answer);
    return answer;
  }

  export(format: Serialization | "binary"): Promise<Uint8Array> {
    return this.ask("export", `--out=${format}`);
  }

  /** The value, with its bytes as strings of base64. */
  data(): Promise<Data> {
    return this.decoded("json");
  }

  /** Only YAML tells bytes from strings, but some strings do not survive it, so it is asked for nothing else. */
  async dataWithBytes(): Promise<Data> {
    const data = await this.data();
    const hasBytes = decodeUtf8(await this.export("yaml")).includes("!!binary");
    return hasBytes ? withBytes(data, await this.decoded("yaml")) : data;
  }

  private async decoded(format: "json" | "yaml"): Promise<Data> {
    const [only, ...others] = decode(format, "the output of cue", await this.export(format));
    if (only === undefined || others.length > 0) throw cueError("usage", "the request must have exactly one value");
    return only.data;
  }

  /**
   * Reads what `cue` has read, so that the disk knows the dependencies, and refuses what `cue` would pass over in
   * silence. It comes after `cue` has run, which may have fetched modules, and before any of its answer is shown.
   */
  audit(library: Library, attributes: readonly string[]): void {
    const { disk, request, inputs } = this;
    disk.refresh();
    const problems = new Problems();
    if (problems.attempt(() => loadRequest(disk, library, request)) === undefined) {
      // There is no telling which files take part, so all that might do count.
      for (const folder of foldersBeneath(disk, inputs.top, [])) {
        const files = disk.list(folder)?.filter(({ name, kind }) => kind === "file" && isCueFile(name)) ?? [];
        for (const { name } of files) problems.attempt(() => disk.read(disk.paths.join(folder, name)));
      }
    }
    for (const name of attributes) refuseAttribute(disk, name);
    if (!request.injectVars || inputs.cwd === disk.host.cwd) return;
    const isFolder = ({ key, value }: { key: string | undefined; value: string }): boolean =>
      key === "var" && value === "cwd";
    const tag = findAttributes(disk, "tag").find(({ body }) => parseAttribute(body).some(isFolder));
    if (tag !== undefined)
      throw cueError("usage", "the cue engine can set var=cwd only when run inside the module", tag);
  }
}

/** `data`, with the bytes that another reading of the same value has. */
function withBytes(data: Data, other: Data | undefined): Data {
  const each = (own: readonly Data[], others: readonly Data[]): Data[] =>
    own.map((item, index) => withBytes(item, others[index]));
  if (data instanceof DataStruct && other instanceof DataStruct)
    return new DataStruct(data.keys, each(data.values, other.values));
  if (data instanceof DataList && other instanceof DataList) return new DataList(each(data.items, other.items));
  return other instanceof Uint8Array ? other : data;
}
