/** The second stage for a system: it is translated as it stands, or for all its sizes at once. */
import { isNever } from "../logic/indexed/build.js";
import type { Budget } from "../race/budget.js";
import type { Question } from "../report/outcomes.js";
import { leastValues, SMALL_SIZE } from "../systems/instances.js";
import type { Reading } from "../systems/system.js";
import { type Diagnostic, InputError } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import type { Translation } from "../translators/translate.js";
import { inTime } from "./context.js";
import type { ReadOptions } from "./options.js";
import { goalsAsked, systemAsked } from "./subject.js";
import { Theories } from "./theories.js";

/** Past a small size, a flat theory is made before the race only if that is quick. */
const QUICK_SECONDS = 0.15;

export interface Inquiry extends Question {
  readonly flat?: Translation;
  readonly theories: Theories;
}

/** The goals are the properties that were asked for, or by default all that the system declares. */
export function inquireProperties(
  source: Source,
  reading: Reading,
  options: ReadOptions,
  budget: Budget,
): Inquiry {
  const system = systemAsked(source, reading, options);
  const theories = new Theories(source, { ...reading, system }, "properties");
  const flat = flatTheoryOf(theories, budget);
  const warnings = [...reading.warnings, ...prepareFirst(theories, flat)];
  const mayLeaveRange = flat ? flat.theory.faults.length > 0 : familyMayLeaveRange(theories);
  const goals = goalsAsked(system, mayLeaveRange, options);
  const { names } = theories;
  // What was read may only stand in for a large system, and only it knows the family.
  const actual = flat ? { ...flat.system, family: system.family } : system;
  return { system: actual, names, goals, warnings, flat, theories, mayLeaveRange };
}

/** The goals are the steps, in order. Each is derived by a run that takes its step. */
export function inquireSteps(source: Source, reading: Reading, budget: Budget): Inquiry {
  const { system, warnings } = reading;
  const theories = new Theories(source, reading, "steps");
  const flat = flatTheoryOf(theories, budget);
  prepareFirst(theories, flat);
  const { names } = theories;
  return { system, names, goals: [...names.keys()], warnings, flat, theories, mayLeaveRange: true };
}

/**
 * Without `in_range`, if the other theory of a single system shows that nothing violates it. A
 * certificate is silent on it then, and may have been made with either theory.
 */
export function withRangeSettled(inquiry: Inquiry, options: ReadOptions): Inquiry {
  const { system, theories, flat, mayLeaveRange } = inquiry;
  if (!mayLeaveRange || !theories.isSingle || theories.hasProgram) return inquiry;
  const mayStill = flat
    ? familyMayLeaveRange(theories)
    : flatWithinLimits(theories)?.theory.faults.length !== 0;
  if (mayStill) return inquiry;
  return { ...inquiry, mayLeaveRange: false, goals: goalsAsked(system, false, options) };
}

/**
 * Undefined for several instances, for a large one whose family has a theory to start with, and for
 * a program.
 */
function flatTheoryOf(theories: Theories, budget: Budget): Translation | undefined {
  if (!theories.isSingle || theories.hasProgram) return undefined;
  const values = leastValues(theories.constants);
  if (values.every((value) => value <= SMALL_SIZE)) return theories.flat(values);

  const quick = inTime(budget.part(QUICK_SECONDS), () => flatWithinLimits(theories));
  return quick ?? (theories.indexed() ? undefined : theories.flat(values));
}

/** Where there is no flat theory, makes the one that the race begins with, and gives its notes. */
function prepareFirst(theories: Theories, flat?: Translation): readonly Diagnostic[] {
  if (theories.hasProgram && theories.isSingle) {
    return theories.finite(leastValues(theories.constants))?.notes ?? [];
  }
  if (!flat) theories.indexed();
  return [];
}

function flatWithinLimits(theories: Theories): Translation | undefined {
  try {
    return theories.flat(leastValues(theories.constants));
  } catch (error) {
    if (error instanceof InputError && isPastLimit(error)) return undefined;
    throw error;
  }
}

function isPastLimit({ diagnostics }: InputError): boolean {
  return diagnostics.every(({ message }) => message.includes("past the limit"));
}

function familyMayLeaveRange(theories: Theories): boolean {
  if (theories.hasProgram) return true;
  const bad = theories.indexed()?.theory.goals.at(-1)?.bad;
  return !bad || !isNever(bad);
}
