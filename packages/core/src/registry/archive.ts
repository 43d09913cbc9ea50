/** Reads a module's zip archive, within the rules that `cue` sets for one. */
import { buffer } from "node:stream/consumers";
import { promisify } from "node:util";
import { type Entry, fromBuffer, type ZipFile } from "yauzl";
import { CueError, cueError } from "../diagnostic/error.js";

export const maxArchiveSize = 500 * 2 ** 20;
export const maxModuleFileSize = 16 * 2 ** 20;

const moduleFile = "cue.mod/module.cue";

/** Each file with its relative path. Nothing is given until every name and size has been checked. */
export async function* filesOfArchive(bytes: Uint8Array): AsyncGenerator<[string, Uint8Array]> {
  try {
    const archive = await new Promise<ZipFile>((resolve, reject) => {
      const options = { lazyEntries: true, strictFileNames: true };
      const data = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      fromBuffer(data, options, (error, opened) => (error ? reject(error) : resolve(opened)));
    });
    const entries = (await entriesOf(archive)).filter(({ fileName }) => !fileName.endsWith("/"));
    check(entries);
    const open = promisify<Entry, NodeJS.ReadableStream>(archive.openReadStream.bind(archive));
    for (const entry of entries) yield [entry.fileName, await buffer(await open(entry))];
  } catch (error) {
    throw error instanceof CueError ? error : invalid((error as Error).message);
  }
}

function entriesOf(archive: ZipFile): Promise<Entry[]> {
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    archive.on("error", reject).on("end", () => resolve(entries));
    archive.on("entry", (entry: Entry) => {
      entries.push(entry);
      archive.readEntry();
    });
    archive.readEntry();
  });
}

function check(entries: readonly Entry[]): void {
  const names = new Set<string>();
  let total = 0;
  for (const entry of entries) {
    const folded = entry.fileName.toLowerCase();
    const fault = names.has(folded) ? "another file has the same name, apart from case" : faultOf(entry);
    if (fault !== undefined) throw invalid(`${JSON.stringify(entry.fileName)}: ${fault}`);
    names.add(folded);
    total += entry.uncompressedSize;
  }
  if (total > maxArchiveSize) throw invalid(`its files are larger than ${maxArchiveSize} bytes`);
  if (!entries.some(({ fileName }) => fileName === moduleFile)) throw invalid(`it has no ${moduleFile}`);
}

function faultOf({ fileName, uncompressedSize, externalFileAttributes }: Entry): string | undefined {
  const elements = fileName.split("/");
  if (!elements.every(isPortable)) return "the name is not valid on every system";
  if (elements.slice(1).some((element) => element.toLowerCase() === "cue.mod"))
    return "cue.mod is not in the module's root";
  if (fileName.toLowerCase() === "cue.mod/local-module.cue") return "a published module cannot hold it";
  const fileType = (externalFileAttributes >>> 16) & 0o170000;
  if (fileType !== 0 && fileType !== 0o100000) return "it is not a regular file";
  const isBounded = fileName === moduleFile || fileName === "LICENSE";
  return isBounded && uncompressedSize > maxModuleFileSize ? `it is larger than ${maxModuleFileSize} bytes` : undefined;
}

function isPortable(element: string): boolean {
  return element !== "" && !/[\p{Cc}"*:<>?\\|]|\.$|^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/iu.test(element);
}

function invalid(reason: string): CueError {
  return cueError("io", `invalid module archive: ${reason}`);
}
