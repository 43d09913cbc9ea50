/** Reads the collections that indentation delimits. */
import type { Data, DataList } from "../../data/data.js";
import { Char } from "../../syntax/characters.js";
import { readBlockScalar } from "./block-scalar.js";
import { type Composer, Mapping, type Node, type Properties } from "./composer.js";
import { emptyScalar, fitsKey, readInline, refuseOddLineEnds } from "./flow.js";
import { Scalar } from "./resolve.js";

/**
 * Reads the node that follows an indicator of a collection at `indent`, and leaves its offset in `nodeStart`.
 * In a mapping, it may be a sequence that is indented no further.
 */
export function readBlockNode(composer: Composer, indent: number, isInMapping: boolean): Node {
  const afterIndicator = composer.offset;
  /** Properties on earlier lines. Those on the line of a key belong to that key instead. */
  let outer: Properties | undefined;
  let inner: Properties | undefined;
  let code = composer.skip();
  const nodeStart = composer.offset;
  let start = nodeStart;
  let canStartBlock = composer.canStartBlock;
  let node: Node | undefined;

  for (; belongs(composer, code, indent, isInMapping); code = composer.skip()) {
    if (code !== Char.Ampersand && code !== Char.Exclamation) break;
    inner = composer.property(inner, code === Char.Ampersand);
    composer.skip();
    if (composer.canStartBlock) {
      outer = combine(composer, outer, inner);
      [inner, start, canStartBlock] = [undefined, composer.offset, true];
    }
  }

  if (!belongs(composer, code, indent, isInMapping)) {
    composer.nodeStart = outer === undefined && inner === undefined ? afterIndicator : nodeStart;
    return composer.apply(combine(composer, outer, inner), emptyScalar(composer.nodeStart));
  }
  if (code === Char.Bar || code === Char.Greater) {
    node = new Scalar(refuseOddLineEnds(composer, readBlockScalar(composer, indent), start), false, start);
  } else if (composer.isAt(Char.Minus)) {
    checkBlockStart(composer, "block sequence entries");
    node = readSequence(composer, composer.column === indent);
  } else if (composer.isAt(Char.Question)) {
    checkBlockStart(composer, "mapping keys");
    node = readMapping(composer, start, undefined);
  } else {
    node = readInline(composer, code, indent, inner !== undefined);
    if (canStartBlock && (node !== undefined || inner !== undefined) && isAtValue(composer, start)) {
      node = readMapping(composer, start, composer.apply(inner, node ?? emptyScalar(start)));
      inner = undefined;
    } else if (code === Char.Star && outer !== undefined) {
      composer.misfit("did not find expected key", 0, "an alias has no anchor or tag of its own");
    }
  }
  if (node === undefined && outer === undefined && inner === undefined) {
    strayToken(composer, "did not find expected node content", composer.offset);
  }
  composer.nodeStart = nodeStart;
  return composer.apply(combine(composer, outer, inner), node ?? emptyScalar(start));
}

/** Whether the token here, which starts with `code`, is still inside an entry of the collection at `indent`. */
function belongs(composer: Composer, code: number, indent: number, isInMapping: boolean): boolean {
  const { column } = composer;
  if (column !== indent) return column > indent && !composer.isAtEnd();
  return code === Char.Bar || code === Char.Greater || (isInMapping && composer.isAt(Char.Minus));
}

function combine(
  composer: Composer,
  outer: Properties | undefined,
  inner: Properties | undefined,
): Properties | undefined {
  if (outer === undefined || inner === undefined) return outer ?? inner;
  if ((outer.anchor && inner.anchor) || (outer.tag && inner.tag)) composer.repeatedProperty(inner.offset);
  return { offset: outer.offset, anchor: outer.anchor ?? inner.anchor, tag: outer.tag ?? inner.tag };
}

function checkBlockStart(composer: Composer, what: string, hint?: string): void {
  if (!composer.canStartBlock) composer.fail(`${what} are not allowed in this context`, composer.offset, hint);
}

