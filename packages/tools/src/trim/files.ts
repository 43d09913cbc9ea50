import { compareBytes, encodeUtf8 } from "@cuekit/core/data/text.js";
import { CueError, cueError } from "@cuekit/core/diagnostic/error.js";
import { Source } from "@cuekit/core/diagnostic/source.js";
import { Disk, mapAll } from "@cuekit/core/load/index.js";
import { loadArguments } from "@cuekit/core/load/inputs.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { formatSource } from "@cuekit/core/syntax/format/index.js";
import type { File } from "@cuekit/core/syntax/index.js";
import { comeToTheSame } from "@cuekit/core/value/alike.js";
import { buildInstance, type Instance, type Value } from "@cuekit/core/value/index.js";
import { importNameIn } from "@cuekit/core/value/instance.js";
import { sitesOf } from "@cuekit/core/value/provenance.js";
import { applyEdits, type Edit, editsOf } from "./edits.js";
import { type ImportUse, importEdits } from "./imports.js";
import { Needs } from "./needs.js";
import { Outline } from "./outline.js";

export interface TrimInputsOptions {
  /** Also removes the braces and quotes that are not needed. */
  readonly simplify?: boolean | undefined;
  /** Goes on though a package has errors. They must be the same afterwards. */
  readonly ignoreErrors?: boolean | undefined;
}

export interface TrimmedFile {
  /** An absolute path. */
  readonly path: string;
  readonly before: string;
  readonly after: string;
  /** Also true if only the format differs. */
  readonly isChanged: boolean;
}

/** What might be removed from one file. */
interface Draft {
  readonly file: File;
  readonly edits: readonly Edit[];
  readonly uses: readonly ImportUse[];
}

interface Package {
  readonly instance: Instance;
  readonly value: Value;
  /** A package does not trim what it takes from the folders above it. */
  readonly own: readonly File[];
}

/** The files of each package that the inputs of `trim` name, those of parent folders first. It writes nothing. */
export function trimInputs(disk: Disk, args: readonly string[], options: TrimInputsOptions = {}): TrimmedFile[][] {
  if (args.includes("-")) throw cueError("usage", "standard input cannot be trimmed");
  const packages = load(disk, args);
  if (!options.ignoreErrors) mapAll(packages, ({ value }) => value.validate());
  const drafts = new Map(packages.flatMap(draftsOf).map((draft) => [draft.file.source.name, draft]));

  const textsWith = (edits: ReadonlySet<Edit>): Map<string, string> =>
    new Map(Array.from(drafts, ([path, draft]) => [path, textOf(draft, edits, options)]));
  const keepsValues = (edits: readonly Edit[]): boolean => {
    try {
      const trimmed = load(overlay(disk, textsWith(new Set(edits))), args);
      return packages.every(({ value }, index) => isUnchanged(value, (trimmed[index] as Package).value, options));
    } catch (error) {
      if (error instanceof CueError) return false;
      throw error;
    }
  };
  const edits = largestSafe(
    [...drafts.values()].flatMap((draft) => draft.edits),
    keepsValues,
  );
  const texts = textsWith(new Set(edits));
  return packages.map(({ instance }) =>
    instance.files.map(({ source: { name: path, text: before } }) => {
      const after = texts.get(path);
      return {
        path,
        before,
        after: after ?? before,
        isChanged: after !== undefined && compareBytes(disk.read(path), encodeUtf8(after)) !== 0,
      };
    }),
  );
}

function load(disk: Disk, args: readonly string[]): Package[] {
  const { packages, files } = loadArguments(disk, args, {});
  const folderOf = (file: File | undefined): string => disk.paths.dirname(file?.source.name ?? "");
  return [...packages, ...(files === undefined ? [] : [files])].map((instance) => ({
    instance,
    value: buildInstance(instance, standardLibrary),
    own: instance.files.filter((file) => instance === files || folderOf(file) === folderOf(instance.files.at(-1))),
  }));
}

function draftsOf({ instance, value, own }: Package): Draft[] {
  const outline = new Outline(instance.files);
  const needs = new Needs(own, outline, sitesOf(value, new Set(own.map(({ source }) => source))));
  return own.map((file) => {
    const uses = file.imports.map((spec) => {
      const name = spec.name?.name ?? importNameIn(instance, spec);
      return {
        spec,
        offsets: (outline.free.get(file) ?? []).filter((each) => each.name === name).map(({ start }) => start),
      };
    });
    return { file, uses, edits: editsOf(file, needs) };
  });
}

function textOf({ file, uses, edits }: Draft, chosen: ReadonlySet<Edit>, options: TrimInputsOptions): string {
  const made = edits.filter((edit) => chosen.has(edit));
  const { name, text } = file.source;
  return formatSource(new Source(name, applyEdits(text, [...made, ...importEdits(file, uses, made)])), options);
}

function overlay({ host }: Disk, texts: ReadonlyMap<string, string>): Disk {
  const readFile = (path: string): Uint8Array | undefined => {
    const text = texts.get(path);
    return text === undefined ? host.readFile(path) : encodeUtf8(text);
  };
  return new Disk({ ...host, readFile });
}

function isUnchanged(before: Value, after: Value, { ignoreErrors }: TrimInputsOptions): boolean {
  return (
    after.diagnostics().length === (ignoreErrors ? before.diagnostics().length : 0) && comeToTheSame(before, after)
  );
}

/** All the edits if they keep the value, as they nearly always do. Otherwise it finds those that do not by halving. */
function largestSafe(edits: readonly Edit[], isSafe: (edits: readonly Edit[]) => boolean): readonly Edit[] {
  let accepted: readonly Edit[] | undefined;
  const attempt = (batch: readonly Edit[]): void => {
    const together = [...(accepted ?? []), ...batch];
    if (isSafe(together)) accepted = together;
    else if (batch.length > 1)
      for (const half of [batch.slice(0, batch.length >> 1), batch.slice(batch.length >> 1)]) attempt(half);
  };
  attempt(edits);
  if (accepted === undefined) attempt([]);
  if (accepted === undefined) throw cueError("invalid", "nothing was trimmed, as the value would not stay the same");
  return accepted;
}
