// Compares a step that renders the example service with the start of a bare Node. The argument is the number of runs.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";

const repository = fileURLToPath(new URL("..", import.meta.url));
const runs = Number(process.argv[2] ?? 200);
const temp = fs.mkdtempSync(path.join(os.tmpdir(), "cuekit-"));

function emptyFile(name) {
  fs.writeFileSync(path.join(temp, name), "");
  return path.join(temp, name);
}

const env = {
  GITHUB_WORKSPACE: repository,
  GITHUB_OUTPUT: emptyFile("output"),
  GITHUB_STEP_SUMMARY: emptyFile("summary"),
  INPUT_DIR: "examples/service",
  INPUT_EXPRESSION: "service",
  INPUT_SERIALIZE: "yaml",
};
const programs = [emptyFile("bare.cjs"), path.join(repository, "packages/action/bundle/index.cjs")];
const times = programs.map(() => []);

// In turns, so that other work on the machine slows both alike.
for (let run = 0; run < runs; run++) {
  for (const [index, program] of programs.entries()) {
    const start = performance.now();
    execFileSync(process.execPath, [program], { env });
    times[index].push(performance.now() - start);
  }
}
fs.rmSync(temp, { recursive: true });

const [bare, action] = times.map((each) => each.toSorted((a, b) => a - b)[Math.floor(runs / 2)]);
const figures = `bare ${bare.toFixed(1)} ms, Action ${action.toFixed(1)} ms, ratio ${(action / bare).toFixed(2)}`;
console.log(`Node ${process.version}, median of ${runs}: ${figures}`);
