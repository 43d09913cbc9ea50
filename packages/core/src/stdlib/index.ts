import { cueError } from "../diagnostic/error.js";
import type { Library, LibraryPackage } from "../eval/library.js";
import { base64 } from "./encoding/base64.js";
import { csv } from "./encoding/csv.js";
import { hex } from "./encoding/hex.js";
import { json } from "./encoding/json.js";
import { toml } from "./encoding/toml.js";
import { yaml } from "./encoding/yaml.js";
import { lists } from "./list.js";
import { bits } from "./math/bits.js";
import { math } from "./math/index.js";
import { regexp } from "./regexp.js";
import { strconv } from "./strconv.js";
import { strings } from "./strings.js";
import { struct } from "./struct.js";
import { template } from "./text/template/index.js";

const packages = new Map<string, LibraryPackage>([
  ["encoding/base64", base64],
  ["encoding/csv", csv],
  ["encoding/hex", hex],
  ["encoding/json", json],
  ["encoding/toml", toml],
  ["encoding/yaml", yaml],
  ["list", lists],
  ["math", math],
  ["math/bits", bits],
  ["regexp", regexp],
  ["strconv", strconv],
  ["strings", strings],
  ["struct", struct],
  ["text/template", template],
]);

/** The packages that `cue` has and this table lacks. */
const lacking =
  /^(encoding\/openapi|tool(\/(cli|exec|file|http|os))?|text\/tabwriter|crypto\/.*|html|net|path|time|uuid)$/;

export const standardLibrary: Library = (path) => {
  if (lacking.test(path))
    throw cueError("unsupported", `the package "${path}" is not supported`, undefined, "the cue engine has it");
  return packages.get(path);
};
