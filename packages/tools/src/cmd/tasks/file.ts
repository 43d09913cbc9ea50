import { randomInt } from "node:crypto";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { compareStrings, decodeUtf8 } from "@cuekit/core/data/text.js";
import { hasWildcard, nameMatcher } from "@cuekit/core/load/glob.js";
import { systemReason } from "@cuekit/core/load/node-host.js";
import type { Environment, Tool } from "./environment.js";
import { type Content, inputs } from "./fields.js";

export const read: Tool = async ({ value, signal }, environment) => {
  const { filename } = inputs<{ filename: string }>(value, "filename");
  const bytes = await naming(`open ${filename}`, fs.readFile(environment.resolve(filename), { signal }));
  return { contents: value.lookup(["contents"]).kinds.includes("bytes") ? new Uint8Array(bytes) : decodeUtf8(bytes) };
};

export const create: Tool = writing("w");
export const append: Tool = writing("a");

function writing(flag: string): Tool {
  type Inputs = { filename: string; contents: Content; permissions: number };
  return async ({ value }, environment) => {
    const { filename, contents, permissions: mode } = inputs<Inputs>(value, "filename", "contents", "permissions");
    await naming(`open ${filename}`, fs.writeFile(environment.resolve(filename), contents, { flag, mode }));
    return undefined;
  };
}

export const symlink: Tool = async ({ value }, environment) => {
  const { filename, target } = inputs<{ filename: string; target: string }>(value, "filename", "target");
  await naming(`symlink ${target} ${filename}`, fs.symlink(target, environment.resolve(filename)));
  return undefined;
};

export const mkdir: Tool = async ({ value }, environment) => {
  type Inputs = { path: string; createParents: boolean; permissions: number };
  const given = inputs<Inputs>(value, "path", "createParents", "permissions");
  const folder = environment.resolve(given.path);
  const made = fs.mkdir(folder, { recursive: given.createParents, mode: given.permissions }).catch(async (error) => {
    if (!(await fs.stat(folder).catch(() => undefined))?.isDirectory()) throw error;
  });
  await naming(`mkdir ${given.path}`, made);
  return undefined;
};

export const mkdirTemp: Tool = async ({ value }, environment) => {
  const { dir, pattern } = inputs<{ dir: string; pattern: string }>(value, "dir", "pattern");
  if (pattern.includes("/") || pattern.includes(path.sep))
    throw new Error(`the pattern ${pattern} has a path separator`);
  const parent = dir || environment.io.env.TMPDIR || os.tmpdir();
  const name = pattern.replace(/\*(?=[^*]*$)|$/, String(randomInt(2 ** 47)));
  const folder = parent.endsWith(path.sep) ? parent + name : parent + path.sep + name;
  await naming(`mkdir ${folder}`, fs.mkdir(environment.resolve(folder), { mode: 0o700 }));
  return { path: folder };
};

export const removeAll: Tool = async ({ value }, environment) => {
  const { path: name } = inputs<{ path: string }>(value, "path");
  if (/^\.\.?$/.test(path.basename(name))) throw new Error(`remove ${name}: invalid argument`);
  const success = await exists(name, environment);
  if (success) await naming(`remove ${name}`, fs.rm(environment.resolve(name), { recursive: true, force: true }));
  return { success };
};

export const glob: Tool = async ({ value }, environment) => ({
  files: await expand(inputs<{ glob: string }>(value, "glob").glob, environment),
});

/** Unlike those of `@embed`, these patterns match folders and names with a leading dot. */
async function expand(pattern: string, environment: Environment): Promise<string[]> {
  if (!hasWildcard(pattern)) return (await exists(pattern, environment)) ? [pattern] : [];
  const cut = pattern.lastIndexOf("/");
  const matches = nameMatcher(pattern.slice(cut + 1), pattern);
  const folders = await expand(cut < 0 ? "." : pattern.slice(0, cut) || "/", environment);
  const found = folders.map(async (folder) => {
    const names = await fs.readdir(environment.resolve(folder)).catch((): string[] => []);
    return names
      .filter(matches)
      .sort(compareStrings)
      .map((name) => path.posix.join(folder, name));
  });
  return (await Promise.all(found)).flat();
}

async function exists(name: string, environment: Environment): Promise<boolean> {
  return (await fs.lstat(environment.resolve(name)).catch(() => undefined)) !== undefined;
}

/** Gives a system error the name that the user wrote. */
function naming<T>(action: string, work: Promise<T>): Promise<T> {
  return work.catch((error) => Promise.reject(new Error(`${action}: ${systemReason(error)}`)));
}
