/** Keeps what is marked `@secret()` out of all that the step shows. */
import { setSecret } from "@actions/core";
import { cueError, type Diagnostic } from "@cuekit/core/diagnostic/error.js";
import type { Position } from "@cuekit/core/diagnostic/source.js";
import type { Disk } from "@cuekit/core/load/index.js";
import { type FoundAttribute, findAttributes } from "@cuekit/core/render/attributes.js";
import type { Evaluation } from "@cuekit/core/render/index.js";
import { findMarked } from "@cuekit/core/render/marked.js";
import { standardLibrary } from "@cuekit/core/stdlib/index.js";
import { buildInstance, type Instance, type Value } from "@cuekit/core/value/index.js";
import { spellingsOf } from "./spellings.js";

const HIDDEN = "***";

/** What is said in place of a message that may quote a secret. */
const reasons: Partial<Record<Diagnostic["code"], string>> = {
  conflict: "conflicting values",
  incomplete: "incomplete value",
  syntax: "syntax error",
};

/** The messages of these name no value. */
const harmless: readonly Diagnostic["code"][] = ["not-allowed", "required", "compile", "usage", "io", "unsupported"];

export type Evaluated = Pick<Evaluation, "root" | "value"> & { readonly instances: readonly Instance[] };

export class Secrets {
  private disk: Disk | undefined;
  private found: readonly FoundAttribute[] | undefined;
  private readonly spellings = new Set<string>();
  private readonly paths = new Map<string, Value["path"]>();
  private readonly searched = new Set<Instance>();
  /** False once a secret is of a kind that cannot be masked, such as empty text. */
  private areAllMasked = true;

  watch(disk: Disk): void {
    this.disk = disk;
  }

  /** The attributes in the CUE that has been loaded. They are known even if it does not evaluate. */
  private get marks(): readonly FoundAttribute[] {
    this.found ??= this.disk && findAttributes(this.disk, "secret");
    return this.found ?? [];
  }

  get areMarked(): boolean {
    return this.marks.length > 0;
  }

  mask(spelling: string): void {
    if (this.spellings.has(spelling)) return;
    setSecret(spelling);
    this.spellings.add(spelling);
  }

  /** Evaluates, and masks the secrets of the whole package and its imports, of which the part asked for may be made. */
  collect<T extends Evaluated>(evaluate: () => T): T {
    let evaluated: T | undefined;
    const { atoms, paths } = findMarked("secret", () => {
      evaluated = evaluate();
      return this.areMarked ? this.valuesToSearch(evaluated) : [];
    });
    for (const path of paths) this.paths.set(path.join("."), path);
    for (const spellings of atoms.map(spellingsOf)) {
      this.areAllMasked &&= spellings.length > 0;
      for (const spelling of spellings) this.mask(spelling);
    }
    return evaluated as T;
  }

  private valuesToSearch({ root, value, instances }: Evaluated): Value[] {
    const stray = this.marks.find(({ field }) => field === undefined);
    if (stray !== undefined) throw cueError("usage", "@secret() must follow the value of a field", stray);
    const imports = instances.flatMap(importsOf).filter((each) => !this.searched.has(each) && this.searched.add(each));
    const marked = imports.filter((each) => [each, ...importsOf(each)].some((instance) => this.hasMark(instance)));
    return [...new Set([root, value]), ...marked.map((instance) => buildInstance(instance, standardLibrary))];
  }

  private hasMark({ files }: Instance): boolean {
    return files.some((file) => this.marks.some(({ source }) => source.name === file.source.name));
  }

  appearIn(text: string): boolean {
    return this.redact(text) !== text;
  }

  redact(text: string): string {
    const longestFirst = [...this.spellings].sort((a, b) => b.length - a.length);
    return longestFirst.reduce((rest, spelling) => rest.replaceAll(spelling, HIDDEN), text);
  }

  /** A secret that is in conflict, or does not parse, has no value to look for. A message near one is withheld whole. */
  redactDiagnostic(diagnostic: Diagnostic): Diagnostic {
    if (!this.areMarked || harmless.includes(diagnostic.code)) return diagnostic;
    // A long string is quoted only in part, which no mask would match.
    const isCut = /\u2026"|\.\.\. \(/.test(diagnostic.message);
    if (!isCut && diagnostic.code !== "syntax" && !this.isNear(diagnostic)) return diagnostic;
    const { code, path, positions } = diagnostic;
    return { code, path, positions, message: `${reasons[code] ?? "invalid value"} (not shown, as it may be secret)` };
  }

  private isNear({ path, message, positions }: Diagnostic): boolean {
    return (
      [...this.paths.values()].some(
        (secret) => secret.every((label, index) => index >= path.length || label === path[index]) && path.length > 0,
      ) ||
      this.isNamedIn(`${path.join(": ")}: ${message}`) ||
      positions.some((position) => this.marks.some((mark) => covers(mark, position)))
    );
  }

  private isNamedIn(text: string): boolean {
    const written = this.marks.flatMap(({ field, source }) =>
      field ? [source.text.slice(field.label.start, field.label.end)] : [],
    );
    const labels = [...written, ...Array.from(this.paths.values(), (path) => String(path.at(-1)))];
    const words = wordsOf(text);
    return labels.some((label) => words.includes(wordsOf(label)));
  }

  /** The old file may hold old secrets, so a removed line is shown only if an innocent one takes its place. */
  redactDiff(diff: string): string {
    if (!this.areMarked) return diff;
    const start = diff.indexOf("\n@@ ");
    if (start < 0) return diff;
    const hunks = diff.slice(start).replace(/(?<=\n)([-+\\][^\n]*\n)+/g, (block) => {
      const count = (sign: string): number => block.split("\n").filter((line) => line.startsWith(sign)).length;
      const isInnocent =
        this.areAllMasked && count("-") === count("+") && !this.appearIn(block) && !this.isNamedIn(block);
      return isInnocent ? block : block.replace(/(?<=^|\n)-[^\n]*/g, `-${HIDDEN}`);
    });
    return diff.slice(0, start) + hunks;
  }
}

/** Those that it imports, at any distance. */
function importsOf(start: Instance): Instance[] {
  const found = new Set(start.imports.values());
  for (const { imports } of found) for (const instance of imports.values()) found.add(instance);
  return [...found];
}

/** In lower case, with a space on both sides of each. */
function wordsOf(text: string): string {
  return ` ${text.toLowerCase()} `.replace(/[^\p{L}\p{N}]+/gu, " ");
}

function covers({ source, offset, field }: FoundAttribute, { file, line }: Position): boolean {
  return (
    file === source.name && line >= source.position(field?.start ?? offset).line && line <= source.position(offset).line
  );
}
