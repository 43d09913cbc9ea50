/** Output in CUE. The executable leaves this module to the library, so that an export of data never loads it. */
import { type PrintOptions, print } from "@cuekit/core/print/index.js";
import { mapSelected, parseDestination } from "@cuekit/core/render/export.js";
import type { Value } from "@cuekit/core/value/index.js";
import { readInputs } from "./inputs.js";
import { type OutputInvocation, writeData, writePieces } from "./output.js";

/** Writes the inputs as CUE, unless the flags ask for data. */
export function writeCueOrData(invocation: OutputInvocation, options: PrintOptions): Promise<number> {
  const { file, encoding } = parseDestination(invocation.flags.out, invocation.flags.outfile, "cue");
  return encoding === "cue" ? writeCue(invocation, file, options) : writeData(invocation, file, encoding);
}

export async function writeCue(
  invocation: OutputInvocation,
  file: string | undefined,
  options: PrintOptions,
): Promise<number> {
  const { flags, args, io } = invocation;
  const { expression: expressions, simplify, package: packageName } = flags;
  const inputs = await readInputs(io, args, flags);
  // As in `cue`, only an export puts a CUE value at `--path`.
  const placed = options.form === "data" ? inputs : { ...inputs, place: (value: Value): Value => value };
  const texts = mapSelected(placed, expressions, (value) => print(value, { simplify, packageName, ...options }));
  const heading = (index: number): string => {
    if (options.form !== "evaluated" || expressions.length < 2) return index === 0 ? "" : "// ---\n";
    return `${expressions[index % expressions.length]?.replace(/^/gm, "// ")}\n`;
  };
  await writePieces(
    invocation,
    file,
    texts.map((text, index) => heading(index) + text),
  );
  return 0;
}
