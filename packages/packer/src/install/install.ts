import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { cueError } from "@cuekit/core/diagnostic/error.js";
import { LocalDisk } from "@cuekit/provision/local-disk.js";
import { signature, withLauncher } from "./launcher.js";
import {
  atLeast,
  type Environment,
  type PackerVersion,
  plainName,
  pluginFolder,
  pluginPath,
  singleComponentName,
} from "./layout.js";

export interface InstallOptions {
  /** The plugin's code: one script that needs nothing but Node. */
  readonly bundle: string;
  /** The Packer program to install for. */
  readonly packer?: string | undefined;
  readonly source?: string | undefined;
  readonly pluginVersion?: string | undefined;
  readonly cwd: string;
  readonly env: Environment;
  readonly platform?: string;
}

export interface Installation {
  readonly path: string;
  readonly packer: PackerVersion;
}

/** Above every release of the plugin that this one stands in for, so that `>=` constraints written for it hold. */
export const defaultPluginVersion = "1.0.0";
const checksumSuffix = "_SHA256SUM";

/** Puts the plugin where the installed Packer looks for it. */
export async function installPlugin(options: InstallOptions): Promise<Installation> {
  const { source, pluginVersion = defaultPluginVersion, platform = process.platform, cwd, env } = options;
  if (platform === "win32") {
    const hint = "run Packer and cuekit in WSL, or write the files with cuekit render and upload them";
    throw cueError(
      "unsupported",
      "Packer on Windows runs only .exe plugins, and this one is a script",
      undefined,
      hint,
    );
  }
  if (source !== undefined && !/^(\w[\w.-]*\/){2,}cue$/.test(source)) {
    throw cueError("usage", `invalid source ${JSON.stringify(source)}: want an address such as github.com/OWNER/cue`);
  }
  if (!/^(0|[1-9]\d*)(\.(0|[1-9]\d*)){2}$/.test(pluginVersion)) {
    throw cueError("usage", `invalid plugin version ${JSON.stringify(pluginVersion)}: want three numbers, as in 0.3.1`);
  }

  const packer = askVersion(options);
  const folder = resolve(cwd, pluginFolder(packer, env));
  // Packer folds the case of an address before it looks for the folder.
  const placement = { packer, source: source?.toLowerCase(), pluginVersion, platform, arch: process.arch };
  const path = join(folder, pluginPath(placement));
  const content = Buffer.from(withLauncher(options.bundle, pluginVersion, process.execPath));
  const checksum = Buffer.from(createHash("sha256").update(content).digest("hex"));
  await new LocalDisk(cwd).write([
    { path, content, mode: 0o755 },
    ...(atLeast(packer, 7) ? [{ path: path + checksumSuffix, content: checksum, mode: 0o644 }] : []),
  ]);
  removeSuperseded(folder, path);
  return { path, packer };
}

function askVersion({ packer = "packer", cwd, env }: InstallOptions): PackerVersion {
  const answer = spawnSync(packer, ["version"], { cwd, env: { ...env, CHECKPOINT_DISABLE: "1" }, encoding: "utf8" });
  const [, major, minor] = /^Packer v(\d+)\.(\d+)/m.exec(answer.stdout ?? "") ?? [];
  if (major === undefined) {
    const reason = answer.error?.message ?? (answer.stderr.trim() || "it printed no version");
    throw cueError("io", `cannot run "${packer} version": ${reason}`, undefined, "name the program with --packer");
  }
  const version = { major: Number(major), minor: Number(minor) };
  if (!atLeast(version, 6))
    throw cueError("usage", `Packer ${major}.${minor} is too old: the plugin needs 1.6 or later`);
  return version;
}

/** Removes copies of this plugin that would shadow the new one, or that were made for another generation of Packer. */
function removeSuperseded(folder: string, installed: string): void {
  const siblings = readdirSync(dirname(installed))
    .filter((name) => name.startsWith(`${plainName}_v`))
    .map((name) => join(dirname(installed), name));
  for (const path of [join(folder, singleComponentName), join(folder, plainName), ...siblings]) {
    if (path === installed || !isOurs(path)) continue;
    rmSync(path);
    rmSync(path + checksumSuffix, { force: true });
  }
}

function isOurs(path: string): boolean {
  try {
    return readFileSync(path).subarray(0, signature.length).toString() === signature;
  } catch {
    return false;
  }
}
