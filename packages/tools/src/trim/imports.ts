import type * as ast from "@cuekit/core/syntax/index.js";
import { deletion, type Edit } from "./edits.js";

/** The places where a file uses one of its imports. */
export interface ImportUse {
  readonly spec: ast.ImportSpec;
  readonly offsets: readonly number[];
}

/** The edits that remove the imports whose every use some other edits remove. */
export function importEdits(file: ast.File, uses: readonly ImportUse[], edits: readonly Edit[]): Edit[] {
  const isRemoved = (offset: number): boolean => edits.some(({ start, end }) => start <= offset && offset < end);
  const unused = new Set(uses.filter(({ offsets }) => offsets.every(isRemoved)).map(({ spec }) => spec));
  return file.preamble.flatMap((declaration) => {
    if (declaration.kind !== "Import") return [];
    return declaration.specs.flatMap((spec) => {
      if (!unused.has(spec)) return [];
      return declaration.open < 0
        ? { file, start: spec.start, end: spec.end, text: "()" }
        : deletion(file, spec, declaration.open + 1);
    });
  });
}
