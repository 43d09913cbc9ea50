import type { RE2JS } from "re2js";
import { type Match, type Regexp, RegexpError } from "./regexp.js";

/** The start of a named group, or a stretch in which none can start. */
const NAMED_GROUP = /\\Q.*?(?:\\E|$)|\\.|\[\^?\]?(?:\[:\^?\w+:\]|\\.|[^\]\\])*\]?|\(\?P?<(\w+)>/gs;

/** Go lets groups share a name and `re2js` does not, so each repeat gets a name that the pattern lacks. */
function withDistinctNames(pattern: string): [distinct: string, originals: ReadonlyMap<string, string>] {
  const originals = new Map<string, string>();
  const distinct = pattern.replace(NAMED_GROUP, (text, name?: string) => {
    if (name === undefined) return text;
    let unique = originals.has(name) ? `${name}_${originals.size}` : name;
    while (unique !== name && (originals.has(unique) || pattern.includes(unique))) unique += "_";
    originals.set(unique, name);
    return text.replace(`<${name}>`, `<${unique}>`);
  });
  return [distinct, originals];
}

/** Takes any pattern, at the price of loading an engine. */
export class Re2Regexp implements Regexp {
  readonly names: readonly string[];
  private readonly compiled: RE2JS;

  constructor(pattern: string) {
    const { RE2JS, RE2JSException } = require("re2js") as typeof import("re2js");
    const [distinct, originals] = withDistinctNames(pattern);
    try {
      this.compiled = RE2JS.compile(distinct);
    } catch (error) {
      throw error instanceof RE2JSException ? new RegexpError(error.message) : error;
    }
    const names = Array.from({ length: this.compiled.groupCount() + 1 }, () => "");
    for (const [name, index] of Object.entries(this.compiled.namedGroups()))
      names[index as number] = originals.get(name) ?? name;
    this.names = names;
  }

  test(text: string): boolean {
    return this.compiled.test(text);
  }

  find(text: string, from: number): Match | undefined {
    const matcher = this.compiled.matcher(text);
    if (!matcher.find(from)) return undefined;
    const groups = this.names.map((_, index) => matcher.group(index) ?? "");
    return { start: matcher.start(), end: matcher.end(), groups };
  }
}
