import { Option } from "commander";
import { expect, test } from "vitest";
import { cuekit, inFolder } from "../../../../test/transcript.js";
import { declarePush, parse, pushTypes } from "./program.js";

async function schemaOf(declare, options, files = {}) {
  const { status, out, err } = await parse(declare, files, "schema", { schemaCommand: "schema", ...options });
  expect([status, err]).toEqual([0, ""]);
  return out;
}

const withoutComment = (schema) => schema.slice(schema.indexOf("\n\n") + 2);

test("a closed root, and a definition for each command", async () => {
  const declare = (program) => declarePush(program.version("1.0").addOption(new Option("--debug").hideHelp()));
  const schema = await schemaOf(declare, pushTypes);
  expect(schema).toMatch(/^\/\/ .*cue vet -d '#Root'.*?\n\n#Root/s);
  expect(withoutComment(schema)).toBe(`#Root: close({
	// Print more
	verbose?: bool
	// Send the files
	push?: #Push
})
#Push: close({
	// Where to send them
	remote_url!: string
	max_tries?:  int
})
`);
});

test("it works with a broken config, and without the program's mandatory options", async () => {
  const schema = await schemaOf((program) => program.requiredOption("--token <t>"), {}, { "a.yaml": "{" });
  expect(schema).toContain("token!: string");
});

test("places that allow unknown keys are open, and awkward names stay apart", async () => {
  const declare = (program) => {
    program.option("--number <n>", "Two\n\x1b[1mlines\x1b[0m", 1).option("--name <n>");
    program.command("root");
    program.command("remote").command("add").option("--fetch");
  };
  const options = { allowUnknown: ["remote", "x.y"], types: { name: "strings.MinRunes(1)" } };
  expect(withoutComment(await schemaOf(declare, options))).toBe(`import "strings"

#Root: close({
	// Two
	// lines
	"number"?: number
	name?:     strings.MinRunes(1)
	root?:     #Root_
	remote?:   #Remote
	x?: close({
		y?: _
	})
})
#Root_: close({})
#Remote: {
	add?: #RemoteAdd
	...
}
#RemoteAdd: {
	fetch?: bool
	...
}
`);
});

test("vet checks a file against it, as its comment says", async () => {
  const files = {
    "schema.cue": await schemaOf(declarePush),
    "good.yaml": "push: {remote_url: a}",
    "bad.yaml": "psuh: {}",
  };
  await inFolder(files, async (cwd) => {
    expect(await cuekit(["vet", "-d", "#Root", "schema.cue", "good.yaml"], { cwd })).toMatchObject({ status: 0 });
    expect((await cuekit(["vet", "-d", "#Root", "schema.cue", "bad.yaml"], { cwd })).stderr).toContain(
      "psuh: field not allowed",
    );
  });
});
