// What every command shares: help, the version, and the standard streams.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { cuekit, inFolder } from "../../../test/transcript.js";
import { commonFlags } from "../src/command.js";
import { commands } from "../src/commands/index.js";
import { parseFlags } from "../src/flags.js";

const repository = path.join(import.meta.dirname, "../../..");
const printed = async (...args) => (await cuekit(args, { cwd: repository })).stdout;

function leaves(group, prefix = []) {
  return Object.entries(group).flatMap(([name, entry]) =>
    entry.commands ? leaves(entry.commands, [...prefix, name]) : [{ words: [...prefix, name], entry }],
  );
}

test("the version is that of the package", async () => {
  const { version } = JSON.parse(fs.readFileSync(path.join(repository, "package.json"), "utf8"));
  expect(await printed("--version")).toBe(`cuekit ${version}\nCUE language v0.17.1\n`);
});

test.each(leaves(commands))(
  "the help of $words has every flag, and examples that use only those",
  async ({ words, entry }) => {
    const { flags, examples } = (await entry.load()).default;
    const help = await printed(...words, "--help");
    expect(await printed(...words.slice(0, -1), "--help")).toContain(entry.summary);
    for (const name of Object.keys(flags)) expect(help).toContain(`--${name} `);
    expect(examples).not.toEqual([]);
    for (const example of examples) {
      expect(help).toContain(example);
      const line = example
        .slice(example.indexOf("cuekit "))
        .replace(/'[^']*'/g, "quoted")
        .split(" | ")[0];
      expect(() => parseFlags(line.split(" "), { ...flags, ...commonFlags, ...flags }), example).not.toThrow();
    }
  },
);

function start(args, cwd, stdout, nodeFlags = []) {
  const child = spawn(process.execPath, [...nodeFlags, path.join(repository, "dist/bin.cjs"), ...args], {
    cwd,
    stdio: ["ignore", stdout, "pipe"],
  });
  const ended = Promise.all([once(child, "close"), text(child.stderr)]);
  return { child, ended: ended.then(([[status], stderr]) => ({ status, stderr })) };
}

const large = { "a.cue": 'a:   "x" * 1000000\n', "a.json": JSON.stringify("x".repeat(1e6)) };

test.each(["export a.cue", "import -o - a.json", "fmt --diff a.cue", "--help"])(
  "%s ends quietly on a closed pipe",
  (line) =>
    inFolder(large, async (cwd) => {
      const { child, ended } = start(line.split(" "), cwd, "pipe");
      child.stdout.destroy();
      expect(await ended).toEqual({ status: 1, stderr: "" });
    }),
);

test("all of a large result goes through a pipe that never waits", () =>
  // Node makes its standard output such a pipe once that is touched.
  inFolder({ "a.cue": '[for n in [1, 2, 3] {"\\(n)" * 2000000}]', "touch.cjs": "process.stdout" }, async (cwd) => {
    const { child, ended } = start(["export", "a.cue"], cwd, "pipe", ["--require", "./touch.cjs"]);
    expect(JSON.parse(await text(child.stdout))).toEqual(["1", "2", "3"].map((digit) => digit.repeat(2e6)));
    expect(await ended).toEqual({ status: 0, stderr: "" });
  }));

test.runIf(fs.existsSync("/dev/full"))("a full disk behind standard output gets a message", () =>
  inFolder(large, async (cwd) => {
    const full = fs.openSync("/dev/full", "w");
    const { ended } = start(["export", "a.cue"], cwd, full);
    fs.closeSync(full);
    expect(await ended).toEqual({ status: 1, stderr: expect.stringMatching(/^.*no space left on device.*\n$/) });
  }),
);

test.each([
  [["fmt"], { "a.cue": "a:   1" }, "a: 1\n"],
  [["import", "-f"], { "a.cue": "", "a.json": '{"a": 1}' }, "a: 1\n"],
])("%s keeps the mode of the file that it replaces", (args, files, content) =>
  inFolder(files, async (cwd) => {
    const file = path.join(cwd, "a.cue");
    fs.chmodSync(file, 0o640);
    await cuekit(args, { cwd });
    expect([fs.readFileSync(file, "utf8"), fs.statSync(file).mode & 0o777]).toEqual([content, 0o640]);
  }),
);
