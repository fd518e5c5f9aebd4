/** `show`: a system as `.fcm` text. Our own files, and theories, are shown as they were written. */
import { printFcm } from "../systems/fcm/print.js";
import { leastValues } from "../systems/instances.js";
import { exactSchema } from "../systems/program/lift/written-out.js";
import { printSchema } from "../systems/schema/print.js";
import type { System } from "../systems/system.js";
import { type Diagnostic, refusal } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { isTheory, readerOf } from "./formats.js";
import { naming } from "./naming.js";
import type { ReadOptions } from "./options.js";
import { FCM } from "./readers.js";
import { readSystem } from "./subject.js";

export interface Shown {
  readonly text: string;
  readonly warnings: readonly Diagnostic[];
}

export function show(source: Source, options: ReadOptions): Shown {
  const isForeign = readerOf(source) !== FCM;
  const reading = isTheory(source) ? undefined : readSystem(source, options, isForeign);
  if (reading && isForeign) {
    const { system, warnings, blame } = reading;
    return { text: naming(source.name, () => printForeign(system), blame), warnings };
  }

  if (options.lossy) {
    throw refusal("this is shown as it was written, so --lossy does not apply", source.name);
  }
  return { text: source.text, warnings: reading?.warnings ?? [] };
}

function printForeign(system: System): string {
  const { family } = system;
  if (!family) return printFcm(system);
  if (!system.program) return printSchema(family.schema());
  // The system may only stand in for a larger one.
  const { program = system.program } = family.instance(leastValues(family.constants));
  return printSchema(exactSchema(system, program), { hasNumbers: true });
}
