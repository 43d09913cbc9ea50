#!/usr/bin/env node
// Runs generated programs through `cue` and the built cuekit, and prints each disagreement at its smallest.
//   node test/differential/main.mjs [--from SEED] [--count N] [--no-shrink] [--known FILE]
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Readable, Writable } from "node:stream";
import { parseArgs } from "node:util";
import { run } from "cuekit/cli";
import { generate } from "./generate.mjs";
import { print, shrink } from "./program.mjs";

const { values: options } = parseArgs({
  options: {
    from: { type: "string" },
    count: { type: "string" },
    "no-shrink": { type: "boolean" },
    known: { type: "string" },
  },
});
const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "differential-"));
const env = { PATH: process.env.PATH, HOME: cwd, CUE_REGISTRY: "none" };
const args = ["export", "in.cue"];

/** The output, null for an error, or undefined where `cue` itself breaks down. */
function askCue() {
  return new Promise((resolve, reject) => {
    execFile("cue", args, { cwd, env, timeout: 5000 }, (error, stdout) => {
      if (error?.code === "ENOENT") reject(new Error("cue is not on the PATH"));
      resolve(error === null ? stdout : error.code === 1 ? null : undefined);
    });
  });
}

async function askCuekit() {
  const output = { stdout: "", stderr: "" };
  const into = (name) => new Writable({ write: (chunk, _, done) => done(null, (output[name] += chunk)) });
  const status = await run(args, {
    cwd,
    env,
    stdin: Readable.from([]),
    stdout: into("stdout"),
    stderr: into("stderr"),
  });
  return status === 0 ? output.stdout : /internal error/.test(output.stderr) ? "crash" : null;
}

const sorted = (_, value) => (value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort()) : value);
const canonical = (json) => JSON.stringify(JSON.parse(json), sorted);

async function compare(tree) {
  fs.writeFileSync(path.join(cwd, "in.cue"), print(tree));
  const [theirs, ours] = await Promise.all([askCue(), askCuekit()]);
  let verdict;
  if (ours === "crash") verdict = "crash";
  else if (theirs === undefined) verdict = "no answer";
  else if (theirs === ours) verdict = theirs === null ? "same error" : "same value";
  else if (theirs === null || ours === null) verdict = ours === null ? "rejected" : "accepted";
  else verdict = canonical(theirs) === canonical(ours) ? "other order" : "other value";
  return { verdict, theirs, ours };
}

const agreements = ["same value", "same error", "no answer"];
const knownLines = options.known ? fs.readFileSync(options.known, "utf8").split("\n") : [];
const known = new Set(knownLines.map((line) => line.split("  #")[0]));
const tally = {};
const from = Number(options.from ?? 0);
for (let seed = from; seed < from + Number(options.count ?? 200); seed++) {
  const tree = generate(seed);
  const { verdict } = await compare(tree);
  tally[verdict] = (tally[verdict] ?? 0) + 1;
  if (agreements.includes(verdict) || known.has(`${seed} ${verdict}`)) continue;
  process.exitCode = 1;
  console.log(`${seed} ${verdict}`);
  if (options["no-shrink"]) continue;
  const smallest = await shrink(tree, async (variant) => (await compare(variant)).verdict === verdict);
  const { theirs, ours } = await compare(smallest);
  const oneLine = (text) => text?.replace(/\s|"/g, "") ?? "error";
  console.log(
    `${print(smallest).trim().replaceAll("\n", ", ")}\n  cue:    ${oneLine(theirs)}\n  cuekit: ${oneLine(ours)}`,
  );
}
console.log(
  Object.entries(tally)
    .map(([verdict, count]) => `${verdict}: ${count}`)
    .join(", "),
);
fs.rmSync(cwd, { recursive: true });
