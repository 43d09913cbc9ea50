import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { inProject, node, repository, typeCheck } from "./support/project.js";

test("the sample of the page builds, type-checks and prints what it says", () => {
  const page = fs.readFileSync(path.join(repository, "docs/bundlers.md"), "utf8");
  const blocks = [...page.matchAll(/^```\w+ title="(.+?)"\n(.*?)^```$/gms)];
  const files = Object.fromEntries(blocks.map(([, name, text]) => [name, text]));
  return inProject(files, async (root) => {
    expect(await node(root, ["node_modules/vite/bin/vite.js", "build", "--ssr", "main.ts"])).toMatchObject({ code: 0 });
    expect((await node(root, ["dist/main.js"])).stdout).toBe(files["main.ts"].split("// ").at(-1));
    expect(await typeCheck(root, "--allowArbitraryExtensions", "--strict", "main.ts")).toMatchObject({
      code: 0,
      stdout: "",
    });
  });
});
