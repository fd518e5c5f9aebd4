/** Standard output, standard error, and files. */
import { accessSync, closeSync, constants, fsyncSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { styleText } from "node:util";
import { causeOf } from "../race/input.js";
import type { Paint } from "../report/terminal.js";
import { type Diagnostic, formatDiagnostic, refusal } from "../text/diagnostic.js";

const COLOURS = { safe: "green", unsafe: "red", unknown: "yellow" } as const;

export const paint: Paint = (verdict, text) => (process.stdout.isTTY && process.stdout.hasColors() ? styleText("bold", styleText(COLOURS[verdict], text)) : text);

export function printDiagnostics(diagnostics: readonly Diagnostic[]): void {
  for (const diagnostic of diagnostics) process.stderr.write(`${formatDiagnostic(diagnostic)}\n`);
}

/** JSON leaves some control characters as they are, and a terminal would act on them. */
export function printJson(value: unknown): void {
  const json = JSON.stringify(value, undefined, 2).replace(/[\u007f-\u009f\u2028\u2029]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
  process.stdout.write(`${json}\n`);
}

/** Fails before a long search, not after it. `inputs` are files that must not be overwritten. */
export function requireWritable(path: string, inputs: readonly string[]): void {
  const identity = (file: string): string | undefined => {
    const stats = statSync(file, { throwIfNoEntry: false });
    return stats && (stats.isDirectory() ? "folder" : `${stats.dev} ${stats.ino}`);
  };
  let cause: string | undefined;
  try {
    const target = identity(path);
    if (target === "folder") cause = "it is a folder";
    else if (target && inputs.some((input) => identity(input) === target)) cause = "it is the input";
    else accessSync(target ? path : join(dirname(path), "/"), constants.W_OK);
  } catch (error) {
    cause = causeOf(error);
  }
  if (cause) throw refusal(`cannot write it: ${cause}`, path);
}

/** The file is replaced whole or not at all. */
export function writeWhole(path: string, text: string): void {
  // With a handler in place, a signal waits until this synchronous write is over.
  const signals = ["SIGINT", "SIGTERM"] as const;
  const resend = (signal: NodeJS.Signals): void => {
    release();
    process.kill(process.pid, signal);
  };
  const release = (): void => { for (const signal of signals) process.off(signal, resend); };
  for (const signal of signals) process.on(signal, resend);
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) {
      writeFileSync(path, text);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    temporary = join(dirname(target), `.${basename(target).slice(0, 100)}.${process.pid}.tmp`);
    const descriptor = openSync(temporary, "w", existing?.mode);
    try {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, target);
  } catch (error) {
    if (temporary) rmSync(temporary, { force: true });
    throw refusal(`cannot write it: ${causeOf(error)}`, path);
  } finally {
    setImmediate(release);
  }
}
