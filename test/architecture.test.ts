// Holds the imports to the two tables of docs/architecture.md. Each must lead to another row, so none can form a cycle.
import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";

const repository = path.join(import.meta.dirname, "..");
const packages = path.join(repository, "packages");
const page = fs.readFileSync(path.join(repository, "docs/architecture.md"), "utf8");

/** The names in the first column of each row of a section's table. */
function rowsOf(heading) {
  const section = page.split(/^## /m).find((each) => each.startsWith(`${heading}\n`));
  const cells = section.match(/^\|[^|]+/gm).slice(2);
  return cells.map((cell) => cell.match(/(?<=`)\w+(?=`)/g));
}

const foldersIn = (folder) =>
  fs.readdirSync(folder, { withFileTypes: true }).flatMap((entry) => (entry.isDirectory() ? [entry.name] : []));

/** Pairs of paths beneath packages/. Imports of types and late ones count too. */
function importsOf(file) {
  const { importedFiles } = ts.preProcessFile(fs.readFileSync(path.join(packages, file), "utf8"), true, true);
  return importedFiles.flatMap(({ fileName }) => {
    if (fileName.startsWith(".")) return [[file, path.posix.join(file, "..", fileName)]];
    return fileName.startsWith("@cuekit/") ? [[file, fileName.replace(/^@cuekit\/(\w+)/, "$1/src")]] : [];
  });
}

const imports = foldersIn(packages)
  .flatMap((name) =>
    fs
      .readdirSync(path.join(packages, name, "src"), { recursive: true })
      .map((file) => `${name}/src/${file.replaceAll(path.sep, "/")}`),
  )
  .filter((file) => file.endsWith(".ts"))
  .flatMap(importsOf);

// The layers are given lowest first. The core's entry stands above its folders.
describe.each([
  { title: "packages", folder: "", layers: rowsOf("Packages").reverse(), entries: [] },
  { title: "the core's folders", folder: "core/src/", layers: rowsOf("The core"), entries: ["index.ts"] },
])("$title", ({ folder, layers, entries }) => {
  test("are all in the table", () => {
    expect(layers.flat().sort()).toEqual(foldersIn(path.join(packages, folder)).sort());
  });

  test("import only from lower layers", () => {
    const partOf = (file) => file.slice(folder.length).split("/")[0].replace(/\.js$/, ".ts");
    const heightOf = (file) => [...layers, entries].findIndex((layer) => layer.includes(partOf(file)));
    const crossings = imports.filter(([from, to]) => from.startsWith(folder) && partOf(from) !== partOf(to));
    expect(crossings).not.toEqual([]);
    expect(crossings.filter(([from, to]) => heightOf(to) < 0 || heightOf(to) >= heightOf(from))).toEqual([]);
  });
});
