import { expect, test } from "vitest";
import { compile } from "../../src/index.js";
import { counters } from "../../src/value/index.js";

const paths = ["list", "strings", "regexp", "strconv", "math", "math/bits", "text/template", "encoding/json"];

function decode(expression, limits) {
  const imports = paths.filter((path) => expression.includes(`${path.split("/").at(-1)}.`));
  return compile(`${imports.map((path) => `import "${path}"\n`).join("")}out: ${expression}`, { limits })
    .lookup("out")
    .decode();
}

function refusal(expression, limits) {
  try {
    return decode(expression, limits);
  } catch (error) {
    return error.diagnostics[0];
  }
}

const million = 'strings.Repeat("a", 1000000)';

test.each([
  ["list.Range(0, 1e12, 1)", "listLength"],
  ["list.Range(0, 1, 1e-30)", "listLength"],
  ["list.Repeat(list.Range(0, 1000, 1), 1000000)", "listLength"],
  [`strings.Repeat(${million}, 1000000)`, "stringLength"],
  [`strings.Replace(${million}, "a", ${million}, -1)`, "stringLength"],
  [`strings.Join(list.Repeat([""], 1000), ${million})`, "stringLength"],
  [`strings.Runes(${million} + "a")`, "listLength"],
  [`regexp.ReplaceAll("a", ${million}, ${million})`, "stringLength"],
  [`json.Indent("[" * 500 + "]" * 500, "", ${million})`, "stringLength"],
  ['strconv.FormatFloat(1, "f", 1000000000000, 64)', "stringLength"],
  ["bits.Lsh(1, 1000000000000)", "numberDigits"],
  ["bits.Set(0, 1000000000000, 1)", "numberDigits"],
  ["math.Pow10(1000000000)", "numberDigits"],
  [`template.Execute("{{range 1000}}{{$}}{{end}}", ${million})`, "stringLength"],
  ['template.Execute("{{range 1000000000000}}{{end}}", 0)', "work"],
  ['template.Execute(#"{{block "a" .}}{{template "a"}}{{end}}"#, 0)', "nestingDepth"],
  ['template.Execute("{{" + "(" * 5000 + "}}", 0)', "nestingDepth"],
  ['template.Execute("{{if 1}}" * 5000, 0)', "nestingDepth"],
])("%s is refused", (expression, limit) => {
  expect(refusal(expression)).toMatchObject({ code: "limit", hint: expect.stringContaining(limit) });
});

test.each(['strings.Repeat("", 1000000000000)', "list.Repeat([], 1000000000000)"])(
  "%s fails as in cue",
  (expression) => {
    expect(refusal(expression).message).toContain("exceeds limit of 1000000");
  },
);

test.each(['strings.Split("a" * 200, "")', 'strings.Fields("a " * 200)', 'regexp.FindAll("a", "a" * 200, -1)'])(
  "%s keeps to a lower limit",
  (expression) => {
    expect(decode(expression)).toHaveLength(200);
    expect(refusal(expression, { listLength: 100 }).code).toBe("limit");
  },
);

test("sorting by a key evaluates the comparer once for each element", () => {
  const nodes = (count) => {
    const before = counters.nodes;
    decode(`list.Sort([for i in list.Range(0, ${count}, 1) {k: mod(i*7919, 1009)}], {x: _, y: _, less: x.k < y.k})`);
    return counters.nodes - before;
  };
  expect(nodes(800) / nodes(100)).toBeLessThan(8.1);
});

test("telling structs apart takes linear work", () => {
  expect(decode("list.UniqueItems([for i in list.Range(0, 2000, 1) {k: i}])", { work: 200_000 })).toBe(true);
});
