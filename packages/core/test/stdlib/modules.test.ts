import path from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { packageDependencies } from "../../src/stdlib/dependencies.js";

const folder = path.join(import.meta.dirname, "../../src/stdlib");

test.each(Object.entries(packageDependencies))("%s stands alone, and loads nothing unasked", async (name, listed) => {
  const file = path.join(folder, `${name}.ts`);
  const { outputFiles, metafile } = await build({
    entryPoints: [file],
    bundle: true,
    packages: "external",
    format: "esm",
    write: false,
    metafile: true,
  });
  const imports = Object.values(metafile.outputs).flatMap((output) => output.imports.map((each) => each.path));
  expect(imports.filter((each) => each.startsWith("node:") || listed.includes(each))).toEqual([]);
  const loads = Array.from(outputFiles[0].text.matchAll(/\bload\("([^"]+)"\)/g), ([, dependency]) => dependency);
  expect(new Set(loads)).toEqual(new Set(listed));

  const { default: make } = await import(file);
  const { members, source } = make((dependency) => expect.unreachable(`${dependency} was loaded`));
  expect(source ?? Object.keys(members).join()).not.toBe("");
});
