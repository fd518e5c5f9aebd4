/** The library as it is built, which runs much faster than its source does under Vitest. */
import { pathToFileURL } from "node:url";
import { ROOT } from "./cli.js";

export const { check, exportTheory, InputError, verify } = await import(
  pathToFileURL(`${ROOT}/dist/index.js`).href
);
