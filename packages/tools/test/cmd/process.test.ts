// What shows only in a process of its own, or on the disk.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { listCommands, runCommand } from "@cuekit/tools/cmd/index.js";
import { expect, test } from "vitest";
import { inFolder } from "../../../../test/transcript.js";

const bin = path.join(import.meta.dirname, "../../../../dist/bin.cjs");
const tool = (packages, body) => ({
  "a_tool.cue": `package a\n${packages.map((name) => `import "tool/${name}"\n`).join("")}${body}`,
});

test.each([
  ["ends when asked to", ""],
  ["does not", "trap '' TERM; "],
])("an interruption ends a program that %s", (_, trap) => {
  const files = tool(["exec"], `command: wait: exec.Run & {cmd: ["sh", "-c", "${trap}echo $$; exec sleep 600"]}`);
  return inFolder(files, async (cwd) => {
    const child = spawn(process.execPath, [bin, "cmd", "wait"], { cwd });
    const errors = text(child.stderr);
    const [pid] = await once(child.stdout, "data");
    child.kill("SIGINT");
    expect(await once(child, "exit")).toEqual([1, null]);
    expect(await errors).toBe("interrupted by SIGINT\n");
    expect(() => process.kill(Number(pid), 0)).toThrow("ESRCH");
  });
});

test("questions and programs share standard input, and none of it is lost", () => {
  const body = `command: talk: {
    first: cli.Ask & {prompt: "1?", response: string}
    quiet: exec.Run & {cmd: ["echo", first.response]}
    second: cli.Ask & {prompt: "2?", response: string, $after: quiet}
    rest: exec.Run & {cmd: ["sh", "-c", "echo \\(second.response); cat"]}
  }`;
  return inFolder(tool(["cli", "exec"], body), (cwd) => {
    const { stdout } = spawnSync(process.execPath, [bin, "cmd", "talk"], { cwd, input: "a\nb\nc\n", encoding: "utf8" });
    expect(stdout).toBe("1? a\n2? b\nc\n");
  });
});

test("files get their permissions, and a link is removed without its target", () => {
  const body = `command: make: {
    dir: file.MkdirTemp & {dir: ".", pattern: "a*z"}
    key: file.Create & {filename: "\\(dir.path)/key", contents: '\\xff', permissions: 0o600}
    link: file.Symlink & {filename: "link", target: dir.path, $after: key}
    read: file.Read & {filename: "link/key", $after: link}
    remove: file.RemoveAll & {path: "link", $after: read}
  }`;
  return inFolder(tool(["file"], body), async (cwd) => {
    const { dir, read, remove } = (await runCommand("make", [], { cwd })).decode();
    expect(dir.path).toMatch(/^\.\/a\d+z$/);
    expect([read.contents, remove.success]).toEqual([Uint8Array.of(255), true]);
    expect(fs.statSync(path.join(cwd, dir.path, "key")).mode & 0o777).toBe(0o600);
    expect(fs.existsSync(path.join(cwd, "link"))).toBe(false);
  });
});

test("a program can list the commands", () =>
  inFolder(tool([], '// Ship it\ncommand: ship: {$long: "To everyone."}'), async (cwd) => {
    expect(await listCommands([], { cwd })).toEqual([
      { name: "ship", usage: "ship", short: "Ship it", long: "To everyone." },
    ]);
  }));
