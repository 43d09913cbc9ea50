import { isIdentifier, quoteString } from "../syntax/index.js";

/**
 * What tells a field from its siblings. A list index is a number, and a regular field is its own name.
 * Definitions and hidden fields start with a low surrogate, which no valid string does, so labels need no table.
 */
export type Label = string | number;

const DEFINITION = 0xdc00;
const HIDDEN = 0xdc01;
const HIDDEN_DEFINITION = 0xdc02;
const FIRST_MARKED = String.fromCharCode(DEFINITION);
const AFTER_MARKED = String.fromCharCode(HIDDEN_DEFINITION + 1);
const BEFORE_PACKAGE = " ";

/** The label of an identifier. A hidden one is private to its package. */
export function identifierLabel(name: string, packageId: string): string {
  if (name[0] === "#") return String.fromCharCode(DEFINITION) + name;
  if (name[0] !== "_") return name;
  return String.fromCharCode(name[1] === "#" ? HIDDEN_DEFINITION : HIDDEN) + name + BEFORE_PACKAGE + packageId;
}

function markOf(label: Label): number {
  return typeof label === "string" && label.length > 0 ? label.charCodeAt(0) : 0;
}

export function isRegular(label: Label): boolean {
  return typeof label === "number" || label < FIRST_MARKED || label >= AFTER_MARKED;
}

export function isDefinition(label: Label): boolean {
  const mark = markOf(label);
  return mark === DEFINITION || mark === HIDDEN_DEFINITION;
}

export function isHidden(label: Label): boolean {
  const mark = markOf(label);
  return mark === HIDDEN || mark === HIDDEN_DEFINITION;
}

/** The name without quotes: `isbn-13`, `#Book`. */
export function labelName(label: string): string {
  if (isRegular(label)) return label;
  return isHidden(label) ? label.slice(1, label.indexOf(BEFORE_PACKAGE)) : label.slice(1);
}

/** The label as CUE writes it: `"isbn-13"`, `#Book`. */
export function labelText(label: string): string {
  if (!isRegular(label)) return labelName(label);
  return isIdentifier(label) && label[0] !== "#" && label[0] !== "_" ? label : quoteString(label);
}
