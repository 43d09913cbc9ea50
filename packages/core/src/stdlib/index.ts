/** The standard library for Node. A package is made when it is first imported, and loads no more than it uses. */
import { cueError } from "../diagnostic/error.js";
import type { Library, LibraryPackage } from "../eval/library.js";
import ed25519 from "./crypto/ed25519.js";
import hmac from "./crypto/hmac.js";
import md5 from "./crypto/md5.js";
import sha1 from "./crypto/sha1.js";
import sha256 from "./crypto/sha256.js";
import sha512 from "./crypto/sha512.js";
import type { Dependencies, Load, packageDependencies } from "./dependencies.js";
import base64 from "./encoding/base64.js";
import csv from "./encoding/csv.js";
import hex from "./encoding/hex.js";
import json from "./encoding/json.js";
import toml from "./encoding/toml.js";
import yaml from "./encoding/yaml.js";
import html from "./html.js";
import list from "./list.js";
import bits from "./math/bits.js";
import math from "./math.js";
import net from "./net.js";
import path from "./path.js";
import regexp from "./regexp.js";
import strconv from "./strconv.js";
import strings from "./strings.js";
import struct from "./struct.js";
import tabwriter from "./text/tabwriter.js";
import template from "./text/template.js";
import time from "./time.js";
import { toolMakers } from "./tool/index.js";
import uuid from "./uuid.js";

type PackagePath = keyof typeof packageDependencies;

const makers: Readonly<Record<PackagePath, (load: Load) => LibraryPackage>> = {
  "crypto/ed25519": ed25519,
  "crypto/hmac": hmac,
  "crypto/md5": md5,
  "crypto/sha1": sha1,
  "crypto/sha256": sha256,
  "crypto/sha512": sha512,
  "encoding/base64": base64,
  "encoding/csv": csv,
  "encoding/hex": hex,
  "encoding/json": json,
  "encoding/toml": toml,
  "encoding/yaml": yaml,
  html,
  list,
  math,
  "math/bits": bits,
  net,
  path,
  regexp,
  strconv,
  strings,
  struct,
  "text/tabwriter": tabwriter,
  "text/template": template,
  time,
  ...toolMakers,
  uuid,
};

/** Each name is spelled out, so that a bundler finds it. */
const loaders: { readonly [Name in keyof Dependencies]: () => Dependencies[Name] } = {
  "@noble/ed25519": () => require("@noble/ed25519"),
  "@noble/hashes/hmac.js": () => require("@noble/hashes/hmac.js"),
  "@noble/hashes/legacy.js": () => require("@noble/hashes/legacy.js"),
  "@noble/hashes/sha2.js": () => require("@noble/hashes/sha2.js"),
  "decimal.js": () => require("decimal.js"),
  "entities/decode": () => require("entities/decode"),
};

/** The packages that `cue` has and this table lacks. */
const lacking = /^encoding\/openapi$/;

const loaded: Partial<Dependencies> = {};
const made = new Map<string, LibraryPackage>();

const load: Load = (name) => {
  const dependency = loaded[name] ?? loaders[name]();
  loaded[name] = dependency;
  return dependency as Dependencies[typeof name];
};

export const standardLibrary: Library = (path) => {
  if (lacking.test(path))
    throw cueError("unsupported", `the package "${path}" is not supported`, undefined, "the cue engine has it");
  if (Object.hasOwn(makers, path) && !made.has(path)) made.set(path, makers[path as PackagePath](load));
  return made.get(path);
};
