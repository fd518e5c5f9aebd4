/**
 * A written-out system whose variables are all finite, as a finite theory. The theory has the
 * states, steps and faults that `systems/semantics.ts` gives the system. A "safe" rests on that.
 */
import type { FiniteGoal, FiniteRule, Term } from "../../../logic/finite/theory.js";
import { IN_RANGE, parameterTuple, type Property, type System } from "../../../systems/system.js";
import { type Interval, sizeOf } from "../../../systems/types.js";
import { Inexact, isStackOverflow, OutOfRoom } from "../../../text/limits.js";
import type { FiniteTranslation } from "../translation.js";
import { deadlockOf } from "./deadlock.js";
import { Expressions } from "./expressions.js";
import { Faults } from "./faults.js";
import { type Beginning, beginningOf } from "./initial.js";
import { LARGEST_NUMBER, magnitudeOf } from "./magnitudes.js";
import { slotsRead } from "./reads.js";
import { Routines } from "./routines.js";
import { runOfMoves } from "./runs.js";
import { branch, rangesOf, ruleOf, testOf, type Workshop } from "./steps.js";
import { type Membership, symmetryOf } from "./symmetry/symmetry.js";

/** A step's frame has two cells for each. */
const MOST_VARIABLES = 2 ** 14;
const MOST_VALUES = 2 ** 31;
/** Each state has all of them tried. */
const MOST_GROUND_STEPS = 2 ** 20;
const MOST_STARTS = 2 ** 26;

/** A quick test. Where it passes, `translateFlat` seldom gives up. */
export function mayTranslateFlat(system: System): boolean {
  const { variables, steps } = system;
  if (system.program || system.channels.length > 0) return false;
  if (variables.length > MOST_VARIABLES) return false;
  const ranges = [...variables.map(({ type }) => type), ...steps.flatMap(rangesOf)];
  if (!ranges.every(fitsCell)) return false;

  const groundSteps = steps.reduce((total, step) => total + sizeOf(parameterTuple(step)), 0);
  const constrained = slotsRead([system.initially], "variable");
  const free = variables.filter((_, slot) => !constrained.has(slot));
  const starts = free.reduce((product, { initial }) => product * countOf(initial), 1);
  return groundSteps <= MOST_GROUND_STEPS && starts <= MOST_STARTS;
}

/**
 * Undefined if the system is not of that kind, or if a search state by state has no hope.
 *
 * Only a `member` of a family gets sorts. A renaming maps each step to one whose name is the same
 * but for the index of the copy, so a goal that asks for a step must take all those together.
 */
export function translateFlat(system: System, member?: Membership): FiniteTranslation | undefined {
  if (!mayTranslateFlat(system)) return undefined;
  try {
    return translated(system, member);
  } catch (error) {
    if (error instanceof OutOfRoom || error instanceof Inexact) return undefined;
    if (isStackOverflow(error)) return undefined;
    throw error;
  }
}

function countOf({ low, high }: Interval): number {
  return high - low + 1;
}

function fitsCell(range: Interval): boolean {
  return countOf(range) <= MOST_VALUES && magnitudeOf(range) <= LARGEST_NUMBER;
}

function translated(system: System, member?: Membership): FiniteTranslation {
  const { variables, steps } = system;
  const faults = new Faults(variables);
  const beginning = beginningOf(system, faults);
  if (sizeOf(parameterTuple(beginning.step)) > MOST_STARTS) {
    throw new OutOfRoom("too many initial states");
  }

  const shop = workshopFor(system, beginning, faults);
  const starts = [startOf(shop, beginning)];
  const rules = steps.map((step) => ruleOf(shop, step));
  const declared = system.properties.map((property) => goalOf(shop, property));
  const { sorts, cells } = symmetryOf(system, faults, member);
  return {
    system,
    theory: {
      name: system.name,
      cells,
      sorts,
      bags: [],
      routines: shop.routines.list,
      largest: cells.reduce((most, { size }) => Math.max(most, size - 1), 1),
      starts,
      rules,
      goals: [...declared, { name: IN_RANGE, kind: "fault" }],
    },
    movesOf: steps.map((_, step) => [starts.length + step]),
    runOf: (derivation) => runOfMoves(system, derivation),
  };
}

function workshopFor({ variables, steps }: System, beginning: Beginning, faults: Faults): Workshop {
  const counts = [beginning.step, ...steps].map((step) => rangesOf(step).length);
  const routines = new Routines(counts.reduce((most, count) => Math.max(most, count)));
  let stuck: Term | undefined;
  const deadlock = (): Term => (stuck ??= routines.outlined(deadlockOf(shop, faults, steps)));
  const expressions = new Expressions(variables, faults.bounds, routines, deadlock);
  const shop: Workshop = { variables, routines, expressions };
  return shop;
}

function startOf(shop: Workshop, { step, filter }: Beginning): FiniteRule {
  const rule = ruleOf(shop, step);
  const filtering = branch(shop.expressions.term(filter), [], [{ kind: "abandon" }]);
  return { ...rule, body: [...rule.body, ...filtering] };
}

function goalOf(shop: Workshop, { name, bad }: Property): FiniteGoal {
  if (bad.kind === "deadlock") return { name, kind: "deadlock", orStutters: false };
  return { name, kind: "state", test: testOf(shop, [], bad) };
}
