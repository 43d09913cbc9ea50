import type { Stored } from "./stored.js";

const RUN_AS_TEXT = 'require("node:vm").runInThisContext(require("node:fs").readFileSync(process.argv[1], "utf8"))';

/**
 * The text of an executable, which is both a shell script and JavaScript. The shell has Node take the file as text,
 * since below a package.json of `"type": "module"` Node refuses a name such as `my.binary`.
 * `runtime` is a script that has the names `require` and `stored` free.
 */
export function executableText(runtime: string, stored: Stored): string {
  return [
    "#!/bin/sh",
    `':' //; exec node -e '${RUN_AS_TEXT}' -- "$0" "$@"`,
    ";((require, stored) => {",
    runtime,
    `})(process.getBuiltinModule, ${JSON.stringify(stored)});`,
    "",
  ].join("\n");
}
