// The workflows of examples/ and .github/, and the page that describes the Action.
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { annotated, manifest, repository, step, stepIn } from "./runner.js";

const read = (name) => fs.readFileSync(path.join(repository, name), "utf8");

/** The inputs of each step that uses this Action. */
function inputsIn(workflow) {
  const steps = Object.values(parse(read(workflow)).jobs).flatMap((job) => job.steps);
  return steps.filter(({ uses }) => uses === "./").map((each) => each.with);
}

test.each([
  ["prod", ["prod-eu", "prod-us"]],
  ["none", []],
])("the matrix example plans the stage %s", async (stage, names) => {
  const [inputs] = inputsIn("examples/workflows/matrix.yml");
  const values = inputs.values.replace(/\$\{\{ toJSON\(inputs\) \}\}/, JSON.stringify({ stage }, null, 2));
  const { outputs } = await stepIn(repository, { ...inputs, values });
  expect([JSON.parse(outputs.json).map(({ name }) => name), outputs.count]).toEqual([names, String(names.length)]);
});

test.each([
  ["validate", "services/orders.yaml", "name: orders\nreplicas: 0\n"],
  ["drift", "stages/prod.yaml", "regions:\n  - us\n"],
])("the %s example passes, and catches a bad %s", async (name, file, text) => {
  const [inputs] = inputsIn(`examples/workflows/${name}.yml`);
  expect(await stepIn(repository, inputs)).toMatchObject({ status: 0, errors: [] });
  const [cue, bad] = ["examples/workflows/deploy/deploy.cue", `examples/workflows/${file}`];
  const { errors } = await step({ [cue]: read(cue), [bad]: text }, inputs);
  expect(annotated(errors)).toContainEqual(expect.stringContaining(`${bad}:2: `));
});

test("the repository's own workflow passes its steps", async () => {
  const steps = inputsIn(".github/workflows/ci.yml");
  expect(steps[0]).toMatchObject({ dest: ".github/workflows/ci.yml", check: true });
  for (const inputs of steps) expect(await stepIn(repository, inputs)).toMatchObject({ status: 0, errors: [] });
});

test("the samples of the page work", async () => {
  const blocks = [...read("docs/action.md").matchAll(/^```(yaml|cue)\n(.*?)^```$/gms)];
  const [usage, cue, secrets] = blocks.map(([, , text]) => text);
  const service = Object.fromEntries(
    ["schema", "service"].map((name) => [`deploy/${name}.cue`, read(`examples/service/${name}.cue`)]),
  );
  const { files } = await step(service, parse(usage)[1].with);
  expect(files["out/service.yaml"]).toContain("host: db.prod.example.com");

  const inputs = parse(secrets.replace(/\$\{\{.*?\}\}/, '"hunter2"'))[0].with;
  const { env, masks } = await step({ "app.cue": cue }, inputs);
  expect([env.DATABASE_URL, masks[0]]).toEqual(["postgres://app:hunter2@db.example.com/app", "hunter2"]);
});

test("the page has the tables of action.yml, which UPDATE=1 writes", () => {
  const rows = (entries) =>
    Object.entries(entries)
      .map(([name, entry]) => [name, entry.description, entry.default ? ` Default: \`${entry.default}\`.` : ""])
      .map(([name, description, fallback]) => `| \`${name}\` | ${description}${fallback} |\n`)
      .join("");
  const page = read("docs/action.md");
  const table = (title) => new RegExp(String.raw`(?<=\| ${title} \| Meaning \|\n\| --- \| --- \|\n)(\|.*\n)*`);
  const current = page.replace(table("Input"), rows(manifest.inputs)).replace(table("Output"), rows(manifest.outputs));
  if (process.env.UPDATE) fs.writeFileSync(path.join(repository, "docs/action.md"), current);
  else for (const entries of [manifest.inputs, manifest.outputs]) expect(page).toContain(`--- |\n${rows(entries)}\n`);
});

test("action.yml declares the outputs that are set", async () => {
  const { outputs } = await step({ "a.cue": "package a" });
  expect(Object.keys(outputs)).toEqual(Object.keys(manifest.outputs));
});
