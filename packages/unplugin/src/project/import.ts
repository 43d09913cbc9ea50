/** What one import asks for. */
import path from "node:path";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { nearest } from "@cuekit/core/diagnostic/suggest.js";
import { parseSerialization, type Serialization } from "@cuekit/core/render/index.js";

/** Ids that are CUE files. `?raw` and `?url` are the bundler's own. */
export const cueIds = { include: /^[^?\0]*\.cue(\?|$)/i, exclude: /[?&](raw|url)(&|$)/ };

export function isCueId(id: string): boolean {
  return cueIds.include.test(id) && !cueIds.exclude.test(id);
}

/** The query keeps its `?`, and is empty if there is none. */
export function splitId(id: string): [file: string, query: string] {
  const mark = id.indexOf("?");
  return mark < 0 ? [id, ""] : [id.slice(0, mark), id.slice(mark)];
}

export interface Import {
  readonly file: string;
  readonly tags: readonly string[];
  readonly expression: string | undefined;
  readonly serialize: Serialization | undefined;
  /** Whether it is the module of validators, which the main one passes on. */
  readonly isValidators: boolean;
  /** The query of that module. */
  readonly validatorsQuery: string;
}

const parameters = ["tag", "expression", "serialize"];

/** Bundlers add parameters of their own, so only those that look like a slip are refused. */
export function parseImport(file: string, query: string): Import {
  const pairs = query.split(/^\?|&/).map((text) => {
    const [name = "", ...rest] = text.split("=");
    return { text, name, value: decode(rest.join("=")) };
  });
  for (const { name } of pairs) {
    const meant = name.length > 2 && name !== "raw" && nearest(name, parameters);
    if (meant) throw cueError("usage", `unknown parameter "${name}"`, undefined, `did you mean "${meant}"?`);
  }
  const all = (name: string): typeof pairs => pairs.filter((pair) => pair.name === name);
  const one = (name: string): string | undefined => {
    if (all(name).length > 1) throw cueError("usage", `the parameter "${name}" may be given only once`);
    return all(name)[0]?.value || undefined;
  };
  return {
    file: path.resolve(file),
    tags: all("tag").map(({ value }) => value),
    expression: one("expression"),
    serialize: parseSerialization(one("serialize")),
    isValidators: all("validators").length > 0,
    validatorsQuery: `?${[...all("tag").map(({ text }) => text), "validators"].join("&")}`,
  };
}

/** Unlike in a form, `+` is itself, and so is a `%` that starts no escape. */
function decode(text: string): string {
  return text.replace(/(%[0-9a-f]{2})+/gi, (escapes) => Buffer.from(escapes.replaceAll("%", ""), "hex").toString());
}
