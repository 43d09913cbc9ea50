// The samples of docs/render.md, and the demo.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { inFolder, replay } from "../../../test/transcript.js";

const repository = path.join(import.meta.dirname, "../../..");
const read = (name) => fs.readFileSync(path.join(repository, name), "utf8");
const names = ["cue.mod/module.cue", "files.cue", "schema.cue", "service.cue"];
const example = Object.fromEntries(names.map((name) => [name, read(`examples/service/${name}`)]));
const written = ["config.yaml", "database.toml", "health-check.json", "systemd/orders.service"];

function samples(language) {
  const blocks = read("docs/render.md").matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return [...blocks].flatMap(([, name, text]) => (name === language ? [text] : []));
}

test("the commands print what the page says", async () => {
  const text = [...samples("console"), ...names.map((name) => `-- ${name} --\n${example[name]}`)].join("");
  expect(await replay(text)).toBe(text);
});

test("the CUE is the example's", () => {
  expect(example["files.cue"]).toContain(samples("cue")[0]);
});

test("the program writes the tree", () =>
  inFolder({ ...example, "main.mjs": samples("js")[0], "node_modules/.keep": "" }, (cwd) => {
    fs.symlinkSync(repository, path.join(cwd, "node_modules/cuekit"));
    const printed = execFileSync(process.execPath, ["main.mjs"], { cwd, encoding: "utf8" });
    expect(printed.trim().split("\n").sort()).toEqual(written.map((name) => `out/${name}`));
  }));

test("the demo renders and shows the service", () => {
  const printed = execFileSync(process.execPath, [path.join(repository, "scripts/demo.mjs")], { encoding: "utf8" });
  expect(printed.match(/(?<=^==> rendered\/).*/gm)).toEqual(written);
  expect(printed).toContain("Description=orders (prod)");
});
