import { limitError } from "../../diagnostic/limits.js";
import { Source } from "../../diagnostic/source.js";
import type { Expression } from "../ast.js";
import { parseFile } from "../parse.js";
import { printExpression } from "./print-expression.js";
import { type FileContent, printFile } from "./print-file.js";
import { Printer, type PrintOptions } from "./printer.js";

export type { FileContent, PrintOptions };

export type FormatOptions = Pick<PrintOptions, "simplify">;

/** The text of a file in the standard format. Throws a `CueError` if it does not parse. */
export function formatSource(source: Source, options: FormatOptions = {}): string {
  const text = formatOnce(source, options);
  // A comment in an odd place can settle only on a second pass.
  return text === source.text || options.simplify ? text : formatOnce(new Source(source.name, text), options);
}

function formatOnce(source: Source, options: FormatOptions): string {
  const file = parseFile(source, { comments: true, syntaxOnly: true });
  const printer = new Printer(file, options, file.declarations);
  try {
    printFile(printer, file);
  } catch (error) {
    // Printing takes more of the stack than parsing does.
    if (!(error instanceof RangeError)) throw error;
    throw limitError("the file is nested too deeply to format", undefined, { source, offset: 0 });
  }
  return `${printer.finish(undefined)}\n`;
}

/**
 * The text of a file that was built in code (see `../build.ts`), with its final line end.
 * It may hold parsed nodes, which are laid out afresh and without their comments.
 */
export function formatFile(content: FileContent, options: PrintOptions = {}): string {
  const printer = new Printer(undefined, options, content.declarations);
  printFile(printer, content);
  return `${printer.finish(options.indentWidth)}\n`;
}

/** The text of an expression, as `formatFile` would print it, without a final line end. */
export function formatExpression(expression: Expression, options: PrintOptions = {}): string {
  const printer = new Printer(undefined, options, [{ kind: "Embedding", start: -1, end: -1, expression }]);
  printExpression(printer, expression);
  return printer.finish(options.indentWidth);
}
