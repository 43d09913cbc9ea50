import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Readable, Writable } from "node:stream";
import { run } from "@cuekit/cli/index.js";

/** Runs a command line in this process. */
export async function cuekit(args, { cwd, env = {}, stdin = "" }) {
  const chunks = { stdout: [], stderr: [] };
  const into = (name) => new Writable({ write: (chunk, _, done) => done(null, chunks[name].push(chunk)) });
  const io = { cwd, env: { CUE_REGISTRY: "none", ...env }, stdin: Readable.from([Buffer.from(stdin)]) };
  const status = await run(args, { ...io, stdout: into("stdout"), stderr: into("stderr") });
  return { status, stdout: Buffer.concat(chunks.stdout).toString(), stderr: Buffer.concat(chunks.stderr).toString() };
}

/** Runs `work` in a new folder that holds the files, and removes it afterwards. */
export async function inFolder(files, work) {
  const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "cuekit-")));
  try {
    for (const [name, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
      fs.writeFileSync(path.join(root, name), content);
    }
    return await work(root);
  } finally {
    fs.rmSync(root, { recursive: true, force: true });
  }
}

function splitWords(line) {
  const words = line.match(/(?:[^\s'"]|'[^']*'|"[^"]*")+/g) ?? [];
  return words.map((word) => word.replace(/'([^']*)'|"([^"]*)"/g, "$1$2"));
}

async function runLine(line, place) {
  const words = splitWords(line);
  const env = { PATH: process.env.PATH };
  while (/^[A-Z_]+=/.test(words[0])) {
    const [, name, value] = /^(\w+)=(.*)$/.exec(words.shift());
    env[name] = value.replaceAll("$WORK", place.root);
  }
  const read = (name) => fs.readFileSync(path.join(place.cwd, name));
  const stdin = words.at(-2) === "<" ? read(words.splice(-2)[1]) : "";
  const [program, ...args] = words;
  if (program === "cuekit") return cuekit(args, { cwd: place.cwd, env, stdin });
  if (program === "cd") place.cwd = path.join(place.cwd, args[0]);
  else if (program !== "cat") throw new Error(`unknown command in a transcript: ${line}`);
  return { status: 0, stdout: program === "cat" ? read(args[0]).toString() : "", stderr: "" };
}

function askOracle(line, { cwd }) {
  const env = { ...process.env, CUE_REGISTRY: "none" };
  return spawnSync("sh", ["-c", line.replace(/\bcuekit\b/, process.env.ORACLE)], { cwd, env, encoding: "utf8" });
}

/** The text of a case, with what its commands print now in place of what they printed before. */
export function replay(text) {
  const [transcript, ...sections] = text.split(/^-- (.+) --\n/m);
  const files = Object.fromEntries(sections.flatMap((name, index) => (index % 2 ? [] : [[name, sections[index + 1]]])));
  const [introduction, ...steps] = transcript.split(/^\$ /m);
  if (steps.length === 0) throw new Error("a case needs a command");
  return inFolder(files, async (root) => {
    const place = { root, cwd: root };
    let result = introduction;
    for (const [line] of steps.map((step) => step.split("\n"))) {
      const official = process.env.ORACLE && line.includes("cuekit") ? askOracle(line, place) : undefined;
      const { status, stdout, stderr } = {
        ...(await runLine(line, place)),
        ...(official && { status: official.status, stdout: official.stdout }),
      };
      const output = [status === 0 ? "" : `? ${status}`, stdout, stderr]
        .filter(Boolean)
        .map((part) => (part.endsWith("\n") ? part : `${part}\n`));
      result += `$ ${line}\n${output.join("").replaceAll(root, "$WORK")}`;
    }
    return result + text.slice(transcript.length);
  });
}
