/**
 * A bug in a large instance seldom needs many elements, but a walk there is lost among them. So
 * this hunts in small instances, and tries each run in the large one with the others left idle.
 */
import type { IndexedDerivation } from "../../../logic/indexed/theory.js";
import type { Search } from "../../scheduler.js";
import type { IndexedAssignment, IndexedFinding } from "../search.js";
import { derivationOf, stateOf } from "./derivation.js";
import { huntInstances } from "./hunt.js";
import { type Cells, Instance } from "./instance.js";
import { randomFrom } from "./random.js";
import type { Demand } from "./starts.js";

const SMALL = { least: 2, most: 4 };
/** The idle elements may start in several ways, of which some stand in the way of the run. */
const TRIES = 8;

export function* huntSmaller(assignment: IndexedAssignment): Search<IndexedFinding> {
  const { theory } = assignment;
  const sorts = theory.sorts.map((sort) =>
    sort.least > SMALL.most ? { ...sort, ...SMALL } : { ...sort, most: sort.least },
  );
  const smaller = { ...theory, sorts };
  let large: Instance | undefined;
  for (const finding of huntInstances({ ...assignment, theory: smaller })) {
    yield;
    if (finding?.kind !== "run") continue;
    const { derivation } = finding;
    large ??= new Instance(
      theory,
      theory.sorts.map(({ least }) => least),
    );
    yield* padded(new Instance(smaller, derivation.sizes), large, derivation);
  }
}

function* padded(
  small: Instance,
  large: Instance,
  derivation: IndexedDerivation,
): Search<IndexedFinding> {
  const start = stateOf(small, derivation.facts[0]);
  const demands = large.slots.flatMap(({ of, range, dimensions, at }, slot): Demand[] => {
    const isShared = at.every((element, index) => element < small.sizes[dimensions[index]]);
    return range && isShared ? [{ slot, values: [small.valueOf(start, of, at)] }] : [];
  });

  for (let attempt = 0; attempt < TRIES; attempt++) {
    const random = randomFrom(attempt);
    const initial = large.initialState(random, demands) ?? large.initialState(random);
    const replayed = initial && replay(large, initial, derivation);
    yield replayed && { kind: "run", derivation: replayed };
    if (replayed) return;
  }
}

function replay(
  instance: Instance,
  initial: Cells,
  { steps, goal }: IndexedDerivation,
): IndexedDerivation | undefined {
  const moves = steps.map(({ rule, inputs }) => instance.moveOf(rule, inputs));
  let state = initial;
  for (const move of moves) {
    const next = instance.blank();
    if (!instance.isEnabled(move, state) || !instance.apply(move, state, next)) return undefined;
    state = next;
  }
  return instance.isBad(goal, state) ? derivationOf(instance, initial, moves, goal) : undefined;
}
