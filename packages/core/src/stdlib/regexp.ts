import { type Data, DataList, DataStruct } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { compareStrings } from "../data/text.js";
import { type Builtin, fn, type LibraryPackage, param, parameter } from "../eval/library.js";
import { compileRegexp, type Match, type Regexp } from "../regexp/index.js";
import { checkListLength, fail, TextBuilder } from "./support/guards.js";
import { stringFunction, stringValidator } from "./support/parameters.js";

const { string, int } = param;
const pattern = parameter(Kind.String, (argument) => compileRegexp(argument as string));

type Extract = (match: Match, regexp: Regexp) => Data;

/** An empty match right after another match does not count. */
function* matchesOf(regexp: Regexp, text: string): Generator<Match> {
  let previousEnd = -1;
  for (let from = 0; from <= text.length; ) {
    const match = regexp.find(text, from);
    if (match === undefined) return;
    const { start, end } = match;
    if (end > previousEnd) yield match;
    previousEnd = end;
    from = end > start ? end : end + ((text.codePointAt(end) ?? 0) > 0xffff ? 2 : 1);
  }
}

function findFirst(result: number, extract: Extract): Builtin {
  return fn([pattern, string], result, (regexp, text) => extract(regexp.find(text, 0) ?? fail("no match"), regexp));
}

function findAll(extract: Extract): Builtin {
  return fn([pattern, string, int], Kind.List, (regexp, text, most) => {
    const found: Data[] = [];
    for (const match of matchesOf(regexp, text)) {
      if (found.length === most) break;
      checkListLength(found.push(extract(match, regexp)));
    }
    return found.length > 0 ? new DataList(found) : fail("no match");
  });
}

const whole: Extract = ({ groups }) => groups[0] as string;
const submatches: Extract = ({ groups }) => new DataList(groups);
const named: Extract = ({ groups }, { names }) => {
  const keys = [...new Set(names)].filter((name) => name !== "").sort(compareStrings);
  return new DataStruct(
    keys,
    keys.map((name) => groups[names.lastIndexOf(name)] as string),
  );
};

function replaceAll(regexp: Regexp, text: string, replace: (match: Match) => string): string {
  const result = new TextBuilder();
  let copied = 0;
  for (const match of matchesOf(regexp, text)) {
    result.add(text.slice(copied, match.start) + replace(match));
    copied = match.end;
  }
  return result.text + text.slice(copied);
}

function expand(template: string, { groups }: Match, { names }: Regexp): string {
  return template.replace(/\$(?:\$|\{([\p{L}\p{Nd}_]+)\}|([\p{L}\p{Nd}_]+))/gu, (_, braced?: string, bare?: string) => {
    const name = braced ?? bare;
    if (name === undefined) return "$";
    return (
      (/^(0|[1-9]\d*)$/.test(name)
        ? groups[Number(name)]
        : groups.find((group, index) => names[index] === name && group !== "")) ?? ""
    );
  });
}

export default function regexp(): LibraryPackage {
  return {
    members: {
      Find: findFirst(Kind.String, whole),
      FindAll: findAll(whole),
      FindAllNamedSubmatch: findAll(named),
      FindAllSubmatch: findAll(submatches),
      FindNamedSubmatch: findFirst(Kind.Struct, named),
      FindSubmatch: findFirst(Kind.List, submatches),
      Match: fn([pattern, string], Kind.Bool, (compiled, text) => compiled.test(text)),
      QuoteMeta: stringFunction((text) => text.replace(/[\\.+*?()|[\]{}^$]/g, "\\$&")),
      ReplaceAll: fn([pattern, string, string], Kind.String, (compiled, text, template) =>
        replaceAll(compiled, text, (match) => expand(template, match, compiled)),
      ),
      ReplaceAllLiteral: fn([pattern, string, string], Kind.String, (compiled, text, literal) =>
        replaceAll(compiled, text, () => literal),
      ),
      Valid: stringValidator(compileRegexp),
    },
  };
}
