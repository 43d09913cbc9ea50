import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: { alias: [{ find: /^@cuekit\/([^/]+)\/(.*)\.js$/, replacement: `${packages}/$1/src/$2.ts` }] },
  test: { include: ["packages/*/test/**/*.test.ts", "test/**/*.test.ts"], testTimeout: 120_000, hookTimeout: 300_000 },
});
