/** The first two stages for a system: reading it, and translating what was asked about it. */
import { requireDeclared } from "../systems/fcm/constants.js";
import { writtenOut } from "../systems/program/lift/written-out.js";
import {
  DEADLOCK,
  IN_RANGE,
  type Reading,
  type System,
  withDeadlock,
  withLossyChannels,
} from "../systems/system.js";
import { type Diagnostic, refusal } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { listed, suggestion } from "../text/words.js";
import { translate, type Translation } from "../translators/translate.js";
import { readerOf } from "./formats.js";
import { naming } from "./naming.js";
import { propertiesAsked, type ReadOptions } from "./options.js";

/** A system with its theory, and the goals that were asked about. */
export interface Subject extends Translation {
  readonly goals: readonly number[];
  readonly warnings: readonly Diagnostic[];
}

/**
 * The source must not be a theory. With `mayStandIn`, a large system of a family is not written
 * out: a small instance takes its place, and `family.instance` still gives the real one.
 */
export function readSystem(source: Source, options: ReadOptions, mayStandIn?: boolean): Reading {
  const { set = {}, lossy } = options;
  const reader = readerOf(source);
  if (reader.gives !== "system") throw new Error(`${source.name} is not a system`);
  if (!reader.hasConstants) requireDeclared(set, [], source.name);

  const reading = reader.read(source, set, mayStandIn);
  return lossy ? { ...reading, system: withLossyChannels(reading.system) } : reading;
}

/** With `deadlock`, if that is asked for. Refuses a property that the system does not have. */
export function systemAsked(source: Source, { system }: Reading, options: ReadOptions): System {
  const asked = propertiesAsked(options);
  requireProperties(system, asked, source.name);
  return asked.includes(DEADLOCK) ? withDeadlock(system) : system;
}

/** The goals are the properties in order, and then `in_range`. By default all are asked about. */
export function goalsAsked(system: System, mayLeaveRange: boolean, options: ReadOptions): number[] {
  const asked = propertiesAsked(options);
  return goalNames(system).flatMap((name, goal) => {
    if (asked.length > 0) return asked.includes(name) ? goal : [];
    // `in_range` is left out where the translation alone shows that nothing can violate it.
    return name !== IN_RANGE || mayLeaveRange || system.properties.length === 0 ? goal : [];
  });
}

export function goalNames({ properties }: System): string[] {
  return [...properties.map(({ name }) => name), IN_RANGE];
}

function requireProperties(system: System, asked: readonly string[], file: string): void {
  const declared = system.properties.map(({ name }) => name);
  const known = [...new Set([...declared, IN_RANGE, DEADLOCK])];
  const unknown = asked.find((name) => !known.includes(name));
  if (unknown === undefined) return;

  const hint = suggestion(unknown, known) || `; the system has ${listed(known)}`;
  throw refusal(`unknown property '${unknown}'${hint}`, file);
}

/** Reads one system, and translates it. */
export function subjectOf(source: Source, options: ReadOptions): Subject {
  return subjectIn(source, readSystem(source, options), options);
}

export function subjectIn(source: Source, reading: Reading, options: ReadOptions): Subject {
  const system = systemAsked(source, reading, options);
  const translation = naming(source.name, () => translate(writtenOut(system)), reading.blame);
  const goals = goalsAsked(system, translation.theory.faults.length > 0, options);
  return { ...translation, warnings: reading.warnings, goals };
}
