import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { replay } from "./transcript.js";

const folder = path.join(import.meta.dirname, "cases");

for (const name of fs.readdirSync(folder, { recursive: true }).filter((each) => each.endsWith(".txtar"))) {
  test(name, async () => {
    const file = path.join(folder, name);
    const recorded = fs.readFileSync(file, "utf8");
    const replayed = await replay(recorded);
    if (process.env.UPDATE) fs.writeFileSync(file, replayed);
    else expect(replayed).toBe(recorded);
  });
}
