/** Bundles each entry point into `dist/`, with the notices of the packages that they contain. */
import { isAscii } from "node:buffer";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { setFlagsFromString } from "node:v8";
import { build, type BuildOptions, type BuildResult, type Plugin } from "esbuild";
import { cacheOf, compiled } from "../host/node/code-cache.js";
import manifest from "../package.json" with { type: "json" };
import { loaders } from "./loaders.js";

const COMMON: BuildOptions = {
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  metafile: true,
  external: Object.keys(manifest.dependencies),
  plugins: [loaders],
  logLevel: "warning",
};

/** CommonJS starts faster than an ES module, which matters for a command and for each thread. */
const COMMON_JS: BuildOptions = {
  ...COMMON,
  format: "cjs",
  define: { "import.meta.url": "bundleUrl" },
  banner: {
    js: '"use strict";\nconst bundleUrl = require("node:url").pathToFileURL(__filename).href;',
  },
};

/**
 * The files of the library beside `index.js`. A batch and its queue are loaded only when they are
 * used, and all must throw the same `InputError`. esbuild's own splitting makes dozens of files,
 * which are slower to import.
 */
const LIBRARY_PARTS = {
  batch: "batch/library.ts",
  coordinator: "batch/queue/coordinator.ts",
  diagnostic: "text/diagnostic.ts",
};

const keepPartsApart: Plugin = {
  name: "library parts",
  setup(context): void {
    context.onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const source = resolve(resolveDir, path.replace(/js$/, "ts"));
      const part = Object.entries(LIBRARY_PARTS).find(([, file]) => resolve(file) === source);
      return part && { path: `./${part[0]}.js`, external: true };
    });
  },
};

const LIBRARY: BuildOptions = {
  ...COMMON,
  format: "esm",
  outdir: "dist",
  plugins: [loaders, keepPartsApart],
};

const EXECUTABLE = "dist/cli.cjs";
const COMMANDS = "dist/commands.cjs";
const ENGINES = "dist/engines.cjs";
const FAMILIES = "dist/families.cjs";

/** A script that is compiled from a cache cannot use `import()`. */
const CACHED: BuildOptions = { ...COMMON_JS, supported: { "dynamic-import": false } };

/** The searches on indexed theories are a bundle of their own, which most threads never load. */
const keepFamiliesApart: Plugin = {
  name: "families",
  setup(context): void {
    context.onResolve({ filter: /^\.\/families\.js$/ }, () => ({
      path: resolve("entries/launch-families.ts"),
    }));
  },
};

const RETURNING: BuildOptions = {
  ...CACHED,
  format: "iife",
  globalName: "exported",
  footer: { js: "return exported;" },
};

const BUNDLES: readonly BuildOptions[] = [
  { ...COMMON_JS, entryPoints: ["cli/launch.ts"], outfile: EXECUTABLE },
  { ...CACHED, entryPoints: ["cli/main.ts"], outfile: COMMANDS },
  { ...COMMON_JS, entryPoints: ["entries/launch-thread.ts"], outfile: "dist/worker.cjs" },
  {
    ...CACHED,
    entryPoints: ["entries/thread.ts"],
    outfile: ENGINES,
    plugins: [loaders, keepFamiliesApart],
  },
  { ...RETURNING, entryPoints: ["race/engines/families.ts"], outfile: FAMILIES },
  { ...COMMON_JS, entryPoints: ["entries/process.ts"], outfile: "dist/process.cjs" },
  { ...COMMON_JS, entryPoints: ["batch/runner.ts"], outfile: "dist/runner.cjs" },
  { ...LIBRARY, entryPoints: { index: "index.ts", ...LIBRARY_PARTS } },
];

/**
 * Every function is compiled, not only the outermost. V8 accepts a cache only under the flags that
 * it was saved with.
 */
function saveBytecode(bundle: string): void {
  setFlagsFromString("--no-lazy");
  const script = compiled(bundle);
  setFlagsFromString("--lazy");
  writeFileSync(cacheOf(bundle), script.createCachedData());
}

/** One other character, as in a regular expression, makes each start decode the whole bundle. */
function requireAscii(bundle: string): void {
  if (!isAscii(readFileSync(bundle))) throw new Error(`${bundle} is not ASCII; use an escape`);
}

function noticeOf(folder: string): string {
  const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  if (!licence) throw new Error(`${folder} has no licence file`);
  const name = folder.replace(/^.*node_modules\//, "");
  return `${name}\n\n${readFileSync(`${folder}/${licence}`, "utf8").trim()}\n`;
}

function writeNotices(results: readonly BuildResult[]): void {
  const packageFolder = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;
  const inputs = results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {}));
  const folders = new Set(inputs.flatMap((input) => packageFolder.exec(input)?.[0] ?? []));

  const preface = "These bundles contain the following packages. MiniSat's notice is in LICENSE.\n";
  const notices = [preface, ...[...folders].sort().map(noticeOf)];
  writeFileSync("dist/THIRD-PARTY-NOTICES.txt", notices.join(`\n${"-".repeat(80)}\n\n`));
}

rmSync("dist", { recursive: true, force: true });
const results = await Promise.all(BUNDLES.map((options) => build(options)));
chmodSync(EXECUTABLE, 0o755);
for (const bundle of [COMMANDS, ENGINES, FAMILIES]) {
  requireAscii(bundle);
  saveBytecode(bundle);
}
writeNotices(results);
