/** Reads what can stand within a line: aliases, plain and quoted scalars, and collections in brackets. */
import type { Data, DataList } from "../../data/data.js";
import { cueError } from "../../diagnostic/error.js";
import { Char } from "../../syntax/characters.js";
import { type Composer, Mapping, type Node, type Properties } from "./composer.js";
import { isBlank } from "./cursor.js";
import { Scalar } from "./resolve.js";
import { readPlain, readQuoted } from "./scalars.js";

/** The furthest that the `:` of a key without `?` may be from the start of that key. */
const longestKey = 1024;

export function emptyScalar(offset: number): Scalar {
  return new Scalar("", true, offset);
}

/** Whether a key that started at an offset may end here. */
export function fitsKey(composer: Composer, start: number): boolean {
  return start >= composer.lineStart && composer.offset - start <= longestKey;
}

/** Reads the content of a node, which starts with `code`. Returns undefined if there is none here. */
export function readInline(composer: Composer, code: number, indent: number, hasProperties: boolean): Node | undefined {
  const { offset } = composer;
  if (code === Char.DoubleQuote || code === Char.Quote) return new Scalar(readQuoted(composer), false, offset);
  if (code === Char.OpenBracket) return readFlowSequence(composer, indent);
  if (code === Char.OpenBrace) return readFlowMapping(composer, indent);
  if (code === Char.Star) return hasProperties ? undefined : composer.alias();
  if (!startsPlain(composer, code)) return undefined;
  return new Scalar(refuseOddLineEnds(composer, readPlain(composer, indent), offset), true, offset);
}

/** YAML 1.1 takes these three for line ends and 1.2 does not, so outside quotes readers disagree on the value. */
export function refuseOddLineEnds({ source, hasOddLineEnds }: Composer, text: string, offset: number): string {
  if (!hasOddLineEnds || !/[\x85\u2028\u2029]/.test(text)) return text;
  throw cueError("unsupported", "U+0085, U+2028 and U+2029 are not supported outside quotes", { source, offset });
}

function startsPlain(composer: Composer, code: number): boolean {
  if (code >= Char.LowerA && code <= Char.LowerZ) return true;
  if (composer.isAtEnd()) return false;
  const character = String.fromCharCode(code);
  if ("-?:".includes(character)) {
    return !isBlank(composer.codeAt(composer.offset + 1)) && (code === Char.Minus || composer.flowDepth === 0);
  }
  if ("%@`".includes(character) || ("|>".includes(character) && composer.flowDepth > 0)) {
    composer.fail(
      `found character that cannot start any token: ${character}`,
      composer.offset,
      "write the value in quotes",
    );
  }
  return !",]}&!|>".includes(character);
}

/** Reads a node inside brackets. Where `mayBeEmpty`, nothing at all is a null. */
function readFlowNode(composer: Composer, indent: number, mayBeEmpty: boolean): Node {
  const start = composer.offset;
  let properties: Properties | undefined;
  let code = composer.skip();
  for (; code === Char.Ampersand || code === Char.Exclamation; code = composer.skip()) {
    properties = composer.property(properties, code === Char.Ampersand);
  }
  const node = readInline(composer, code, indent, properties !== undefined);
  if (node === undefined && properties === undefined && !mayBeEmpty) {
    composer.misfit("did not find expected node content", composer.offset);
  }
  return composer.apply(properties, node ?? emptyScalar(start));
}

function readFlowSequence(composer: Composer, indent: number): DataList {
  const { offset } = composer;
  const items: Data[] = [];
  for (let more = open(composer, "]"); more; more = separate(composer, "]", offset)) {
    const start = composer.offset;
    const isExplicit = takeQuestionMark(composer);
    let node = readFlowNode(composer, indent, isExplicit);
    if (isExplicit || (composer.skip() === Char.Colon && fitsKey(composer, start))) {
      const pair = new Mapping(composer, start);
      composer.descend();
      readFlowValue(composer, indent, pair, node, start, true);
      composer.depth--;
      node = pair.finish();
    }
    composer.member(start, items.length);
    items.push(composer.value(node));
  }
  return composer.finishList(offset, items);
}

function readFlowMapping(composer: Composer, indent: number): Node {
  const { offset } = composer;
  const mapping = new Mapping(composer, offset);
  for (let more = open(composer, "}"); more; more = separate(composer, "}", offset)) {
    const start = composer.offset;
    const isExplicit = takeQuestionMark(composer);
    readFlowValue(composer, indent, mapping, readFlowNode(composer, indent, isExplicit), start, isExplicit);
  }
  return mapping.finish();
}

/** Reads the `:` and the value after a key, if they are there. */
function readFlowValue(
  composer: Composer,
  indent: number,
  mapping: Mapping,
  key: Node,
  start: number,
  isKey: boolean,
): void {
  if (composer.skip() !== Char.Colon || !(isKey || fitsKey(composer, start))) {
    mapping.add(key, start, emptyScalar(start), start);
    return;
  }
  composer.offset++;
  composer.skip();
  const { offset } = composer;
  mapping.add(key, start, readFlowNode(composer, indent, true), offset);
}

function takeQuestionMark(composer: Composer): boolean {
  if (composer.codeAt(composer.offset) !== Char.Question) return false;
  composer.offset++;
  return true;
}

/** Moves past an opening bracket, and returns whether an entry follows. */
function open(composer: Composer, closer: string): boolean {
  composer.descend();
  composer.flowDepth++;
  composer.offset++;
  return !close(composer, closer);
}

/** Moves past what follows an entry, and returns whether another follows. */
function separate(composer: Composer, closer: string, start: number): boolean {
  if (close(composer, closer)) return false;
  if (composer.codeAt(composer.offset) !== Char.Comma)
    composer.misfit(`did not find expected ',' or '${closer}'`, start);
  composer.offset++;
  return !close(composer, closer);
}

function close(composer: Composer, closer: string): boolean {
  if (composer.skip() !== closer.charCodeAt(0)) return false;
  composer.offset++;
  composer.depth--;
  composer.flowDepth--;
  composer.canStartBlock = false;
  return true;
}
