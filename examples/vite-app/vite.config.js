import cuekit from "cuekit/vite";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [cuekit({ tags: (mode) => ({ env: mode === "production" ? "prod" : "dev" }) })],
});
