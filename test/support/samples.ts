// The code samples of the pages in docs/.
import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";

const repository = path.join(import.meta.dirname, "../..");

export function samplesOf(page, language) {
  const blocks = fs.readFileSync(path.join(repository, `docs/${page}.md`), "utf8").matchAll(/^```(\w+)\n(.*?)^```$/gms);
  return [...blocks].flatMap(([, name, text]) => (name === language ? [text] : []));
}

/** Runs a module in a folder, with the built package installed there, and gives what it prints. */
export async function runSample(program, cwd, env = {}) {
  fs.mkdirSync(path.join(cwd, "node_modules"));
  fs.symlinkSync(repository, path.join(cwd, "node_modules/cuekit"));
  const args = ["--input-type=module", "--eval", program];
  return (await promisify(execFile)(process.execPath, args, { cwd, env: { CUE_REGISTRY: "none", ...env } })).stdout;
}
