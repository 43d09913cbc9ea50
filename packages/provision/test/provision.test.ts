import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { inFolder } from "../../../test/transcript.js";
import { provision } from "../src/index.js";

const modeOf = (file) => fs.statSync(file).mode & 0o7777;

/** Runs `work` with a function that renders the CUE as the tree `out`, and one that gives absolute paths. */
function withTree(cue, work) {
  return inFolder({ "app.cue": `package app\n${cue}`, "outside/kept": "old" }, (cwd) =>
    work(
      (request = {}) => provision({ cwd, dest: "out", tree: true, ...request }),
      (name) => path.join(cwd, name),
    ),
  );
}

test("reports which files change, and leaves the others untouched", () =>
  withTree('a: string, b: "b"', async (write, at) => {
    await write({ values: { a: "1" } });
    const before = fs.statSync(at("out/b"), { bigint: true });
    const files = [
      { path: "out/a", changed: true },
      { path: "out/b", changed: false },
    ];
    expect(await write({ values: { a: "2" }, check: true })).toEqual({ files, warnings: [] });
    expect(fs.readFileSync(at("out/a"), "utf8")).toBe("1");
    expect(await write({ values: { a: "2" } })).toEqual({ files, warnings: [] });
    expect(fs.readFileSync(at("out/a"), "utf8")).toBe("2");
    expect(fs.statSync(at("out/b"), { bigint: true })).toMatchObject({ ino: before.ino, ctimeNs: before.ctimeNs });
  }));

test("writes a string and bytes exactly", () =>
  withTree(String.raw`text: "a\r\nb", blob: '\x00\xff'`, async (write, at) => {
    await write();
    expect(fs.readFileSync(at("out/text"), "utf8")).toBe("a\r\nb");
    expect([...fs.readFileSync(at("out/blob"))]).toEqual([0, 255]);
  }));

test("warns of what a format cannot hold", () =>
  withTree('"a.toml": b: null', async (write) => {
    expect((await write()).warnings).toMatchObject([{ path: ['"a.toml"', "b"] }]);
  }));

describe("modes", () => {
  test("are exact whatever the umask, and @file overrides the request's", () =>
    withTree('a: "", b: "" @file(mode=0o600), c: "" @file(mode="0755"), d: "" @file(mode=400)', async (write, at) => {
      await write({ fileMode: "0666" });
      expect(["a", "b", "c", "d"].map((name) => modeOf(at(`out/${name}`)))).toEqual([0o666, 0o600, 0o755, 0o400]);
    }));

  test("are a change by themselves, and are kept if none is given", () =>
    withTree("a: string", async (write, at) => {
      await write({ values: { a: "1" }, fileMode: "644" });
      expect((await write({ values: { a: "1" }, fileMode: "640" })).files[0].changed).toBe(true);
      await write({ values: { a: "2" } });
      expect(modeOf(at("out/a"))).toBe(0o640);
    }));

  test("come without an owner on the local disk", () =>
    withTree('a: "" @file(owner=daemon)', (write) => expect(write()).rejects.toThrow("an owner or group")));
});

describe("a link in a tree", () => {
  test.each([
    ["to a folder outside", "sub", "../outside", "sub/kept"],
    ["to a folder outside, above new folders", "sub", "../outside", "sub/new/file"],
    ["to a file outside", "file", "../outside/kept", "file"],
    ["to nothing outside", "file", "../outside/new", "file"],
    ["to a folder whose name starts with the destination's", "sub", "../out2", "sub/file"],
  ])("%s is refused before anything is written", (_, link, target, key) =>
    withTree(`first: "new", "${key}": "new"`, async (write, at) => {
      fs.mkdirSync(at("out"));
      fs.symlinkSync(target, at(`out/${link}`));
      await expect(write()).rejects.toThrow(`out/${key} leads outside the destination, through a link`);
      expect([fs.readdirSync(at("out")), fs.readdirSync(at("outside"))]).toEqual([[link], ["kept"]]);
      expect(fs.readFileSync(at("outside/kept"), "utf8")).toBe("old");
    }),
  );

  test("is followed within the tree, and the destination may be one", () =>
    withTree('link: "new"', async (write, at) => {
      fs.symlinkSync("outside", at("out"));
      fs.symlinkSync("kept", at("outside/link"));
      await write();
      expect(fs.readFileSync(at("outside/kept"), "utf8")).toBe("new");
      expect(fs.readlinkSync(at("outside/link"))).toBe("kept");
    }));

  test("may not make two paths one file", () =>
    withTree('kept: "1", link: "2"', async (write, at) => {
      fs.symlinkSync("kept", at("outside/link"));
      await expect(write({ dest: "outside" })).rejects.toThrow("outside/kept and outside/link are one file");
    }));

  test.each(["loop", "missing/../loop"])("that leads back to itself by %s is an error", (target) =>
    withTree('loop: ""', async (write, at) => {
      fs.symlinkSync(target, at("outside/loop"));
      await expect(write({ dest: "outside" })).rejects.toThrow("cannot write outside/loop: too many symbolic links");
    }),
  );

  test("that is hard does not carry the write outside", () =>
    withTree('file: "new"', async (write, at) => {
      fs.mkdirSync(at("out"));
      fs.linkSync(at("outside/kept"), at("out/file"));
      await write();
      expect(fs.readFileSync(at("outside/kept"), "utf8")).toBe("old");
    }));
});
