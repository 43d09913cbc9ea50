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

export class Secrets {
  private disk: Disk | undefined;
  private found: readonly FoundAttribute[] | undefined;
  private readonly spellings = new Set<string>();
  private readonly paths: Value["path"][] = [];
  private readonly visited = new Set<Instance>();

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

  /** Masks the secrets of the whole package and of its imports, since the part that is rendered may be made of them. */
  collect({ root, value, instances }: Pick<Evaluation, "root" | "value" | "instances">): void {
    if (!this.areMarked) return;
    const stray = this.marks.find(({ field }) => field === undefined);
    if (stray !== undefined) throw cueError("usage", "@secret() must follow the value of a field", stray);
    for (const each of new Set([root, value])) this.collectFrom(each);
    for (const instance of instances) this.collectImports(instance);
  }

  private collectImports({ imports }: Instance): void {
    for (const instance of imports.values()) {
      if (this.visited.has(instance)) continue;
      this.visited.add(instance);
      this.collectImports(instance);
      if (this.reachesMark(instance)) this.collectFrom(buildInstance(instance, standardLibrary));
    }
  }

  private reachesMark(start: Instance): boolean {
    const instances = new Set([start]);
    for (const { files, imports } of instances) {
      if (files.some((file) => this.marks.some(({ source }) => source.name === file.source.name))) return true;
      for (const instance of imports.values()) instances.add(instance);
    }
    return false;
  }

  private collectFrom(value: Value): void {
    const { atoms, paths } = findMarked(value, "secret");
    for (const path of paths) this.paths.push(path);
    for (const spelling of atoms.flatMap(spellingsOf)) this.mask(spelling);
  }

  appearIn(text: string): boolean {
    return this.redact(text) !== text;
  }

  redact(text: string): string {
    const longestFirst = [...this.spellings].sort((a, b) => b.length - a.length);
    return longestFirst.reduce((rest, spelling) => rest.replaceAll(spelling, HIDDEN), text);
  }

  /** A secret that is in conflict has no value to look for, so a message that comes near one is withheld whole. */
  redactDiagnostic(diagnostic: Diagnostic): Diagnostic {
    if (!this.areMarked || harmless.includes(diagnostic.code)) return diagnostic;
    // A long string is quoted only in part, which no mask would match.
    const isCut = /…"|\.\.\. \(/.test(diagnostic.message);
    if (!isCut && !this.isNear(diagnostic)) return diagnostic;
    const { code, path, positions } = diagnostic;
    return { code, path, positions, message: `${reasons[code] ?? "invalid value"} (not shown, as it may be secret)` };
  }

  private isNear({ path, message, positions }: Diagnostic): boolean {
    return (
      this.paths.some(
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
    const labels = [...written, ...this.paths.map((path) => String(path.at(-1)))];
    return labels.some((label) => text.includes(label.replaceAll('"', "")));
  }

  /** The old file may hold old secrets, so a removed line is shown only if an innocent one takes its place. */
  redactDiff(diff: string): string {
    if (!this.areMarked) return diff;
    const start = diff.indexOf("\n@@ ");
    if (start < 0) return diff;
    const hunks = diff.slice(start).replace(/(?<=\n)([-+\\][^\n]*\n)+/g, (block) => {
      const count = (sign: string): number => block.split("\n").filter((line) => line.startsWith(sign)).length;
      const isInnocent = count("-") === count("+") && !this.appearIn(block) && !this.isNamedIn(block);
      return isInnocent ? block : block.replace(/(?<=^|\n)-[^\n]*/g, `-${HIDDEN}`);
    });
    return diff.slice(0, start) + hunks;
  }
}

function covers({ source, offset, field }: FoundAttribute, { file, line }: Position): boolean {
  return (
    file === source.name && line >= source.position(field?.start ?? offset).line && line <= source.position(offset).line
  );
}
