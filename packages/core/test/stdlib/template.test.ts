import fc from "fast-check";
import { expect, test } from "vitest";
import { CueError, compile } from "../../src/index.js";

const samples = [
  '{{define "t"}}<{{.}}>{{end}}{{range $i, $e := .list}}{{template "t" $e}}{{else}}none{{end}}',
  "a {{- /* note */ -}} b {{if and .text (not .none)}}{{.map.key}}{{else if 1}}c{{end}}",
  '{{printf "%-8.2f|%+d|%#v|%[1]*x|% X" 1.5e3 0x1F .map .text}}{{\'é\'}}{{1+2i}}{{`raw`}}{{"\\xff\\u00e9"}}',
  "{{with $x := index .list 1}}{{$x = slice $.text 0 2 | js}}{{$x | html}}{{else with .big}}{{.}}{{end}}",
  '{{block "b" .bytes}}{{range .}}{{if lt . 98}}{{continue}}{{end}}{{len $}}{{break}}{{end}}{{end}}',
];
const data = `{list: [1, "a", null], text: "hé", map: key: 1.5, none: null, bytes: 'ab', big: 1${"0".repeat(30)}}`;
const insertions = [..."{}()|.$\"'`\\%*[]-+:=, \n09ex_😀", "", "{{", "}}", "{{end}}", "{{else}}", " nil", "/*"];

function outcome(template) {
  const text = `import "text/template"\nout: template.Execute(${JSON.stringify(template)}, ${data})`;
  try {
    return typeof compile(text).lookup("out").decode();
  } catch (error) {
    if (!(error instanceof CueError)) throw error;
    return error.diagnostics[0].positions.length > 0 ? "diagnostic" : "diagnostic without a position";
  }
}

test("a mutated template gives a string or a diagnostic", () => {
  expect(samples.map(outcome)).toEqual(samples.map(() => "string"));
  const edit = fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom(...insertions));
  const mutants = fc.tuple(fc.constantFrom(...samples), fc.array(edit, { minLength: 1, maxLength: 3 }));
  const outcomes = fc.sample(mutants, { seed: 1, numRuns: 1000 }).map(([sample, edits]) => {
    const characters = [...sample];
    for (const [at, removed, inserted] of edits) characters.splice(at % characters.length, removed, inserted);
    return outcome(characters.join(""));
  });
  expect(new Set(outcomes)).toEqual(new Set(["string", "diagnostic"]));
});
