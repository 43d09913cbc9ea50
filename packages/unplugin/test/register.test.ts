import v8 from "node:v8";
import { expect, test } from "vitest";
import { expectedResult } from "./support/expected.js";
import { fixture, inProject, node } from "./support/project.js";

const run = (root, file) => node(root, ["--import", "cuekit/register", file]);

test("Node imports the fixture with no bundler", () => {
  const print = 'import v8 from "node:v8"; import "./main.js"; console.log(v8.serialize(result).toString("base64"));';
  return inProject({ ...fixture, "print.js": print }, async (root) => {
    const { stdout, stderr } = await run(root, "print.js");
    expect(stderr).toBe("");
    expect(v8.deserialize(Buffer.from(stdout, "base64"))).toEqual(expectedResult("dev"));
  });
});

test("a file's name may hold what a URL escapes", () => {
  const main = 'import { a, N } from "./caf%C3%A9%20%231.cue"; console.log(a, N["~standard"].validate(2).value);';
  return inProject({ "café #1.cue": "a: 1\n#N: int", "main.js": main }, async (root) => {
    expect((await run(root, "main.js")).stdout).toBe("1 2\n");
  });
});

test("an error has its position and no stack trace", () =>
  inProject({ "a.cue": "a: 1\na: 2", "main.js": 'import "./a.cue";' }, async (root) => {
    const { code, stderr } = await run(root, "main.js");
    expect(code).toBe(1);
    expect(stderr).toMatch(/a: conflicting values.*\n +a\.cue:\d:4/);
    expect(stderr).not.toMatch(/^ +at /m);
  }));
