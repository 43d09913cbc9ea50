// Files as people's editors and shells save them.
import { describe, expect, test } from "vitest";
import { cuekit, inFolder } from "../../../test/transcript.js";

const value = { name: "José", text: "one\ntwo" };
const clean = {
  cue: '// café\nname: "José"\ntext: """\n\tone\n\ttwo\n\t"""\n',
  json: '{\n  "name": "José",\n  "text": "one\\ntwo"\n}\n',
  yaml: "# café\nname: José\ntext: |-\n  one\n  two\n",
  toml: '# café\nname = "José"\ntext = """\none\ntwo"""\n',
};
const crlf = (text) => text.replaceAll("\n", "\r\n");
const forms = {
  "a byte order mark": (text) => `\ufeff${text}`,
  CRLF: crlf,
  "no final newline": (text) => text.trimEnd(),
  "UTF-16 from PowerShell": (text) => Buffer.from(`\ufeff${crlf(text)}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};
const moduleFile = 'module: "example.com/app"\nlanguage: version: "v0.17.0"\n';

const run = (files, ...args) => inFolder(files, (cwd) => cuekit(args, { cwd }));

async function exported(files, ...args) {
  const { stdout, stderr } = await run(files, "export", ...args);
  expect(stderr).toBe("");
  return JSON.parse(stdout);
}

describe.each(Object.entries(forms))("%s", (_, save) => {
  test.each(Object.keys(clean))("does not change the value of %s", async (type) => {
    expect(await exported({ [`a.${type}`]: save(clean[type]) }, `a.${type}`)).toEqual(value);
  });

  test.each(["json", "yaml", "toml"])("does not change what %s embeds or imports as", async (type) => {
    const files = {
      "cue.mod/module.cue": save(moduleFile),
      "app.cue": save(`@extern(embed)\npackage app\nx: _ @embed(file=a.${type})\n`),
      [`a.${type}`]: save(clean[type]),
    };
    expect(await exported(files, "-e", "x")).toEqual(value);
    const importing = (content) => run({ [`a.${type}`]: content }, "import", "-o-", `a.${type}`);
    expect(await importing(save(clean[type]))).toEqual(await importing(clean[type]));
  });

  test("is gone after fmt", async () => {
    expect((await cuekit(["fmt", "-"], { cwd: "/", stdin: save(clean.cue) })).stdout).toBe(clean.cue);
  });
});

test("the bytes of a text or binary embed are its data", async () => {
  const files = {
    "cue.mod/module.cue": moduleFile,
    "app.cue": "@extern(embed)\npackage app\ntext: _ @embed(file=a.txt)\nbytes: _ @embed(file=a.txt, type=binary)",
    "a.txt": "\ufeffa\r\n",
  };
  expect(await exported(files)).toEqual({ text: "\ufeffa\r\n", bytes: Buffer.from(files["a.txt"]).toString("base64") });
});

test.each(Object.keys(clean))("a path to %s may have capitals, spaces and accents", async (type) => {
  const name = `mes données/Été 1.${type.toUpperCase()}`;
  expect(await exported({ [name]: clean[type] }, name)).toEqual(value);
});

test("a test file stays out of its package whatever the case of its extension", async () => {
  expect(await exported({ "a.CUE": "package a\na: 1", "a_test.CUE": "package a\nb: 1" })).toEqual({ a: 1 });
});

test.each([
  ...Object.entries(clean).map(([type, text]) => [
    `a.${type}`,
    Buffer.from(text.replace("café", "cafe"), "latin1"),
    /invalid UTF-8.*\n.*:2:/,
  ]),
  ...Object.entries(clean).map(([type, text]) => [`a.${type}`, Buffer.from(text, "utf16le"), /:1:1\n.*UTF-16/]),
  ["a.json", '{\n  // why\n  "a": 1\n}', /:2:3\n.*JSON has no comments/],
  ["a.json", '{\n  "a": [1,\n  ]\n}', /:3:3\n.*JSON has no trailing commas/],
  ["a.yaml", "a:\n\tb: 1\n", /:2:1\n.*spaces, not tabs/],
  ["a.cue", clean.cue.replaceAll("\n", "\r"), /carriage returns.*\n.*:1:1/],
])("a damaged %s gets its cause and its line (%#)", async (name, content, message) => {
  const { status, stderr } = await run({ [name]: content }, "export", name);
  expect(status).toBe(1);
  expect(stderr).toMatch(message);
  expect(stderr).not.toContain("\ufffd");
});
