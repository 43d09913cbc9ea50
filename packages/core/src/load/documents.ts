import type { Document } from "../data/data.js";
import { Source } from "../diagnostic/source.js";
import { type Expression, parseExpression } from "../syntax/index.js";
import { evaluateExpression, type Value, valueOfDocument } from "../value/index.js";

/** To `cue`, a YAML file with nothing but comments is null on its own, and adds nothing to other values. */
const blank = new Source("<empty file>", "*null | _");

function isBlank({ data, source }: Document): boolean {
  return data === null && !/^[ \t]*[^\s#]/m.test(source.text);
}

export function documentValue(document: Document): Value {
  const value = valueOfDocument(document);
  return isBlank(document) ? evaluateExpression(value, blank, () => undefined) : value;
}

export function documentInjection(document: Document): Document | Expression {
  return isBlank(document) ? parseExpression(blank) : document;
}
