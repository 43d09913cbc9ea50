import { quote } from "../machine/shell.js";
import { apiVersion } from "./layout.js";

/** How an installed file is told from somebody else's plugin of the same name. */
export const signature = "#!/bin/sh\n':' //; : cuekit plugin for Packer\n";

/**
 * Makes the bundle into a program that is both a shell script and JavaScript, since Packer keeps just one file.
 *
 * The shell answers `describe`, which Packer asks on every command, without the cost of starting Node. Otherwise it
 * becomes Node (Packer hangs on a parent that stays), which takes the file as text: under its own name Node would
 * refuse it anywhere below a package.json of `"type": "module"`.
 */
export function withLauncher(bundle: string, version: string, node: string): string {
  const description = JSON.stringify({
    version,
    sdk_version: "0.0.0",
    api_version: apiVersion,
    builders: [],
    post_processors: [],
    provisioners: ["export"],
    datasources: ["export"],
  });
  const run = 'require("node:vm").runInThisContext(require("node:fs").readFileSync(process.argv[1], "utf8"))';
  const lines = [
    `if [ "$1" = describe ]; then echo ${quote(description)}; exit; fi`,
    `node=${quote(node)}; [ -x "$node" ] || node=node`,
    `exec "$node" -e ${quote(run)} -- "$0" "$@"`,
  ];
  // To JavaScript, each line is a string and a comment.
  return `${signature}${lines.map((line) => `':' //; ${line}\n`).join("")}${bundle}`;
}
