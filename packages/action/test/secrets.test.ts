import { describe, expect, test } from "vitest";
import { moduleFile } from "../../../test/support/registry.js";
import { annotated, step } from "./runner.js";

const app = (text) => ({ "app.cue": `package app\n${text}` });

/** Every secret here starts with `hunter`. The runner would hide the masked ones, but the step must not rely on it. */
function expectNothingShown({ log, summary }) {
  expect(log + summary).not.toContain("hunter");
}

test("leaves are masked first, line by line, and punctuation never", async () => {
  const cue = String.raw`db: {pin: 4711, on: true, none: null, empty: "", key: "{\n  hunter2\n\n}"} @secret(), user: "me"`;
  const result = await step(app(cue), { env: true });
  expect(result.stdout).toMatch(/^(::add-mask::.*\n)+::warning::[^\n]*will not reach another job[^\n]*\n$/);
  expect(result.masks).toEqual(expect.arrayContaining(["4711", "hunter2"]));
  expect(result.masks.filter((mask) => ["", "{", "}", "true", "null", "me"].includes(mask))).toEqual([]);
  expect(JSON.parse(result.env.db).key).toContain("hunter2");
  expectNothingShown(result);
});

test.each([
  ["outside the expression", 'pw: "hunter2" @secret()\nout: "url:\\(pw)"'],
  ["in a hidden field", '_db: {pw: "hunter2"} @secret()\nout: _db.pw'],
  ["by an optional field", '#L: pw?: string @secret()\nout: #L & {pw: "hunter2"}'],
  ["by a pattern", 'out: [string]: string @secret()\nout: a: "hunter2"'],
  ["by an alternative", 'out: {pw!: string @secret()} | {pw!: int}\nout: pw: "hunter2"'],
  ["as a default", 'out: *"hunter2" | string @secret()'],
  ["in a let", 'let db = {pw: "hunter2" @secret()}\nout: db.pw'],
  ["in a for clause", 'out: [for v in {pw: "hunter2" @secret()} {v}]'],
  ["in an argument", 'import "encoding/json"\n#L: pw: string @secret()\nout: json.Marshal(#L & {pw: "hunter2"})'],
  ["in what is selected from", '#F: {in: string @secret(), url: "u:\\(in)"}\nout: (#F & {in: "hunter2"}).url'],
  ["in an import", 'import "app.test/lib"\nout: "url:\\(lib.pw)"'],
])("a secret marked %s is masked", async (_, cue) => {
  const lib = { "cue.mod/module.cue": moduleFile("app.test"), "lib/lib.cue": 'package lib\npw: "hunter2" @secret()' };
  const { outputs, masks } = await step({ ...lib, ...app(cue) }, { expression: "out" });
  expect(outputs.result).toContain("hunter2");
  expect(masks).toContain("hunter2");
});

describe("an error does not show a secret", () => {
  test.each([
    ["that is in conflict", 'pw: "hunter2" @secret()\npw: "hunter3"', {}],
    ["within another value", 'pw: "hunter2" @secret()\nurl: "u:\\(pw)" & "other"', {}],
    ["that is quoted", 'pw: "hunter\\"2\\t" @secret()\nother: pw & 1', {}],
    ["that is long", 'pw: "hunter2" * 500 @secret()\nurl: "u:\\(pw)" & "other"', {}],
    ["that is a label", 'pw: "hunter2" @secret()\n(pw): 1 & 2', {}],
    ["in a tag", "pin: int @tag(pin,type=int) @secret()", { tags: "pin=hunter2" }],
    ["in values", "pin: int @secret()", { values: "pin: hunter2" }],
    ["in values that do not parse", "pw: string @secret()", { values: "pw: *hunter2" }],
    ["in a data file", '#L: pw: =~"^x" @secret()', { command: "vet", schema: "#L", files: "login.yaml" }],
    ["in a file that is not formatted", 'pw:    "hunter2" @secret()', { command: "fmt" }],
  ])("%s", async (_, cue, inputs) => {
    const result = await step({ ...app(cue), "login.yaml": "pw: hunter2" }, inputs);
    expect([result.status, result.errors.length]).toEqual([1, 1]);
    expectNothingShown(result);
  });

  test("and one that has nothing to do with it is shown in full", async () => {
    const { errors } = await step(app('in: "hunter2" @secret()\nport: 80 & >80'));
    expect(annotated(errors)).toEqual(["app.cue:3: port: invalid value 80 (out of bound >80)"]);
  });
});

describe("a diff", () => {
  const check = (cue, old) => step({ ...app(cue), out: old }, { dest: "out", serialize: "yaml", check: true });

  test("shows neither the old secret nor the new", async () => {
    const result = await check('pw: "hunter2" @secret(), a: 1, port: 81', "pw: hunter1\na: 1\nport: 80\n");
    expect(result.log).toContain("-***\n+pw: ***\n a: 1\n-port: 80\n+port: 81");
    expectNothingShown(result);
  });

  test.each(["json", "yaml", "toml"])("hides a secret as %s quotes it", async (serialize) => {
    const cue = String.raw`_s: {a: "hunter's", b: "hunter\"\\", c: 'hunter2', d: "hunter\t2\nhunter3"} @secret()
      for k, v in _s {(k): v, "in-\(k)": "# \(v)"}`;
    const result = await step(app(cue), { dest: "out", serialize, check: true });
    expect(result.log).toMatch(/in-d/);
    expect(result.log).not.toMatch(/aHVudGVy|104, 117/);
    expectNothingShown(result);
  });

  test("hides an old secret whose successor is empty", async () => {
    const result = await check('_pw: "" @secret(), url: "u:\\(_pw)"', "url: u:hunter1\n");
    expect(result.log).toContain("-***\n+url:");
    expectNothingShown(result);
  });
});

test("@secret() that marks no field is refused", async () => {
  const { errors, outputs } = await step(app('db: {\n@secret()\npw: "hunter2"\n}'));
  expect([annotated(errors), outputs]).toEqual([["app.cue:3: @secret() must follow the value of a field"], {}]);
});
