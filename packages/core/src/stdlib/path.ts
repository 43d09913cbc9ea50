import { DataList } from "../data/data.js";
import { Kind } from "../data/kind.js";
import { describe, fn, type LibraryPackage, listOf, param, parameter } from "../eval/library.js";
import { base, clean, dir, extension, join, relative, resolve, split, splitList } from "./path/lexical.js";
import { matches } from "./path/match.js";
import { fromSlash, systemNamed, toSlash, volumeOf } from "./path/system.js";
import { fail } from "./support/guards.js";

export default function path(): LibraryPackage {
  const { string } = param;
  const system = parameter(
    Kind.String,
    (name) => systemNamed(name as string) ?? fail(`cannot use ${describe(name)} as the name of an operating system`),
  );
  const orUnix = { ...system, fallback: "unix" };
  return {
    members: {
      Plan9: "plan9",
      Unix: "unix",
      Windows: "windows",
      Base: fn([string, orUnix], Kind.String, base),
      Clean: fn([string, orUnix], Kind.String, clean),
      Dir: fn([string, orUnix], Kind.String, dir),
      Ext: fn([string, orUnix], Kind.String, extension),
      FromSlash: fn([string, system], Kind.String, fromSlash),
      IsAbs: fn([string, orUnix], Kind.Bool, (text, { absolute }) => absolute.test(text)),
      Join: fn([listOf(string), orUnix], Kind.String, join),
      Match: fn([string, string, orUnix], Kind.Bool, matches),
      Rel: fn([string, string, orUnix], Kind.String, relative),
      Resolve: fn([string, string, orUnix], Kind.String, resolve),
      Split: fn([string, orUnix], Kind.List, (text, os) => new DataList(split(text, os))),
      SplitList: fn([string, system], Kind.List, (text, os) => new DataList(splitList(text, os))),
      ToSlash: fn([string, system], Kind.String, toSlash),
      VolumeName: fn([string, { ...system, fallback: "windows" }], Kind.String, volumeOf),
    },
  };
}
