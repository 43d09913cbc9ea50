// The samples of the pages on the command. A sample that starts with a comment such as `// app.cue` is that file.
// UPDATE=1 writes what the commands print into the pages.
import fs from "node:fs";
import path from "node:path";
import { limits } from "@cuekit/core/diagnostic/limits.js";
import { expect, test } from "vitest";
import { runSample, samplesOf } from "../../../test/support/samples.js";
import { inFolder, replay } from "../../../test/transcript.js";

const pathOf = (page) => path.join(import.meta.dirname, `../../../docs/${page}.md`);

function filesOf(page) {
  const named = [...samplesOf(page, "cue"), ...samplesOf(page, "yaml")].map((text) => [
    /^(?:\/\/|#) (\S+)\n/.exec(text)[1],
    text,
  ]);
  return Object.fromEntries(named);
}

test.each(["cli", "limits", "modules"])("the commands print what the page %s says", async (page) => {
  const files = Object.entries(filesOf(page)).map(([name, text]) => `-- ${name} --\n${text}`);
  const before = fs.readFileSync(pathOf(page), "utf8");
  let after = before;
  for (const transcript of samplesOf(page, "console")) {
    const replayed = await replay(transcript + files.join(""));
    after = after.replace(transcript, () => replayed.slice(0, -files.join("").length));
  }
  if (process.env.UPDATE) fs.writeFileSync(pathOf(page), after);
  else expect(after).toBe(before);
});

test("the program prints its comments", () =>
  inFolder(filesOf("cli"), async (cwd) => {
    const [program] = samplesOf("cli", "js");
    expect(await runSample(program, cwd)).toBe(program.match(/(?<=; \/\/ ).*\n/g).join(""));
  }));

test("the table of limits has each with its default", () => {
  const rows = fs.readFileSync(pathOf("limits"), "utf8").matchAll(/^\| `(\w+)` \| ([\d,]+)( MiB)? \|/gm);
  const stated = [...rows].map(([, name, number, unit]) => [name, number.replaceAll(",", "") * (unit ? 2 ** 20 : 1)]);
  expect(Object.fromEntries(stated)).toEqual(limits);
});
