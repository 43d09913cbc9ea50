import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { bundle, bundlers, runBundle } from "./support/bundlers.js";
import { expectedResult } from "./support/expected.js";
import { fixture, inProject } from "./support/project.js";

const importing = (names) => ({ ...fixture, "main.js": `import ${names} from "./app/app.cue";` });
const using = (name) => ({
  ...fixture,
  "main.js": `${importing(`{ ${name} }`)["main.js"]} globalThis.result = ${name};`,
});

describe.each(Object.keys(bundlers))("%s", (name) => {
  test("the fixture runs, and a tag that no package declares earns a warning", () =>
    inProject(fixture, async (root) => {
      const { warnings } = await bundle(name, root, { options: { tags: ["env=prod", "evn=x"] } });
      expect(runBundle(root)).toEqual(expectedResult("prod"));
      expect(warnings).toEqual([expect.stringContaining('no imported CUE package declares the tag "evn"')]);
      expect(fs.readFileSync(path.join(root, "app/app.d.cue.ts"), "utf8")).toContain("/** Where this build runs. */");
    }));

  test("data alone ships no code, no other field and nothing hidden, in the source map either", () =>
    inProject(using("server"), async (root) => {
      const { code, map } = await bundle(name, root, { minify: true });
      expect(runBundle(root)).toEqual({ host: "dev.eu.shop.test", port: 8080 });
      expect(code.length).toBeLessThan(300);
      expect(map).not.toMatch(/a hidden field|another definition|MinRunes|conflicting values/);
    }));

  test("a validator ships only what its definition reaches", () =>
    inProject(using("User"), async (root) => {
      const { code } = await bundle(name, root, { minify: true });
      expect(code).toContain("strings.MinRunes(2)");
      expect(code).not.toMatch(/\beval\(|\bFunction\(/);
      expect(code).not.toMatch(/a hidden field|another definition|nothing (reaches|imports)|A comment|Sum256|RE2JS/);
      expect(gzipSync(code).length).toBeLessThanOrEqual(60_000);
    }));

  test("a secret fails a build for the browser only", () => {
    const files = {
      "db.cue": 'db: password: "hunter22" @secret()',
      "main.js": 'import c from "./db.cue"; globalThis.result = c;',
    };
    return inProject(files, async (root) => {
      const error = await bundle(name, root).catch((failure) => failure);
      expect(error.message).toContain("db.password: cannot be sent to a browser");
      expect(error.message).not.toContain("hunter22");
      await bundle(name, root, { server: true });
      expect(runBundle(root)).toEqual({ db: { password: "hunter22" } });
    });
  });

  test("an error names the sibling file and its line", () =>
    inProject({ ...using("server"), "app/more.cue": "package app\n\nextra: 1 & 2\n" }, async (root) => {
      const error = await bundle(name, root).catch((failure) => failure);
      expect(error.message).toContain("extra: conflicting values");
      expect(error.message).toMatch(/app\/more\.cue:3:\d/);
    }));
});

describe.each(["webpack", "rspack"])("%s", (name) => {
  test("a catch-all asset rule takes a CUE file only as a URL", () => {
    const main = 'import c from "./a.cue"; globalThis.result = [c, () => new URL("./a.cue", import.meta.url)];';
    return inProject({ "a.cue": "a: 1 // source", "main.js": main }, async (root) => {
      const { code } = await bundle(name, root, {
        minify: true,
        rules: [{ exclude: /\.js$/, type: "asset/resource" }],
      });
      expect(code).toContain("{a:1}");
      const assets = fs.readdirSync(path.join(root, "dist")).filter((file) => file.endsWith(".cue"));
      expect(assets.map((file) => fs.readFileSync(path.join(root, "dist", file), "utf8"))).toEqual(["a: 1 // source"]);
    });
  });
});

test.each(["vite", "webpack"])("%s hands its mode to a function of tags", (name) =>
  inProject(using("env"), async (root) => {
    const tags = (mode) => ({ env: mode === "development" ? "prod" : "no such value" });
    await bundle(name, root, { mode: "development", options: { tags } });
    expect(runBundle(root)).toBe("prod");
  }),
);
