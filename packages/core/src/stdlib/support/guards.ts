/** Ways to end a call, and to keep it within the limits. */
import { cueError } from "../../diagnostic/error.js";
import { limits } from "../../diagnostic/limits.js";
import { CallError, currentLocation, limitError } from "../../eval/library.js";

/** `cue` repeats nothing more often than this. */
const MOST_REPEATS = 1_000_000;

export function fail(message: string): never {
  throw new CallError(message);
}

/** Refuses a call that `cue` would answer. */
export function unsupported(feature: string): never {
  throw cueError("unsupported", `${feature} is not supported`, currentLocation(), "the cue engine has it");
}

export function checkRepeatCount(count: number): void {
  if (count < 0) fail("negative count");
  if (count > MOST_REPEATS) fail(`count ${count} exceeds limit of ${MOST_REPEATS}`);
}

export function checkStringLength(length: number): void {
  if (length > limits.stringLength)
    throw limitError(`a string is longer than ${limits.stringLength} characters`, "stringLength");
}

export function checkListLength(length: number): void {
  if (length > limits.listLength) throw limitError(`a list has more than ${limits.listLength} elements`, "listLength");
}

export function checkDigits(count: number): void {
  if (count > limits.numberDigits)
    throw limitError(`a number has more than ${limits.numberDigits} digits`, "numberDigits");
}

export function join(parts: readonly string[], separator: string): string {
  checkStringLength(parts.reduce((length, part) => length + part.length + separator.length, -separator.length));
  return parts.join(separator);
}

/** Replaces each match of a global pattern, within the limit. */
export function replaceEach(text: string, pattern: RegExp, replace: (match: string) => string): string {
  let { length } = text;
  return text.replace(pattern, (match) => {
    const replacement = replace(match);
    length += replacement.length - match.length;
    checkStringLength(length);
    return replacement;
  });
}

/** Collects text, and refuses to grow beyond the limit. */
export class TextBuilder {
  text = "";

  add(part: string): void {
    checkStringLength(this.text.length + part.length);
    this.text += part;
  }
}
