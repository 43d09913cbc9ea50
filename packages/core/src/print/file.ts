/** Makes a file of a printed value: its header, its declarations, and the lets that they need. */
import * as build from "../syntax/build.js";
import type { FileContent } from "../syntax/format/index.js";
import type * as ast from "../syntax/index.js";
import type { Output } from "./output.js";
import { withoutAlias } from "./reference.js";

export function assembleFile(output: Output, header: FileContent["preamble"], value: ast.Expression): FileContent {
  const root = withoutAlias(output, value);
  const block = (root.kind === "Struct" && output.blockOf(root)) || output.outermost;
  const first: ast.LetClause[] = [];
  const last: ast.LetClause[] = [];
  // Writing one may defer others, which this loop then reaches.
  for (const { goesLast, write } of output.deferred) (goesLast ? last : first).push(output.within(block, write));

  const wanted = new Map([...output.imports].map(([path, { variable }]) => [path, variable.identifier.name]));
  for (const { variable } of output.imports.values()) variable.mustBeUnique ||= block.hides(variable.identifier.name);
  output.finish();
  const imports = [...output.imports].map(([path, { variable, isRenamed }]) => {
    const { name } = variable.identifier;
    return { path, name: isRenamed || name !== wanted.get(path) ? name : undefined };
  });

  const own = root.kind === "Struct" ? root.declarations : [build.embedding(root)];
  const preamble = [...header, ...(imports.length > 0 ? [build.importDeclaration(imports)] : [])];
  return { preamble, declarations: [...first, ...own, ...last] };
}

/** `cue` starts with a blank line in these cases, and we print the same bytes. */
export function startsWithBlankLine({ preamble, declarations }: FileContent): boolean {
  const [first] = declarations;
  if (preamble.length > 0 || first === undefined) return false;
  if (first.kind !== "Embedding") return first.kind === "Let" || first.kind === "Comprehension";
  let leftmost = first.expression;
  while (leftmost.kind === "Binary") leftmost = leftmost.left;
  const isWrapper = leftmost.kind === "Identifier" && leftmost.name === "_#def";
  return (
    isWrapper ||
    (leftmost.kind !== "Struct" &&
      declarations.at(-1)?.layout?.above !== undefined &&
      declarations.at(-1)?.kind === "Let")
  );
}
