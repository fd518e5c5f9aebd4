/** A system that has been read and translated, and the properties that were asked about. */
import { readFcm } from "../systems/fcm/read.js";
import { IN_RANGE, withLossyChannels } from "../systems/system.js";
import { InputError, refusal } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { listed, suggestion } from "../text/words.js";
import { translate, type Translation } from "../translators/translate.js";

export interface ReadOptions {
  /** Values for the system's constants. */
  readonly set?: Readonly<Record<string, string | number | boolean>>;
  /** Treat every channel as lossy. */
  readonly lossy?: boolean;
  /** The properties to consider. By default, all of them. */
  readonly property?: string | readonly string[];
}

export interface Subject extends Translation {
  readonly goals: readonly number[];
}

export function subjectOf(source: Source, options: ReadOptions): Subject {
  const system = readFcm(source, options.set);
  const wanted = [options.property ?? []].flat();
  const names = [...system.properties.map(({ name }) => name), IN_RANGE];
  const unknown = wanted.find((name) => !names.includes(name));
  if (unknown !== undefined) throw refusal(`unknown property '${unknown}'${suggestion(unknown, names) || `; the system has ${listed(names)}`}`, source.name);

  const translation = naming(source.name, () => translate(options.lossy ? withLossyChannels(system) : system));
  // `in_range` is left out where the translation alone shows that nothing can violate it.
  const isAsked = (name: string, cases: number): boolean => (wanted.length > 0 ? wanted.includes(name) : name !== IN_RANGE || cases > 0 || names.length === 1);
  return { ...translation, goals: translation.theory.goals.flatMap(({ name, cases }, goal) => (isAsked(name, cases.length) ? goal : [])) };
}

/** Gives the file's name to a refusal that comes without one. */
export function naming<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof RangeError && error.message.includes("call stack")) throw refusal("the input is nested too deeply", file);
    throw error instanceof InputError ? new InputError(error.diagnostics.map((diagnostic) => ({ ...diagnostic, file: diagnostic.file ?? file }))) : error;
  }
}
