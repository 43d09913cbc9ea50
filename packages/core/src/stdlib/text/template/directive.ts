import { countCharacters } from "../../../data/text.js";

/** One `%` directive of a format. */
export interface Directive {
  readonly verb: string;
  /** Any of `+`, `-`, `#`, `0` and the space. */
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  /** The flags `#` and `+` mean something else with `%v`, so there they are kept apart. */
  readonly generalFlags: string;
}

export const plain: Directive = { verb: "v", flags: "", width: 0, precision: undefined, generalFlags: "" };

export function has({ flags }: Directive, flag: string): boolean {
  return flags.includes(flag);
}

export function isGoSyntax({ generalFlags }: Directive): boolean {
  return generalFlags.includes("#");
}

export function fillsWithZeros(directive: Directive): boolean {
  return has(directive, "0") && !has(directive, "-");
}

export function pad(text: string, directive: Directive, fill = fillsWithZeros(directive) ? "0" : " "): string {
  if (directive.width === 0) return text;
  const padding = fill.repeat(Math.max(directive.width - countCharacters(text), 0));
  return has(directive, "-") ? text + padding : padding + text;
}
