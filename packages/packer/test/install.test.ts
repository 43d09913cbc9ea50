import { execFileSync, spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { inFolder } from "../../../test/transcript.js";
import { installPlugin } from "../src/install/install.js";
import { offline } from "./support/hcl.js";
import { describeEachPacker } from "./support/packers.js";
import { app, outputOf, Project, runInstaller } from "./support/project.js";

/** Runs `work` beside a program that only tells its version, which stands in for Packers that cannot be had. */
function withVersion(version: string, work, files = {}) {
  return inFolder({ packer: `#!/bin/sh\necho 'Packer v${version}'\n`, ...files }, (cwd) => {
    fs.chmodSync(join(cwd, "packer"), 0o755);
    const install = (flags = [], env = {}) => runInstaller(flags, cwd, { PATH: cwd, HOME: cwd, ...env });
    const installed = () =>
      fs
        .readdirSync(cwd, { recursive: true, withFileTypes: true })
        .filter((entry) => entry.isFile() && entry.name.startsWith("packer-"))
        .map((entry) =>
          relative(cwd, join(entry.parentPath, entry.name)).replace(/_x5\.0_[a-z]+_[a-z\d]+/, "_x5.0_OS_ARCH"),
        )
        .sort();
    return work({ install, installed });
  });
}

const withChecksum = (path: string) => [path, `${path}_SHA256SUM`];

describe.skipIf(process.platform === "win32")("the installer", () => {
  test.each([
    ["1.6.6", [], {}, [".packer.d/plugins/packer-provisioner-cue-export"]],
    ["1.9.5", [], {}, withChecksum(".config/packer/plugins/packer-plugin-cue")],
    ["1.9.5", [], { PACKER_PLUGIN_PATH: "a:b", PACKER_CONFIG_DIR: "c" }, withChecksum("a/packer-plugin-cue")],
    [
      "1.11.0",
      [],
      { XDG_CONFIG_HOME: "x" },
      withChecksum("x/packer/plugins/cuekit.local/cuekit/cue/packer-plugin-cue_v1.0.0_x5.0_OS_ARCH"),
    ],
    [
      "1.16.0",
      ["--source", "github.com/Owner/cue", "--plugin-version", "0.3.1"],
      { PACKER_CONFIG_DIR: "c" },
      withChecksum("c/.packer.d/plugins/github.com/owner/cue/packer-plugin-cue_v0.3.1_x5.0_OS_ARCH"),
    ],
  ])("lays the plugin out for Packer %s, given %j and %j", (version, flags, env, expected) =>
    withVersion(version, ({ install, installed }) => {
      expect(install(flags, env)).toMatchObject({ status: 0, stderr: "" });
      expect(installed()).toEqual(expected);
    }),
  );

  test("writes a program that agrees with its name and its checksum", () =>
    withVersion("1.16.0", ({ install }) => {
      const [, path] = / as (.*)\n/.exec(install(["--plugin-version", "2.3.4"]).stdout);
      const description = JSON.parse(execFileSync(path, ["describe"], { encoding: "utf8" }));
      expect(description).toMatchObject({ provisioners: ["export"], datasources: ["export"] });
      expect(path).toContain(`_v${description.version}_${description.api_version}_`);
      const checksum = createHash("sha256").update(fs.readFileSync(path)).digest("hex");
      expect(fs.readFileSync(`${path}_SHA256SUM`, "utf8")).toBe(checksum);
      expect(spawnSync(path, { encoding: "utf8" })).toMatchObject({
        status: 1,
        stderr: "this is cuekit's plugin for Packer, and only Packer can run it\n",
      });
    }));

  test("removes its own earlier copies, and nobody else's", () => {
    const folder = ".packer.d/plugins/github.com/owner/cue";
    const theirs = `${folder}/packer-plugin-cue_v0.3.1`;
    const work = ({ install, installed }) => {
      install();
      for (const version of ["2.0.0", "1.5.0"])
        install(["--source=github.com/owner/cue", `--plugin-version=${version}`]);
      expect(installed()).toEqual([theirs, ...withChecksum(`${folder}/packer-plugin-cue_v1.5.0_x5.0_OS_ARCH`)]);
    };
    return withVersion("1.9.5", work, { [theirs]: "another plugin" });
  });

  test.each([
    ["1.9.5", ["--source", "../../cue"], "invalid source"],
    ["1.9.5", ["--source", "github.com/owner/packer-plugin-cue"], "want an address such as github.com/OWNER/cue"],
    ["1.9.5", ["--plugin-version", "v1"], "invalid plugin version"],
    ["1.9.5", ["--packer", "missing"], "name the program with --packer"],
    ["1.9.5", ["extra"], "takes no arguments"],
    ["1.5.6", [], "Packer 1.5 is too old"],
    ["?", [], "it printed no version"],
  ])("installs nothing for Packer %s, given %j", (version, flags, message) =>
    withVersion(version, ({ install, installed }) => {
      expect(install(flags)).toMatchObject({ status: 1, stderr: expect.stringContaining(message) });
      expect(installed()).toEqual([]);
    }),
  );
});

test("the installer refuses Windows", async () => {
  const installing = installPlugin({ bundle: "", platform: "win32", cwd: ".", env: {} });
  await expect(installing).rejects.toMatchObject({ code: "unsupported", message: expect.stringContaining("WSL") });
});

describeEachPacker([], ({ program }) => {
  test.each([{}, { PACKER_CONFIG_DIR: "config" }, { XDG_CONFIG_HOME: "xdg" }])(
    "finds the plugin in its own folder, given %j",
    (folders) =>
      inFolder({}, async (root) => {
        const settings = Object.entries(folders).map(([name, folder]) => [name, join(root, folder)]);
        const project = new Project(program, {
          env: { PACKER_PLUGIN_PATH: undefined, ...Object.fromEntries(settings) },
        });
        await outputOf(project.startOn("validate", offline({ ...app, expression: "secret", dest: "/x" })), 0);
      }),
  );
});
