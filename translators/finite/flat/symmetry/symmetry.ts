/**
 * The sorts of an instance. Its schema suggests them, and nothing rests on that: elements count as
 * interchangeable only where each exchange of two neighbours is seen to map the instance's own
 * ground steps to themselves, and each property to itself. The initial states need not be alike.
 */
import type { FiniteTheory } from "../../../../logic/finite/theory.js";
import { Obstacle } from "../../../../systems/schema/schema.js";
import type { Family, System } from "../../../../systems/system.js";
import type { Interval } from "../../../../systems/types.js";
import { InputError } from "../../../../text/diagnostic.js";
import { isStackOverflow, OutOfRoom } from "../../../../text/limits.js";
import type { Faults } from "../faults.js";
import { candidatesIn, cellsFor } from "./candidates.js";
import { Forms } from "./forms.js";
import { Grounding } from "./ground-system.js";
import { storageOf } from "./storage.js";
import { Swap } from "./swap.js";

/** Which instance of which family a system is. */
export interface Membership {
  readonly family: Family;
  readonly values: readonly number[];
}

type Symmetry = Pick<FiniteTheory, "sorts" | "cells">;

export function symmetryOf(system: System, faults: Faults, member?: Membership): Symmetry {
  try {
    if (member) return confirmed(system, faults, member);
  } catch (error) {
    const givesUp = [Obstacle, InputError, OutOfRoom].some((kind) => error instanceof kind);
    if (!givesUp && !isStackOverflow(error)) throw error;
  }
  return { sorts: [], cells: cellsFor(system.variables, [], []) };
}

function confirmed(system: System, faults: Faults, { family, values }: Membership): Symmetry {
  const { variables } = system;
  const schema = family.schema();
  const storage = storageOf(schema, values, variables);
  const candidates = candidatesIn(schema, storage);
  const cells = cellsFor(variables, storage, candidates);
  if (candidates.length === 0) return { sorts: [], cells };

  const forms = new Forms(cells.map(({ size }) => size));
  const holders = new Set([...cells.keys()].filter((slot) => cells[slot].holds.length > 0));
  const ground = new Grounding(system, holders, faults, forms).whole();

  const kept = candidates.flatMap((candidate, sort) => {
    const run = longestRun(candidate, (value) => {
      const swap = new Swap(forms, cells, sort, value - candidate.low);
      return swap.fits(variables) && swap.keeps(ground);
    });
    return run.low < run.high ? { ...candidate, ...run } : [];
  });
  const sorts = kept.map(({ name, low, high }) => ({ name, size: high - low + 1 }));
  return { sorts, cells: cellsFor(variables, storage, kept) };
}

/** A file may single out a few elements, such as a first one that is the leader. */
function longestRun(all: Interval, isLikeNext: (value: number) => boolean): Interval {
  let longest = { low: all.low, high: all.low };
  let low = all.low;
  for (let high = low + 1; high <= all.high; high++) {
    if (!isLikeNext(high - 1)) low = high;
    else if (high - low > longest.high - longest.low) longest = { low, high };
  }
  return longest;
}
