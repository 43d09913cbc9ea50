import type { RE2JS } from "re2js";
import { type Match, type Regexp, RegexpError } from "./regexp.js";

/** Takes any pattern, at the price of loading an engine. */
export class Re2Regexp implements Regexp {
  readonly names: readonly string[];
  private readonly compiled: RE2JS;

  constructor(pattern: string) {
    const { RE2JS, RE2JSException } = require("re2js") as typeof import("re2js");
    try {
      this.compiled = RE2JS.compile(pattern);
    } catch (error) {
      throw error instanceof RE2JSException ? new RegexpError(error.message) : error;
    }
    const names = Array.from({ length: this.compiled.groupCount() + 1 }, () => "");
    for (const [name, index] of Object.entries(this.compiled.namedGroups())) names[index as number] = name;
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
