// Each link within the manual leads to a file of the repository, and to a heading if it names one.
import fs from "node:fs";
import path from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";

const repository = path.join(import.meta.dirname, "..");
const pages = globSync(["*.md", "{docs,examples,test}/**/*.md", "!**/node_modules"], { cwd: repository });
const proseOf = (file) => fs.readFileSync(file, "utf8").replace(/^```.*?^```$/gms, "");

/** As GitHub makes them. */
function anchorsOf(file) {
  const headings = proseOf(file).match(/(?<=^#+ ).*/gm) ?? [];
  return headings.map((text) =>
    text
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(pages)("the links of %s resolve", (page) => {
  const file = path.join(repository, page);
  const links =
    proseOf(file)
      .replace(/`[^`\n]*`/g, "")
      .match(/(?<=\]\()(?!https?:)[^)]+/g) ?? [];
  const broken = links.filter((link) => {
    const [name, anchor] = link.split("#");
    const target = name === "" ? file : path.join(path.dirname(file), name);
    return !fs.existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});
