import fs from "node:fs";
import path from "node:path";
import { compile } from "@cuekit/core/index.js";
import { format } from "@cuekit/tools/fmt/index.js";
import { trimFiles } from "@cuekit/tools/trim/index.js";
import { expect, test } from "vitest";
import { generate } from "../../../test/differential/generate.mjs";
import { print } from "../../../test/differential/program.mjs";
import { cuekit, inFolder } from "../../../test/transcript.js";

const PROGRAMS = 150;

test("generated programs export what they did", () =>
  inFolder({}, (cwd) => {
    let trimmed = 0;
    for (let seed = 0; seed < PROGRAMS; seed++) {
      const program = print(generate(seed));
      const value = compile(program);
      if (value.diagnostics({ concrete: true }).length > 0) continue;
      // Repeating a part of the result gives every program something to lose.
      const text = `${program}\nout: ${JSON.stringify(value.lookup("out").decode())}\n`;
      const before = compile(text);
      if (before.diagnostics({ concrete: true }).length > 0) continue;
      fs.writeFileSync(path.join(cwd, "a.cue"), text);
      const [{ after }] = trimFiles(["a.cue"], { cwd });
      expect(compile(after).decode(), `seed ${seed}`).toEqual(before.decode());
      if (after !== format(text)) trimmed++;
    }
    expect(trimmed).toBeGreaterThan(PROGRAMS / 10);
  }));

test("a file keeps its mode", () =>
  inFolder({ "a.cue": "a: int\na: 1\n" }, async (cwd) => {
    const file = path.join(cwd, "a.cue");
    fs.chmodSync(file, 0o640);
    await cuekit(["trim", "a.cue"], { cwd });
    expect([fs.readFileSync(file, "utf8"), fs.statSync(file).mode & 0o777]).toEqual(["a: 1\n", 0o640]);
    expect(fs.readdirSync(cwd)).toEqual(["a.cue"]);
  }));
