// The samples of the README and of CONTRIBUTING.md.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { replay } from "./transcript.js";

const repository = path.join(import.meta.dirname, "..");
const read = (name) => fs.readFileSync(path.join(repository, name), "utf8");
const sample = (name, language) => new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\`$`, "ms").exec(read(name))[1];

test("the command prints what the README says", () => {
  const [line, ...output] = sample("README.md", "console").split("\n");
  const args = ["dist/bin.cjs", ...line.split(" ").slice(2)];
  expect(execFileSync(process.execPath, args, { cwd: repository, encoding: "utf8" })).toBe(output.join("\n"));
});

test.each([
  ["yaml", "action"],
  ["js", "bundlers"],
  ["hcl", "packer"],
])("the README's %s is a sample of the page %s, whose tests run it", (language, page) => {
  expect(read(`docs/${page}.md`)).toContain(sample("README.md", language));
});

test("the README lists every page of the manual", () => {
  const pages = fs.readdirSync(path.join(repository, "docs")).filter((name) => name.endsWith(".md"));
  expect(pages.filter((name) => !read("README.md").includes(`(docs/${name})`))).toEqual([]);
});

test("the case in CONTRIBUTING.md passes", async () => {
  const recorded = sample("CONTRIBUTING.md", "");
  expect(await replay(recorded)).toBe(recorded);
});
