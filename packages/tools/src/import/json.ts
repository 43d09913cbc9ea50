import { type Data, type DataList, DataStruct, type Document } from "@cuekit/core/data/data.js";
import { field, label, list, literal, struct, textLiteral, withLayout } from "@cuekit/core/syntax/build.js";
import type { Expression, Layout } from "@cuekit/core/syntax/index.js";
import { atomAt, isCollection, type Member, matchAt, membersOf } from "./data.js";

// As in `cue import`, only what is short keeps its line breaks or its escapes.
const longestKeptCollection = 50;
const longestKeptString = 10;

const quoted = /"(?:[^"\\]|\\.){0,50}"/y;

/** JSON that was inside a string keeps its line breaks at any length, but has each field on a line. */
export function convertJson({ data, source, offset }: Document, isEmbedded: boolean = false): Expression {
  const { text } = source;

  function convert(value: Data, start: number, depth: number): Expression {
    if (isCollection(value)) return convertCollection(value, start, depth + 1);
    if (typeof value !== "string") return atomAt(value, text, start);
    const written = matchAt(quoted, text, start);
    if (written !== "" && written.length <= longestKeptString && !written.includes("\ufeff"))
      return literal(value, written);
    return isEmbedded ? literal(value) : textLiteral(value, depth);
  }

  function convertCollection(collection: DataStruct | DataList, start: number, depth: number): Expression {
    const members = membersOf(collection);
    const closer = findCloser(text, start, isEmbedded ? text.length : longestKeptCollection);
    const isSpaced = (member: Member): boolean => /\s/.test(`${text[member.start - 1]}${text[member.valueStart - 1]}`);
    const keepsLines = closer !== undefined && (isEmbedded || members.some(isSpaced));
    const gap = (at: number): Layout["before"] => (keepsLines ? gapBefore(text, at) : undefined);
    const closesOnNewLine = keepsLines && members.length > 0 ? gap(closer) !== "space" : undefined;
    const convertMember = ({ value, valueStart }: Member): Expression => {
      const member = convert(value, valueStart, depth);
      return isCollection(value) ? member : withLayout(member, { before: gap(valueStart) });
    };

    if (collection instanceof DataStruct) {
      const fields = members.map((member) => {
        const name = label(member.key);
        const before = isEmbedded && name.kind === "Identifier" ? "line" : gap(member.start);
        return field(name, convertMember(member), { layout: { before } });
      });
      return withLayout(struct(fields), { before: gap(start), closesOnNewLine });
    }
    return withLayout(list(members.map(convertMember)), {
      before: gap(start),
      closesOnNewLine,
      omitsCommas: members.length === 1,
    });
  }

  return withLayout(convert(data, offset, 1), { before: undefined });
}

/** The offset of the bracket that closes the one at `start`, if the two span no more than `length`. */
function findCloser(text: string, start: number, length: number): number | undefined {
  let depth = 0;
  let inString = false;
  for (let at = start; at < Math.min(start + length, text.length); at++) {
    const character = text.charAt(at);
    if (character === "\\") at++;
    else if (character === '"') inString = !inString;
    else if (!inString && "{[".includes(character)) depth++;
    else if (!inString && "}]".includes(character) && --depth === 0) return at;
  }
  return undefined;
}

function gapBefore(text: string, offset: number): Layout["before"] {
  let lineEnds = 0;
  for (let at = offset - 1; at >= 0 && text.charAt(at) <= " "; at--) if (text[at] === "\n") lineEnds++;
  return lineEnds === 0 ? "space" : lineEnds === 1 ? "line" : "blank line";
}
