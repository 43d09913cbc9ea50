import { fail } from "../../support/guards.js";
import { goQuote } from "../../support/quote.js";
import { lineAt, type Span } from "./tree.js";

export type TokenKind =
  "text" | "open" | "close" | "field" | "variable" | "word" | "number" | "character" | "string" | "mark" | "end";

export interface Token extends Span {
  readonly kind: TokenKind;
  readonly text: string;
  readonly followsSpace: boolean;
}

const NAME = String.raw`[\p{L}\p{Nd}_]`;
const NUMBER = String.raw`[+-]?(?:0[xX][\da-fA-F_]*(?:\.[\da-fA-F_]*)?(?:[pP][+-]?[\d_]*)?|0[oObB][\d_]*|[\d_]*(?:\.[\d_]*)?(?:[eE][+-]?[\d_]*)?)i?`;
const CLOSE = /[ \t\r\n]+-\}\}[ \t\r\n]*|[ \t\r\n]*\}\}/y;
const SPACE = /[ \t\r\n]*/y;
const AFTER_NAME = /[ \t\r\n.,|:()]|\}\}|$/y;

let forms: readonly (readonly [TokenKind, RegExp])[] | undefined;

/** Made on first use, since classes of Unicode take time to build. */
function tokenForms(): NonNullable<typeof forms> {
  forms ??= [
    ["field", new RegExp(String.raw`\.(?!\d)${NAME}*`, "uy")],
    ["variable", new RegExp(String.raw`\$${NAME}*`, "uy")],
    ["number", new RegExp(String.raw`(?=[\d.+-])${NUMBER}(?:(?=[+-])${NUMBER})?${NAME}*`, "uy")],
    ["word", new RegExp(`${NAME}+`, "uy")],
    ["string", /"[^"\\\n]*(?:\\[^\n][^"\\\n]*)*"|`[^`]*`/y],
    ["character", /'[^'\\\n]*(?:\\[^\n][^'\\\n]*)*'/y],
    ["mark", /:=|[=|(),]/y],
  ];
  return forms;
}

const unterminated: Readonly<Record<string, string>> = {
  '"': "unterminated quoted string",
  "`": "unterminated raw quoted string",
  "'": "unterminated character constant",
  "": "unclosed action",
};

export function syntaxError(text: string, offset: number, message: string): never {
  return fail(`template: :${lineAt(text, offset)}: ${message}`);
}

/** Comments, and the space that `{{-` and `-}}` trim, are left out. */
export function scan(source: string): Token[] {
  const tokens: Token[] = [];
  let offset = 0;

  const lengthOf = (pattern: RegExp): number => {
    pattern.lastIndex = offset;
    return pattern.test(source) ? pattern.lastIndex - offset : -1;
  };
  const take = (kind: TokenKind, length: number, followsSpace = false): void => {
    tokens.push({
      kind,
      text: source.slice(offset, offset + length),
      start: offset,
      end: offset + length,
      followsSpace,
    });
    offset += length;
  };
  const refuse = (message: string): never => syntaxError(source, offset, message);
  const refuseCharacter = (): never => {
    const [character = ""] = source.slice(offset, offset + 2);
    return refuse(unterminated[character] ?? `bad character ${goQuote(character, "'")}`);
  };

  const skipComment = (): void => {
    const end = source.indexOf("*/", offset + 2);
    if (end < 0) refuse("unclosed comment");
    offset = end + 2;
    if (lengthOf(/(?:[ \t\r\n]-)?\}\}/y) < 0) refuse("comment ends before closing delimiter");
    offset += lengthOf(CLOSE);
  };

  const scanAction = (): void => {
    take("open", 0);
    while (lengthOf(CLOSE) < 0) {
      const space = lengthOf(SPACE);
      offset += space;
      const [kind, pattern] = tokenForms().find(([, form]) => lengthOf(form) > 0) ?? refuseCharacter();
      take(kind, lengthOf(pattern), space > 0);
      if ((kind === "field" || kind === "variable" || kind === "word") && lengthOf(AFTER_NAME) < 0) refuseCharacter();
    }
    take("close", lengthOf(CLOSE));
  };

  for (let open = source.indexOf("{{"); open >= 0; open = source.indexOf("{{", offset)) {
    const trims = /^-[ \t\r\n]/.test(source.slice(open + 2, open + 4));
    let end = open;
    while (trims && end > offset && " \t\r\n".includes(source.charAt(end - 1))) end--;
    if (end > offset) take("text", end - offset);
    offset = open + (trims ? 4 : 2);
    if (source.startsWith("/*", offset)) skipComment();
    else scanAction();
  }
  if (offset < source.length) take("text", source.length - offset);
  take("end", 0);
  return tokens;
}
