/**
 * Hunts for bugs that lie too deep for a breadth-first search, with walks through instances of
 * several sizes. A run that is found is shrunk, and then sought again with fewer elements.
 */
import type { IndexedTheory } from "../../../logic/indexed/theory.js";
import { OutOfRoom } from "../../../text/limits.js";
import type { Search } from "../../scheduler.js";
import type { IndexedAssignment, IndexedFinding } from "../search.js";
import { derivationOf } from "./derivation.js";
import { shrunkRun, type Run } from "./shrinking.js";
import { Walker } from "./walker.js";

/** How many elements beyond the fewest each walker has, and its share of the time. */
const WALKERS = [
  { extra: 0, share: 8 },
  { extra: 1, share: 8 },
  { extra: 2, share: 4 },
  { extra: 3, share: 2 },
  { extra: 5, share: 1 },
  { extra: 8, share: 1 / 2 },
  { extra: 15, share: 1 / 4 },
  { extra: 32, share: 1 / 8 },
];
/** One element alone shows little, and the breadth-first search has soon seen all of that. */
const FEWEST = 2;
/** The work that a walker is charged before it starts. */
const START_COST = 50_000;
/** With more goals than this, as in covering the steps, a run need not be pretty. */
const FEW_GOALS = 8;
const HASTY_EFFORT = 1000;
/** The steps for a second look at a smaller size: these, or half of those so far. */
const SECOND_LOOK = { least: 3000, most: 300_000 };

interface Lane {
  readonly sizes: readonly number[];
  readonly share: number;
  walker?: Walker;
  charge: number;
}

export function* huntInstances(assignment: IndexedAssignment): Search<IndexedFinding> {
  const { theory, isOpen } = assignment;
  let lanes = lanesOf(theory);
  const bytes = assignment.bytes / (lanes.length + 1);
  let goals = assignment.goals.filter(isOpen);
  for (let walks = 0; goals.length > 0 && lanes.length > 0; walks++) {
    const lane = lanes.reduce((least, other) => (other.charge < least.charge ? other : least));
    let found: ReturnType<Walker["walk"]>;
    try {
      lane.walker ??= new Walker(theory, lane.sizes, bytes, walks);
      found = lane.walker.walk(goals);
    } catch (error) {
      if (!(error instanceof OutOfRoom)) throw error;
      lanes = lanes.filter((other) => other !== lane);
      continue;
    }

    lane.charge = (START_COST + lane.walker.work) / lane.share;
    if (found) {
      const { goal } = found;
      const steps = lanes.reduce((sum, { walker }) => sum + (walker?.steps ?? 0), 0);
      const isOneOfMany = assignment.goals.length > FEW_GOALS && goals.length > 1;
      const shrinking = isOneOfMany
        ? shrunkRun(found.run, goal, HASTY_EFFORT)
        : smallest(found.run, goal, steps, bytes);
      const { instance, initial, moves } = assignment.isHasty ? found.run : yield* shrinking;
      goals = goals.filter((other) => other !== goal);
      yield { kind: "run", derivation: derivationOf(instance, initial, moves, goal) };
    }
    yield;
    if (!goals.every(isOpen)) goals = goals.filter(isOpen);
  }
}

function lanesOf({ sorts }: IndexedTheory): Lane[] {
  const bySizes = new Map<string, Lane>();
  for (const { extra, share } of WALKERS) {
    const sizes = sorts.map(({ least, most }) => Math.min(Math.max(least, FEWEST) + extra, most));
    if (!bySizes.has(sizes.join())) {
      bySizes.set(sizes.join(), { sizes, share, charge: START_COST / share });
    }
  }
  return [...bySizes.values()];
}

function* smallest(
  found: Run,
  goal: number,
  stepsSoFar: number,
  bytes: number,
): Generator<undefined, Run> {
  const { theory } = found.instance;
  const allowed = Math.min(Math.max(stepsSoFar / 2, SECOND_LOOK.least), SECOND_LOOK.most);
  let run = yield* shrunkRun(found, goal);
  for (const [sort, { least }] of theory.sorts.entries()) {
    while (run.instance.sizes[sort] > least) {
      const { sizes } = run.instance;
      const walker = new Walker(theory, sizes.with(sort, sizes[sort] - 1), bytes, goal);
      let again: Run | undefined;
      while (!again && walker.steps < allowed) {
        again = walker.walk([goal])?.run;
        yield;
      }
      if (!again) break;
      run = yield* shrunkRun(again, goal);
    }
  }
  return run;
}
