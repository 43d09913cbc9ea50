import type { Atom } from "../data/data.js";
import { CueError, cueError } from "../diagnostic/error.js";
import { Source } from "../diagnostic/source.js";
import { suggestion } from "../diagnostic/suggest.js";
import { isInt, isNum, type Num, negate } from "../number/index.js";
import { type Expression, type Field, parseExpression } from "../syntax/index.js";
import type { Host } from "./host.js";
import { Problems } from "./problems.js";
import type { TagDeclaration } from "./tag-declaration.js";
import { withTagHints } from "./tag-hints.js";

type Inject = (field: Field, value: Expression) => void;

/** The tags that were given, and those that the loaded files declare. */
export class Tags {
  /** The `@tag` attributes of the packages that were asked for. */
  readonly declarations: TagDeclaration[] = [];
  /** The names that `@if` attributes test. */
  readonly conditions = new Set<string>();
  private readonly given: readonly string[];

  constructor(given: readonly string[]) {
    this.given = given.filter((tag) => tag !== "");
  }

  isSet(name: string): boolean {
    this.conditions.add(name);
    return this.given.includes(name);
  }

  /** Gives each tagged field its values. With `variables`, fields that are left take the system variable they name. */
  apply(variables: Host | undefined, inject: Inject): void {
    const problems = new Problems();
    const unset = new Set(this.declarations);
    const set = (declaration: TagDeclaration, text: string): void => {
      unset.delete(declaration);
      const { field, at } = declaration;
      inject(field, { kind: "Literal", value: convert(declaration, text), start: at.offset, end: at.offset });
    };
    for (const tag of this.given) {
      problems.attempt(() => {
        for (const declaration of this.targetsOf(tag)) set(declaration, tag.slice(tag.indexOf("=") + 1));
      });
    }
    if (variables !== undefined) {
      const values = new Map<string, string>();
      for (const declaration of unset) {
        const { variable } = declaration;
        if (variable === undefined) continue;
        problems.attempt(() => {
          const value = values.get(variable) ?? variableValue(variable, variables, declaration);
          values.set(variable, value);
          set(variable === "rand" ? { ...declaration, type: "int" } : declaration, value);
        });
      }
    }
    problems.throwIfAny();
  }

  private targetsOf(tag: string): TagDeclaration[] {
    const [name = tag, value] = tag.split("=", 2);
    const names = this.declarations.map((each) => each.name);
    if (value !== undefined) {
      if (names.includes(name)) return this.declarations.filter((each) => each.name === name);
      const hint = this.conditions.has(name) ? `"${name}" is tested by @if, and takes no value` : undefined;
      throw cueError("load", `no tag for "${name}"`, undefined, hint ?? suggestion(name, names, "tags"));
    }
    const targets = this.declarations.filter(({ shorthands }) => shorthands.includes(tag));
    if (targets.length > 0 || this.conditions.has(tag)) return targets;
    const bare = [...this.conditions, ...this.declarations.flatMap(({ shorthands }) => shorthands)];
    const hint = names.includes(tag)
      ? `this tag needs a value, as in ${tag}=VALUE`
      : suggestion(tag, [...bare, ...names.map((each) => `${each}=`)], "tags");
    throw cueError("load", `tag "${tag}" not used in any file`, undefined, hint);
  }

  /** Runs a step that evaluates, and explains its error. */
  explaining<T>(step: () => T): T {
    try {
      return step();
    } catch (error) {
      throw error instanceof CueError ? this.explain(error) : error;
    }
  }

  /** Adds to an error about an incomplete field the tag that would settle it. */
  explain(error: CueError): CueError {
    const unset = this.declarations.filter(
      ({ name, shorthands }) => !this.given.some((tag) => tag.startsWith(`${name}=`) || shorthands.includes(tag)),
    );
    return new CueError(withTagHints(error.diagnostics, unset));
  }
}

function convert({ name, type, at }: TagDeclaration, text: string): Atom {
  if (type === "string") return text;
  if (type === "bool") {
    const truth = booleanOf(text);
    if (truth !== undefined) return truth;
    throw cueError("load", `invalid boolean "${text}" for injection tag "${name}"`, at, "write true or false");
  }
  const number = numberOf(text);
  if (number === undefined) throw cueError("load", `invalid number "${text}" for injection tag "${name}"`, at);
  if (type === "int" && !isInt(number)) throw cueError("load", `invalid int "${text}" for injection tag "${name}"`, at);
  return number;
}

export function booleanOf(text: string): boolean | undefined {
  if (/^(1|t|T|true|True|TRUE)$/.test(text)) return true;
  return /^(0|f|F|false|False|FALSE)$/.test(text) ? false : undefined;
}

export function numberOf(text: string): Num | undefined {
  const [, sign, digits = ""] = /^([+-]?)([\d.][\w.+-]*)$/.exec(text) ?? [];
  const literal = new Problems().attempt(() => parseExpression(new Source("--inject", digits)));
  if (literal?.kind !== "Literal" || !isNum(literal.value)) return undefined;
  return sign === "-" ? negate(literal.value) : literal.value;
}

const variableNames = ["now", "os", "arch", "cwd", "username", "hostname", "rand"];

function variableValue(name: string, host: Host, { at }: TagDeclaration): string {
  if (name === "cwd") return host.cwd;
  if (name === "now") return new Date().toISOString().replace(/\.?0*Z$/, "Z");
  if (name === "rand") {
    const [high = 0n, low = 0n] = crypto.getRandomValues(new BigUint64Array(2));
    return String((high << 64n) | low);
  }
  const value = host.variable(name);
  if (value !== undefined) return value;
  throw cueError("load", `tag variable '${name}' not found`, at, suggestion(name, variableNames, "variables"));
}
