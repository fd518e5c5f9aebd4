import { defineConfig, type Plugin } from "vitest/config";
import { load, LOADED } from "./scripts/loaders.js";

/** `npm run soak` takes only the tests on random inputs and on leaks, and multiplies their runs. */
const SOAK = {
  include: [
    "test/{checker,finder,logic,prover,sat,translators}/**/*.test.ts",
    "test/end-to-end/{differential,murphi-differential,identities,routes,shifted,fuzz,leaks}.test.ts",
    "test/systems/{fcm/lift,channels/encode}.test.ts",
  ],
  testTimeout: 0,
  reporters: ["verbose"],
  env: { SOAK: process.env.SOAK ?? "32" },
};

const loaders: Plugin = {
  name: "loaders",
  enforce: "pre",
  load: (path) => (LOADED.test(path) ? load(path) : undefined),
};

export default defineConfig(({ mode }) => ({
  plugins: [loaders],
  test: {
    include: ["test/**/*.test.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    isolate: false,
    maxWorkers: 2,
    server: { deps: { inline: ["logic-solver"], external: [/\/dist\/\w+\.js$/] } },
    ...(mode === "soak" && SOAK),
  },
}));
