import fs from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { Source } from "@cuekit/core/diagnostic/source.js";
import { CueError } from "@cuekit/core/index.js";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { filterBatches } from "../../src/otel/filter.js";
import { createTransform } from "../../src/otel/index.js";
import { Program } from "../../src/otel/program.js";

const apply = (program, batch, options) => createTransform({ program, ...options })(batch);
const logs = (...resources) => ({ resourceLogs: resources });

const counting = `
out: resourceLogs: [for r in in.resourceLogs if len(r.scopeLogs) > 0 {
	resource: attributes: [{key: "seen", value: intValue: "\\(len(in.resourceLogs))"}]
	scopeLogs: r.scopeLogs
}]`;

describe("runs", () => {
  test.each([
    [false, "1"],
    [true, "2"],
  ])("with wholeBatch %s, the program sees %s resources", (wholeBatch, seen) => {
    expect(apply(counting, '{"resourceLogs":[{"scopeLogs":[]},{"scopeLogs":[{}]}]}', { wholeBatch })).toBe(
      `{"resourceLogs":[{"resource":{"attributes":[{"key":"seen","value":{"intValue":"${seen}"}}]},"scopeLogs":[{}]}]}`,
    );
  });

  test.each(["resourceSpans", "resourceMetrics", "resourceLogs"])("%s come out as %1$s", (key) => {
    expect(apply("out: in", { [key]: [{ a: 1 }, { a: 2 }] })).toEqual({ [key]: [{ a: 1 }, { a: 2 }] });
  });

  test("each gives none, one or many, in order, and nothing else is copied", () => {
    const program = "out: resourceLogs: [for each in in.resourceLogs[0].parts {part: each}]";
    const result = apply(program, logs({ parts: [1, 2], other: 1 }, { parts: [] }, { parts: [3] }));
    expect(result).toEqual(logs({ part: 1 }, { part: 2 }, { part: 3 }));
    expect(apply("out: {}", logs({}))).toEqual(logs());
  });

  test("`in` may be declared, and its schema is checked", () => {
    expect(apply("in: _, out: in", logs({}))).toEqual(logs({}));
    const typed = 'in: resourceLogs: [...{n!: int, unit: *"s" | string}]';
    expect(apply(`${typed}, out: in`, logs({ n: 1 }))).toEqual(logs({ n: 1, unit: "s" }));
    expect(() => apply(`${typed}, out: {}`, logs({ n: "x" }))).toThrow("in.resourceLogs.0.n: conflicting values");
    expect(() => apply(`${typed}, out: {}`, logs({}))).toThrow("required");
  });

  test("other fields of the program are ignored", () => {
    expect(apply("open: int, broken: 1 & 2, out: in", logs({}))).toEqual(logs({}));
  });

  test.each([false, true])("an empty batch needs no run (wholeBatch %s)", (wholeBatch) => {
    const transform = createTransform({ program: "out: 1 & 2", wholeBatch });
    expect([{}, logs(), { resourceLogs: null }].map((batch) => transform(batch))).toEqual([{}, logs(), logs()]);
  });

  test("they share no state, and leave the input alone", () => {
    const transform = createTransform({
      program: "a: {n: in.resourceLogs[0].n, m: n & <5}, out: resourceLogs: [{n: a.n}]",
    });
    expect(() => transform(logs({ n: 9 }))).toThrow("out of bound");
    expect(transform(logs({ n: 1 }, { n: 2 }))).toEqual(logs({ n: 1 }, { n: 2 }));

    const input = logs({ scopeLogs: [{}] });
    apply("out: in", input).resourceLogs[0].scopeLogs.push("more");
    expect(input).toEqual(logs({ scopeLogs: [{}] }));
  });

  test("a field that is left out needs a guard", () => {
    const copy = (guard) => `out: resourceLogs: [for r in in.resourceLogs {${guard} {url: r.schemaUrl}}]`;
    expect(() => apply(copy(""), logs({}))).toThrow("undefined field: schemaUrl");
    expect(apply(copy("if r.schemaUrl != _|_"), logs({}, { schemaUrl: "u" }))).toEqual(logs({}, { url: "u" }));
  });
});

