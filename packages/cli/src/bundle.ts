import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

/** The text of a file in dist/. The package finds itself by name, wherever the build has put this module. */
export function readBundle(name: string): string {
  const manifest = createRequire(import.meta.url).resolve("cuekit/package.json");
  return readFileSync(join(dirname(manifest), "dist", name), "utf8");
}