/** Whether the `:` of a key that started at an offset is next. */
function isAtValue(composer: Composer, start: number): boolean {
  return composer.skip() === Char.Colon && composer.isAt(Char.Colon) && fitsKey(composer, start);
}

function readSequence(composer: Composer, isIndentless: boolean): DataList {
  const { offset, column } = composer;
  const items: Data[] = [];
  composer.descend();
  do {
    composer.offset++;
    composer.canStartBlock = true;
    items.push(composer.value(readBlockNode(composer, column, false)));
    composer.member(composer.nodeStart, items.length);
  } while (hasNextEntry(composer, column) && composer.column === column && composer.isAt(Char.Minus));

  if (hasNextEntry(composer, isIndentless ? column + 1 : column)) {
    const message = "did not find expected '-' indicator";
    if (composer.column === column && readKey(composer, column) !== undefined) composer.misfit(message, offset);
    strayToken(composer, message, offset);
  }
  composer.depth--;
  return composer.finishList(offset, items);
}

/** Reads a mapping that starts at an offset on this line, and whose first key may have been read. */
function readMapping(composer: Composer, offset: number, firstKey: Node | undefined): Node {
  const column = offset - composer.lineStart;
  const mapping = new Mapping(composer, offset);
  composer.descend();
  if (firstKey !== undefined) readValue(composer, column, mapping, firstKey, offset, false);
  while (hasNextEntry(composer, column)) {
    const start = composer.offset;
    if (composer.column > column || !composer.canStartBlock) strayToken(composer, "did not find expected key", offset);
    if (composer.isAt(Char.Question)) readExplicitEntry(composer, column, mapping);
    else {
      const key = readKey(composer, column) ?? composer.misfit("did not find expected key", offset);
      readValue(composer, column, mapping, key, start, false);
    }
  }
  composer.depth--;
  return mapping.finish();
}

function hasNextEntry(composer: Composer, column: number): boolean {
  composer.skip();
  return composer.column >= column && !composer.isAtEnd();
}

/** Reads a key up to its `:`. Returns undefined if nothing that could be a key is here. */
function readKey(composer: Composer, column: number): Node | undefined {
  const start = composer.offset;
  let properties: Properties | undefined;
  let code = composer.codeAt(start);
  for (
    ;
    (code === Char.Ampersand || code === Char.Exclamation) && start >= composer.lineStart;
    code = composer.skip()
  ) {
    properties = composer.property(properties, code === Char.Ampersand);
  }
  const key = start < composer.lineStart ? undefined : readInline(composer, code, column, properties !== undefined);
  if (key === undefined && (properties === undefined || code === Char.Star)) return undefined;
  if (!isAtValue(composer, start)) composer.fail("could not find expected ':'", start);
  return composer.apply(properties, key ?? emptyScalar(start));
}

function readExplicitEntry(composer: Composer, column: number, mapping: Mapping): void {
  const start = composer.offset++;
  const key = readBlockNode(composer, column, true);
  const hasValue = hasNextEntry(composer, column) && composer.column === column && composer.isAt(Char.Colon);
  if (hasValue) readValue(composer, column, mapping, key, start, true);
  else mapping.add(key, start, emptyScalar(start), start);
}

/** Reads from the `:` on. Only after a key with `?` may a block collection start on the line of the `:`. */
function readValue(
  composer: Composer,
  column: number,
  mapping: Mapping,
  key: Node,
  start: number,
  isExplicit: boolean,
): void {
  composer.offset++;
  composer.canStartBlock = isExplicit;
  mapping.add(key, start, readBlockNode(composer, column, true), composer.nodeStart);
}

/** Fails at a token that has no place in the collection at `start`. */
export function strayToken(composer: Composer, message: string, start: number): never {
  // A second key on a line is better explained by its colon.
  if (!composer.canStartBlock) composer.take(/\w[^#:\n]*(?=:\s)/y);
  if (composer.isAt(Char.Colon))
    checkBlockStart(composer, "mapping values", "check the indentation, or write the value in quotes");
  if (composer.isAt(Char.Minus)) checkBlockStart(composer, "block sequence entries");
  return composer.misfit(message, start, "check the indentation, and the quotes and brackets before this");
}
