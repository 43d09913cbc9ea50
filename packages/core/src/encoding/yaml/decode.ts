import type { Document } from "../../data/data.js";
import { Source } from "../../diagnostic/source.js";
import { describeCharacter } from "../../syntax/characters.js";
import { readBlockNode, strayToken } from "./block.js";
import { Composer, uriPattern } from "./composer.js";

/**
 * Reads the documents of a YAML text. A text without any gives one that `isAbsent`.
 * If `comments` is given, the offset of each comment in the documents' source is added to it.
 */
export function decodeYaml(source: Source, comments?: number[]): Document[] {
  const { name, text } = source;
  const composer = new Composer(
    text.includes("\r") ? new Source(name, text.replace(/\r\n?/g, "\n")) : source,
    comments,
  );
  checkCharacters(composer);
  const documents: Document[] = [];
  composer.guard(() => {
    while (composer.skip() !== 0) documents.push(readDocument(composer, documents.length === 0));
  });
  if (documents.length > 0) return documents;
  return [{ data: null, source: composer.source, offset: 0, repeatsKeys: false, isAbsent: true }];
}

function checkCharacters(composer: Composer): void {
  const { text } = composer;
  if (!/[^\t\n -~]/.test(text)) return;
  const offset = text.search(/[^\t\n -~\x85\xa0-\ufffd]/);
  if (offset >= 0)
    composer.fail(`control characters are not allowed: ${describeCharacter(text.charCodeAt(offset))}`, offset);
  composer.hasOddLineEnds = /[\x85\u2028\u2029]/.test(text);
  if (text.startsWith("\ufeff")) composer.offset = composer.lineStart = 1;
}

function readDocument(composer: Composer, isFirst: boolean): Document {
  composer.handles.clear();
  composer.repeatsKeys = false;
  composer.expansion = 0;
  const hasDirectives = readDirectives(composer);
  if (!takeMarker(composer, "---") && (hasDirectives || !isFirst || composer.isAtEnd())) {
    strayToken(composer, "did not find expected <document start>", 0);
  }
  const data = composer.value(readBlockNode(composer, -1, false));
  const { source, nodeStart, repeatsKeys } = composer;
  while (composer.skip() !== 0 && takeMarker(composer, "..."));
  return { data, source, offset: nodeStart, repeatsKeys };
}

function takeMarker(composer: Composer, marker: string): boolean {
  const { offset } = composer;
  if (composer.column > 0 || !composer.isMarkerAt(offset) || !composer.text.startsWith(marker, offset)) return false;
  composer.offset += marker.length;
  composer.canStartBlock = false;
  return true;
}

/** Returns whether there were any. */
function readDirectives(composer: Composer): boolean {
  const first = composer.offset;
  let hasVersion = false;
  for (; composer.column === 0 && composer.text[composer.offset] === "%"; composer.skip()) {
    const name = composer.take(/%\S*/y);
    composer.take(/[ \t]*/y);
    if (name === "%YAML") {
      readVersion(composer, hasVersion);
      hasVersion = true;
    } else if (name === "%TAG") readHandle(composer);
    else composer.fail(`found unknown directive name ${name}`);
  }
  return composer.offset > first;
}

function readVersion(composer: Composer, isSecond: boolean): void {
  const version = composer.take(/\d+\.\d+/y);
  if (version === "") composer.fail("did not find expected version number");
  endDirective(composer);
  if (isSecond) composer.misfit("found duplicate %YAML directive", 0);
  if (version !== "1.1") composer.misfit("found incompatible YAML document", 0, "remove the %YAML line");
}

function readHandle(composer: Composer): void {
  const handle = composer.take(/!(?:[\w-]*!)?/y);
  const prefix = composer.take(/[ \t]+/y) === "" ? "" : composer.take(uriPattern);
  if (handle === "" || prefix === "") composer.fail("did not find expected tag handle and prefix");
  endDirective(composer);
  if (composer.handles.has(handle)) composer.misfit("found duplicate %TAG directive", 0);
  composer.handles.set(handle, prefix);
}

function endDirective(composer: Composer): void {
  composer.canStartBlock = false;
  composer.take(/[ \t]*/y);
  if (!"#\n".includes(composer.text.charAt(composer.offset)))
    composer.fail("did not find expected comment or line break");
}
