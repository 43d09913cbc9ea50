// Renders the example service with the built command, and shows the files.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const dest = "rendered";
const args = ["render", "examples/service", "-e", "files", "-t", "env=prod", "--tree", "--dest", dest];

console.log(`$ cuekit ${args.join(" ")}`);
const { status } = spawnSync(process.execPath, ["dist/bin.cjs", ...args], { stdio: "inherit" });
if (status !== 0) process.exit(1);

for (const name of fs.readdirSync(dest, { recursive: true }).sort()) {
  const file = path.join(dest, name);
  if (fs.statSync(file).isFile()) console.log(`\n==> ${file}\n${fs.readFileSync(file, "utf8").trimEnd()}`);
}