describe("data", () => {
  test("ids stay strings, and integers keep every digit", () => {
    const text = '{"resourceSpans":[{"id":"0012e45","text":"18446744073709551615","number":18446744073709551615}]}';
    expect(apply("out: in", text)).toBe(text);
  });

  test("an object comes out fit for JSON.stringify", () => {
    const program = "out: resourceLogs: [{time: in.resourceLogs[0].time + 1, bytesValue: 'hi', doubleValue: 0.5}]";
    expect(apply(program, logs({ time: 2n ** 63n }))).toEqual(
      logs({ time: "9223372036854775809", bytesValue: "aGk=", doubleValue: 0.5 }),
    );
  });

  test("keys are plain data", () => {
    const text = '{"resourceLogs":[{"__proto__":{"a":1},"#b":2}]}';
    expect(JSON.stringify(apply("out: in", JSON.parse(text)))).toBe(text);
  });
});

describe("errors", () => {
  test.each([
    ["out: {", "syntax"],
    ["out: inn", "compile"],
    [undefined, "usage"],
  ])("`%s` is refused on creation", (program, code) => {
    expect(() => createTransform({ program })).toThrow(expect.objectContaining({ code }));
  });

  test.each([
    ["{}", "out: field not found"],
    ["out: _", "out: incomplete value"],
    ["out: resourceLogs: [{a: int}]", "out.resourceLogs.0.a: incomplete value"],
    ["out: []", "must be a struct"],
    ["out: resourceSpans: []", "has resourceSpans, but the batch is one of resourceLogs"],
    ["out: resourceLog: []", "has resourceLog, but"],
    ["out: resourceLogs: [1]", "must be a list of structs"],
  ])("`%s` fails the whole batch, and names the resource", (body, message) => {
    const program = `if in.resourceLogs[0].ok {out: in}\nif !in.resourceLogs[0].ok {${body}}`;
    const run = () => apply(program, logs({ ok: true }, { ok: false }, { ok: true }));
    expect(run).toThrow(CueError);
    expect(run).toThrow(message);
    expect(run).toThrow("(resource 1)");
  });

  test.each([
    [[]],
    [null],
    [{ resource_logs: [] }],
    [{ resourceLogs: {} }],
    [logs(1)],
    [{ ...logs(), resourceSpans: [] }],
  ])("%j is no batch", (batch) => expect(() => apply("out: in", batch)).toThrow("not an OTLP batch"));

  test("unknown keys beside the signal's are ignored", () => {
    expect(apply("out: in", { ...logs({}), future: 1 })).toEqual(logs({}));
  });
});

test("the filter finds the same batches however its input is laid out and cut up", async () => {
  const program = new Program(new Source("p", "out: in"), false);
  const body = fc.string({ unit: fc.constantFrom("{", "}", '"', "\\", "\n", "é") });
  const batches = fc.array(
    fc.tuple(
      body.map((text) => logs({ text })),
      fc.constantFrom(0, 2),
    ),
  );
  const property = fc.asyncProperty(batches, fc.integer({ min: 1, max: 40 }), async (all, size) => {
    const bytes = Buffer.from(all.map(([batch, indent]) => JSON.stringify(batch, null, indent)).join("\r\n"));
    const chunks = Array.from({ length: bytes.length / size + 1 }, (_, at) =>
      bytes.subarray(at * size, (at + 1) * size),
    );
    const lines = await Readable.from(filterBatches(program, chunks)).toArray();
    expect(lines).toEqual(all.map(([batch]) => `${JSON.stringify(batch)}\n`));
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test("the filter answers a batch before it asks for more input", async () => {
  function* input() {
    yield '{\n"resourceLogs": [{}]\n}\n';
    throw new Error("asked for more");
  }
  const lines = filterBatches(new Program(new Source("p", "out: in"), false), input());
  expect((await lines.next()).value).toBe('{"resourceLogs":[{}]}\n');
});

const samples = path.join(import.meta.dirname, "../../../../../shared/data/otlp");

test.for([
  ["trace.json", "resourceSpans"],
  ["metrics.json", "resourceMetrics"],
  ["logs.json", "resourceLogs"],
])("OpenTelemetry's own %s", ([name, key], context) => {
  context.skip(!fs.existsSync(samples), "needs ../shared/data/otlp");
  const text = fs.readFileSync(path.join(samples, name), "utf8");
  const expected = JSON.parse(text);
  expect(JSON.parse(apply("out: in", text))).toEqual(expected);

  const labelling = `
import "list"
out: ${key}: [for r in in.${key} {
	for name, value in r if name != "resource" {(name): value}
	resource: attributes: list.Concat([r.resource.attributes, [{key: "env", value: stringValue: "prod"}]])
}]`;
  for (const { resource } of expected[key]) resource.attributes.push({ key: "env", value: { stringValue: "prod" } });
  expect(apply(labelling, JSON.parse(text))).toEqual(expected);
});
