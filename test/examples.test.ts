// The pages of the libraries, against their examples. UPDATE=1 writes what the commands print into the pages.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { inFolder } from "./transcript.js";

const repository = path.join(import.meta.dirname, "..");
const pageOf = (name) => path.join(repository, "docs", `${name}.md`);
const blocksOf = (page) => [...fs.readFileSync(pageOf(page), "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms)];

/** Runs `work` in a copy of an example, with cuekit and commander installed. It is given a shell. */
function inExample(name, work) {
  return inFolder({ "node_modules/.bin/.keep": "" }, (cwd) => {
    fs.cpSync(path.join(repository, "examples", name), cwd, { recursive: true });
    const links = { cuekit: ".", commander: "node_modules/commander", ".bin/cuekit": "dist/bin.cjs" };
    for (const [link, target] of Object.entries(links)) {
      fs.symlinkSync(path.join(repository, target), path.join(cwd, "node_modules", link));
    }
    const PATH = [path.join(cwd, "node_modules/.bin"), process.env.PATH].join(path.delimiter);
    return work((line, input) => {
      const options = { cwd, input, env: { PATH, CUE_REGISTRY: "none" }, encoding: "utf8" };
      const { status, stdout, stderr } = spawnSync("sh", ["-c", line], options);
      return `${status === 0 ? "" : `? ${status}\n`}${stdout}${stderr}`.replaceAll(cwd, "$PWD");
    });
  });
}

const pages = ["commander", "config", "executable", "otel", "required-fields", "toposort", "trim", "workflows"];

describe.each(pages)("%s", (name) => {
  const example = name === "workflows" ? "workflow" : name;

  test("the code on the page is the example's", () => {
    const folder = path.join(repository, "examples", example);
    const files = fs.readdirSync(folder).map((file) => fs.readFileSync(path.join(folder, file), "utf8"));
    const samples = blocksOf(name).filter(([, language]) => language !== "console");
    expect(samples).not.toEqual([]);
    for (const [, , text] of samples) expect(files).toContain(text);
  });

  test("the commands print what the page says", () =>
    inExample(example, (shell) => {
      const page = fs.readFileSync(pageOf(name), "utf8");
      const replay = (block) =>
        block
          .match(/^\$ .*\n/gm)
          .map((line) => line + shell(line.slice(2)))
          .join("");
      const replayed = page.replace(/(?<=^```console\n).*?(?=^```$)/gms, replay);
      if (process.env.UPDATE) fs.writeFileSync(pageOf(name), replayed);
      else expect(replayed).toBe(page);
    }));
});

test.each(blocksOf("library").map(([, , text]) => text))("sample %# of the library prints its comments", (text) =>
  inExample("service", (shell) => {
    const comments = text.match(/(?<=^\/\/ |; \/\/ ).*\n/gm).join("");
    expect(shell("node --input-type=module", text)).toBe(comments);
  }),
);
