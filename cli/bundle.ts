/** `list` and `show`. */
import { isTheory } from "../race/formats.js";
import { sourceFor } from "../race/input.js";
import { subjectOf } from "../race/subject.js";
import { CATALOGUE } from "../systems/catalogue.js";
import { printable } from "../text/words.js";
import type { Flags } from "./flags.js";
import { printJson } from "./output.js";
import { STATUS } from "./status.js";

export function listCommand({ json }: Flags): number {
  const width = Math.max(...CATALOGUE.map(({ name }) => name.length));
  if (json) printJson({ version: 1, protocols: CATALOGUE });
  else process.stdout.write(CATALOGUE.map(({ name, expected, summary }) => `${name.padEnd(width)}  ${expected.padEnd(6)}  ${summary}\n`).join(""));
  return STATUS.safe;
}

export function showCommand(system: string): number {
  const source = sourceFor(system);
  if (!isTheory(source)) subjectOf(source, {});
  process.stdout.write(source.text.replace(/[^\n\t]+/g, printable));
  return STATUS.safe;
}
