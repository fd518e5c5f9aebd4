/** `show`: a system as `.fcm` text. Our own files, and theories, are shown as they were written. */
import { printFcm } from "../systems/fcm/print.js";
import { printSchema } from "../systems/schema/print.js";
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
    const print = (): string =>
      system.family ? printSchema(system.family.schema()) : printFcm(system);
    return { text: naming(source.name, print, blame), warnings };
  }

  if (options.lossy) {
    throw refusal("this is shown as it was written, so --lossy does not apply", source.name);
  }
  return { text: source.text, warnings: reading?.warnings ?? [] };
}
