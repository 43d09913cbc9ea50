// Asks both evaluators. An answer is the exported JSON, or null for an error.
import { execFile } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Readable, Writable } from "node:stream";
import { run } from "cuekit/cli";

const cwd = fs.mkdtempSync(path.join(os.tmpdir(), "differential-"));
// The programs are tiny, so one that takes more steps than this has no end.
const limits = "work=100000";
const env = { CUEKIT_LIMITS: limits, PATH: process.env.PATH, HOME: cwd, CUE_REGISTRY: "none", GOMAXPROCS: "1" };
process.on("exit", () => fs.rmSync(cwd, { recursive: true }));

/** A line `-- more.cue --` starts a second file. */
function layOut(program, index) {
  const [first, second = ""] = program.split("-- more.cue --\n");
  const inPackage = (text) => (text.startsWith("package") ? text : `package p\n${text}`);
  fs.mkdirSync(path.join(cwd, `p${index}`), { recursive: true });
  fs.writeFileSync(path.join(cwd, `p${index}/in.cue`), inPackage(first));
  fs.writeFileSync(path.join(cwd, `p${index}/more.cue`), inPackage(second));
  return `./p${index}`;
}

async function askCuekit(folder) {
  const [stdout, stderr] = [[], []];
  const into = (chunks) => new Writable({ write: (chunk, _, done) => done(null, chunks.push(chunk)) });
  const io = { cwd, env, stdin: Readable.from([]), stdout: into(stdout), stderr: into(stderr) };
  const status = await run(["export", folder], io);
  return status === 0 ? stdout.join("") : /internal error/.test(stderr.join("")) ? "crash" : null;
}

/** One process answers for many packages, unless one of them fails. Undefined is where `cue` itself breaks down. */
async function askCue(folders) {
  if (folders.length === 0) return [];
  const { error, stdout } = await new Promise((resolve) => {
    // On some cycles `cue` runs until its stack is full.
    const options = { cwd, env, timeout: 600 + 20 * folders.length, maxBuffer: 1 << 28 };
    execFile("cue", ["export", ...folders], options, (error, stdout) => resolve({ error, stdout }));
  });
  if (error?.code === "ENOENT") throw new Error("cue is not on the PATH");
  if (folders.length === 1) return [error === null ? stdout : error.code === 1 ? null : undefined];
  if (error === null) return stdout.match(/^\{(\}|.*?\n\})\n/gms);
  const answers = [];
  for (const folder of folders) answers.push(...(await askCue([folder])));
  return answers;
}

/** `isWorthAsking` sees cuekit's answer, and can spare `cue` the question. */
export async function askBoth(programs, isWorthAsking = () => true) {
  const pairs = [];
  for (const [index, program] of programs.entries()) {
    const folder = layOut(program, index);
    pairs.push({ folder, ours: await askCuekit(folder) });
  }
  const asked = pairs.filter(({ ours }) => isWorthAsking(ours));
  const likelyErrors = asked.filter(({ ours }) => ours === null);
  for (const batch of [asked.filter(({ ours }) => ours !== null), ...likelyErrors.map((pair) => [pair])]) {
    const answers = await askCue(batch.map(({ folder }) => folder));
    for (const [index, pair] of batch.entries()) pair.theirs = answers[index];
  }
  return pairs;
}
