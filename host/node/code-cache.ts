/**
 * Bundles with the bytecode that the build saved for them. Compiling the command line and the
 * engines anew is a large part of a short run.
 */
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";
import { installed } from "./installation.js";

type Bundle = (require: NodeJS.Require, filename: string) => unknown;

/**
 * V8 does not tell every build of Node from every other, and one build's bytecode can crash
 * another, so the name does.
 */
export function cacheOf(bundle: string): string {
  return `${bundle}.${process.version}-${process.platform}-${process.arch}.cache`;
}

/**
 * The script's value is a function of `require` and `__filename`. It is compiled from the source if
 * the cache is missing, or V8 refuses it.
 */
export function compiled(bundle: string): Script {
  const cache = cacheOf(bundle);
  const source = `(function (require, __filename) {${readFileSync(bundle, "utf8")}\n})`;
  const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
  return new Script(source, { filename: bundle, cachedData });
}

/** `name` is a file of `dist/`. Gives what the bundle returns. */
export function runBundle(name: string): unknown {
  const bundle = fileURLToPath(installed(`dist/${name}`));
  const run = compiled(bundle).runInThisContext() as Bundle;
  return run(createRequire(bundle), bundle);
}
