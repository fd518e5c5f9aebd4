import { readFileSync } from "node:fs";
import { defineConfig } from "vitest/config";
import { load, LOADED } from "./scripts/loaders.js";

export default defineConfig({
  plugins: [{ name: "loaders", enforce: "pre", load: (path: string): string | undefined => (LOADED.test(path) ? load(path, readFileSync(path, "utf8")) : undefined) }],
  test: { include: ["test/**/*.test.ts"], testTimeout: process.env.SOAK ? 0 : 120_000, hookTimeout: 120_000, isolate: false, maxWorkers: 2, server: { deps: { inline: ["logic-solver"] } } },
});
