import { expect, test } from "vitest";
import { compile, evaluate, fetchModules, render } from "../src/index.js";

const value = compile("a: 1");

test.each([
  [() => evaluate({ expresion: "a" }), 'unknown option "expresion"\n    hint: did you mean "expression"?'],
  [() => render({ serialise: "yaml" }), 'did you mean "serialize"?'],
  [() => evaluate({ constructor: 1 }), "the options are cwd, dir,"],
  [() => fetchModules({ tag: ["a=b"] }), 'did you mean "tags"?'],
  [() => evaluate({ tags: "a=b" }), "tags must be an array of strings, not a string"],
  [() => evaluate({ files: ["a.cue", 1] }), "files must be an array of strings, not an array that holds a number"],
  [() => evaluate({ cwd: null }), "cwd must be a string, not null"],
  [() => evaluate({ injectVars: "false" }), "injectVars must be true or false, not a string"],
  [() => evaluate("app.cue"), "the options must be an object, not a string"],
  [() => evaluate({ files: ["-"] }), 'the file "-" is standard input'],
  [() => render({ files: ["json:", "-"] }), 'the file "-" is standard input'],
  [() => compile(1), "the text to compile must be a string, not a number"],
  [() => compile("1", { fileName: "a.cue" }), 'did you mean "filename"?'],
  [() => compile("1", { limits: 5 }), "limits must be an object, not a number"],
  [() => value.validate({ concret: true }), 'did you mean "concrete"?'],
  [() => value.validate(true), "the options must be an object, not a boolean"],
  [() => value.fields({ definition: true }), 'did you mean "definitions"?'],
  [() => value.lookup(), "a path must be a string, or an array of names and indices, not undefined"],
])("call %# is refused", async (call, words) => {
  await expect(async () => call()).rejects.toMatchObject({ code: "usage", message: expect.stringContaining(words) });
});

test("an option that is undefined is absent", () => {
  expect(compile("1", { filename: undefined, other: undefined }).decode()).toBe(1);
});
