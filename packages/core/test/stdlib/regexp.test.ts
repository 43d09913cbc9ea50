import fc from "fast-check";
import { expect, test } from "vitest";
import { NativeRegexp } from "../../src/regexp/native.js";
import { Re2Regexp } from "../../src/regexp/re2.js";

const pieces = String.raw`a b é 😀 . ^ $ | * + ? *? {2} {1,2} ( ) ) (a) (b|) (?: (?P<n>a) (?i) (?s) (?m) \b \B \d \s \W \z \. \pL [a-é] [^a] [[:alpha:]] - ] { \n`;
const joined = (parts, maxLength) => fc.array(fc.constantFrom(...parts), { maxLength }).map((each) => each.join(""));

test("a pattern that goes to the host's engine means what it does in RE2", () => {
  const texts = fc.sample(joined([..."aabAé😀1 .-\n\r\v\u00a0"], 6), { seed: 1, numRuns: 20 });
  const patterns = fc.sample(joined(pieces.split(" "), 5), { seed: 1, numRuns: 1500 });
  const answers = (regexp) => texts.map((text) => [regexp.test(text), regexp.find(text, 0)]);
  const accepted = patterns.filter((pattern) => NativeRegexp.compile(pattern) !== undefined);
  expect(accepted.length).toBeGreaterThan(300);
  for (const pattern of accepted)
    expect(answers(NativeRegexp.compile(pattern)), pattern).toEqual(answers(new Re2Regexp(pattern)));
});
