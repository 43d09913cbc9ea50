// What goes wrong while the built command writes. Each mishap must leave the old file whole.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { text } from "node:stream/consumers";
import { expect, test } from "vitest";
import { inFolder } from "../../../test/transcript.js";

const NOBODY = 65534;

const built = (name) => fs.readFileSync(path.join(import.meta.dirname, "../../../dist", name));

const files = {
  "cuekit.cjs": built("bin.cjs"),
  "command.js": built("command.js"),
  "command.bytecode": built("command.bytecode"),
  // Root is bound by no permission. It is given up only here, since nobody else may be able to reach Node.
  "as-user.cjs": `if (process.getuid() === 0) process.setuid(${NOBODY});`,
  "app.cue": 'package app\n"new/small": "new", large: "new" * 1000000',
  "out/large": "old",
};

const writeTree = "render --tree --dest out";

/** Runs a copy of the command from a shell, as an ordinary user. */
async function cuekit(cwd, args, { before = "", node = "", onStart = (_child) => {} } = {}) {
  const owned = process.getuid() === 0 ? [".", ...Object.keys(files), "out"] : [];
  for (const name of owned) fs.chownSync(path.join(cwd, name), NOBODY, NOBODY);
  const script = `${before}\nexec "$0" ${node} -r ./as-user.cjs cuekit.cjs ${args}`;
  const child = spawn("sh", ["-c", script, process.execPath], { cwd });
  onStart(child);
  const [stderr, [status, signal]] = await Promise.all([text(child.stderr), once(child, "close")]);
  return { status: status ?? signal, stderr };
}

/** A module to preload, which lets half of the large file reach the disk and then runs `mishap`. */
function inMidWrite(mishap) {
  return `
    const fs = require("node:fs");
    const { writeFileSync } = fs;
    fs.writeFileSync = (file, content) => {
      if (content.length < 1000) return writeFileSync(file, content);
      writeFileSync(file, content.subarray(0, content.length / 2));
      ${mishap};
    };`;
}

function expectUntouched(cwd) {
  expect(fs.readdirSync(path.join(cwd, "out"))).toEqual(["large"]);
  expect(fs.readFileSync(path.join(cwd, "out/large"), "utf8")).toBe("old");
}

const onLinux = test.runIf(process.platform === "linux");

onLinux("a full disk", () =>
  inFolder({ ...files, "full.cjs": inMidWrite('writeFileSync("/dev/full", content)') }, async (cwd) => {
    const stderr = "cannot write out/large: no space left on device\n";
    expect(await cuekit(cwd, writeTree, { node: "-r ./full.cjs" })).toEqual({ status: 1, stderr });
    expectUntouched(cwd);
  }),
);

test("a limit on the size of files", () =>
  inFolder(files, async (cwd) => {
    const stderr = "cannot write out/large: file too large\n";
    expect(await cuekit(cwd, writeTree, { before: "ulimit -f 8" })).toEqual({ status: 1, stderr });
    expectUntouched(cwd);
  }));

test.each(["out", "out/large"])("a read-only %s", (name) =>
  inFolder(files, async (cwd) => {
    const result = await cuekit(cwd, "render -e large --dest out/large", { before: `chmod a-w ${name}` });
    fs.chmodSync(path.join(cwd, "out"), 0o755);
    expect(result).toEqual({ status: 1, stderr: "cannot write out/large: permission denied\n" });
    expectUntouched(cwd);
  }),
);

test("a read-only file is replaced if the request sets its mode", () =>
  inFolder(files, async (cwd) => {
    const result = await cuekit(cwd, "render -e 1 --dest out/large --file-mode 400", { before: "chmod 400 out/large" });
    expect(result).toEqual({ status: 0, stderr: "" });
    expect(fs.readFileSync(path.join(cwd, "out/large"), "utf8")).toBe("1\n");
  }));

test("a kill in mid-write, whose drafts the next run removes", () =>
  inFolder({ ...files, "kill.cjs": inMidWrite('process.kill(process.pid, "SIGKILL")') }, async (cwd) => {
    expect((await cuekit(cwd, writeTree, { node: "-r ./kill.cjs" })).status).toBe("SIGKILL");
    expect(fs.readFileSync(path.join(cwd, "out/large"), "utf8")).toBe("old");
    expect(fs.existsSync(path.join(cwd, "out/new/small"))).toBe(false);

    const { status, stderr } = await cuekit(cwd, writeTree);
    expect([status, stderr]).toEqual([0, expect.stringContaining("an earlier run was killed while it was writing")]);
    expect(fs.readdirSync(path.join(cwd, "out"), { recursive: true }).sort()).toEqual(["large", "new", "new/small"]);
  }));

test("a closed pipe", () =>
  inFolder(files, async (cwd) => {
    const result = await cuekit(cwd, "render -e large", { onStart: (child) => child.stdout.destroy() });
    expect(result).toEqual({ status: 1, stderr: "cannot write to standard output: the pipe is closed\n" });
  }));

onLinux("a full disk behind standard output", () =>
  inFolder(files, async (cwd) => {
    const stderr = "cannot write to standard output: no space left on device\n";
    expect(await cuekit(cwd, "render -e large > /dev/full")).toEqual({ status: 1, stderr });
  }),
);
