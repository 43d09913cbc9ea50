/** The patterns of `@embed`, which are those of Go's `path.Match`: no braces, no `**`, and `^` negates a class. */
import { cueError } from "../diagnostic/error.js";
import type { Disk } from "./disk.js";

const star = Symbol("star");
type Term = typeof star | ((character: string) => boolean);

export function hasWildcard(pattern: string): boolean {
  return /[*?[\\]/.test(pattern);
}

/** The files beneath `folder` that match, as sorted relative paths. Only a literal dot matches a leading one. */
export function expandGlob(disk: Disk, folder: string, pattern: string): string[] {
  const elements = pattern.split("/").map((text) => ({ text, terms: compile(text, pattern) }));
  let found: string[][] = [[]];
  for (const [index, { text, terms }] of elements.entries()) {
    const wanted = index === elements.length - 1 ? "file" : "directory";
    found = found.flatMap((names) =>
      (disk.list(disk.paths.join(folder, ...names)) ?? [])
        .filter(({ name, kind }) => kind === wanted && (name[0] !== "." || text[0] === ".") && matches(terms, name))
        .map(({ name }) => [...names, name]),
    );
  }
  return found.map((names) => names.join("/"));
}

/** Tests one name against one element of `pattern`. */
export function nameMatcher(element: string, pattern: string): (name: string) => boolean {
  const terms = compile(element, pattern);
  return (name) => matches(terms, name);
}

function compile(element: string, pattern: string): Term[] {
  const invalid = (reason: string): never => {
    throw cueError("load", `invalid glob pattern "${pattern}": ${reason}`);
  };
  if (element.includes("**")) invalid("'**' is not supported in patterns as of yet");
  const tokens = element.match(/\[(?:\\.|[^\\\]])+\]|\\.|./gsu) ?? [];
  return tokens.map((token) => {
    if (token === "*") return star;
    if (token === "?") return () => true;
    if (token === "[" || token === "\\") invalid("syntax error in pattern");
    if (token[0] === "[") return compileClass(token.slice(1, -1)) ?? invalid("syntax error in pattern");
    const literal = token.replace(/^\\/, "");
    return (character) => character === literal;
  });
}

function compileClass(body: string): Term | undefined {
  const isNegated = body[0] === "^";
  const text = body.slice(isNegated ? 1 : 0);
  const ranges = [...text.matchAll(/(\\.|[^\\-])(?:-(\\.|[^\\-]))?/gsuy)];
  if (text === "" || ranges.map(([whole]) => whole).join("") !== text) return undefined;
  const code = (token: string): number => token.codePointAt(token.length > 1 && token[0] === "\\" ? 1 : 0) ?? 0;
  return (character) =>
    ranges.some(([, low = "", high = low]) => code(low) <= code(character) && code(character) <= code(high)) !==
    isNegated;
}

/** Goes back only to the latest star, so that no pattern takes more than quadratic time. */
function matches(terms: readonly Term[], name: string): boolean {
  const characters = [...name];
  let [term, at, lastStar, resumeAt] = [0, 0, -1, 0];
  while (at < characters.length) {
    const current = terms[term];
    if (current === star) [lastStar, resumeAt] = [term++, at];
    else if (current?.(characters[at] ?? "")) [term, at] = [term + 1, at + 1];
    else if (lastStar >= 0) [term, at] = [lastStar + 1, ++resumeAt];
    else return false;
  }
  return terms.slice(term).every((rest) => rest === star);
}
