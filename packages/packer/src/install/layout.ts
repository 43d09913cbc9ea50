// Where each version of Packer looks for a plugin, and under what name.
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";

export type Environment = Readonly<Record<string, string | undefined>>;

export interface PackerVersion {
  readonly major: number;
  readonly minor: number;
}

export interface Placement {
  readonly packer: PackerVersion;
  /** The address that a `required_plugins` block names, such as `github.com/OWNER/cue`. */
  readonly source: string | undefined;
  readonly pluginVersion: string;
  readonly platform: string;
  readonly arch: string;
}

export const apiVersion = "x5.0";
/** Packer 1.6 starts a plugin of this name with no arguments, which is how the plugin knows its version. */
export const singleComponentName = "packer-provisioner-cue-export";
export const plainName = "packer-plugin-cue";

/** From 1.11 every plugin needs an address. Nothing is ever fetched from this one. */
const localSource = "cuekit.local/cuekit/cue";
const goNames: Readonly<Record<string, string>> = {
  x64: "amd64",
  ia32: "386",
  ppc64: "ppc64le",
  sunos: "solaris",
};

export function atLeast({ major, minor }: PackerVersion, wantedMinor: number): boolean {
  return major > 1 || (major === 1 && minor >= wantedMinor);
}

export function pluginFolder(packer: PackerVersion, env: Environment): string {
  const first = env.PACKER_PLUGIN_PATH?.split(delimiter).find((entry) => entry !== "");
  return first ?? join(configFolder(packer, env), "plugins");
}

function configFolder(packer: PackerVersion, env: Environment): string {
  if (env.PACKER_CONFIG_DIR) return join(env.PACKER_CONFIG_DIR, ".packer.d");
  const home = env.HOME || homedir();
  const traditional = join(home, ".packer.d");
  if (!atLeast(packer, 7) || existsSync(traditional)) return traditional;
  return join(env.XDG_CONFIG_HOME || join(home, ".config"), "packer");
}

/** The plugin's path within the plugin folder. */
export function pluginPath({ packer, source, pluginVersion, platform, arch }: Placement): string {
  if (!atLeast(packer, 7)) return singleComponentName;
  if (source === undefined && !atLeast(packer, 11)) return plainName;
  const system = [platform, arch].map((name) => goNames[name] ?? name).join("_");
  return join(source ?? localSource, `${plainName}_v${pluginVersion}_${apiVersion}_${system}`);
}
