import { limits } from "../../../diagnostic/limits.js";
import { limitError } from "../../../eval/library.js";
import type { TemplateFunction } from "./functions.js";
import type { Value } from "./values.js";

/** A stretch of the template's text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type Term =
  | { readonly kind: "constant"; readonly value: Value }
  /** An integer constant that only an unsigned type could hold. It is an error once it is used. */
  | { readonly kind: "overflow" }
  | { readonly kind: "dot" }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "function"; readonly name: string; readonly callee: TemplateFunction }
  | { readonly kind: "parentheses"; readonly pipeline: Pipeline };

/** A term, and the fields that are selected from it. */
export interface Operand extends Span {
  readonly term: Term;
  readonly fields: readonly string[];
}

export interface Command extends Span {
  readonly head: Operand;
  readonly args: readonly Operand[];
}

export interface Pipeline extends Span {
  readonly variables: readonly string[];
  /** Whether the variables are assigned with `=`, and not declared. */
  readonly assigns: boolean;
  readonly commands: readonly Command[];
}

export interface Control {
  readonly kind: "if" | "with" | "range";
  readonly pipeline: Pipeline;
  readonly body: Body;
  readonly otherwise: Body;
}

export interface Invocation extends Span {
  readonly kind: "template";
  readonly name: string;
  readonly pipeline: Pipeline | undefined;
}

export type Jump = "break" | "continue";

export type Action =
  { readonly kind: "print"; readonly pipeline: Pipeline } | { readonly kind: Jump } | Control | Invocation;

/** A string is text to copy. */
export type Body = readonly (string | Action)[];

export interface Template {
  readonly text: string;
  /** By name. That of the template itself is empty. */
  readonly bodies: ReadonlyMap<string, Body>;
}

export function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).split("\n").length;
}

export function checkDepth(depth: number): void {
  if (depth > limits.nestingDepth)
    throw limitError(`a template is nested more than ${limits.nestingDepth} levels deep`, "nestingDepth");
}
