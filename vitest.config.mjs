import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));
/** It needs the npm registry, so it runs only with `--mode package`. */
const packageTest = "test/package.test.ts";

export default defineConfig(({ mode }) => ({
  resolve: { alias: [{ find: /^@cuekit\/([^/]+)\/(.*)\.js$/, replacement: `${packages}/$1/src/$2.ts` }] },
  test: {
    include:
      mode === "package" ? [packageTest] : ["packages/*/test/**/*.test.ts", "test/**/*.test.ts", `!${packageTest}`],
    testTimeout: 120_000,
    hookTimeout: 300_000,
  },
}));
