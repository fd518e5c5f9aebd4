/**
 * Makes an invariant smaller, for the person who reads it. A learnt automaton has states that only
 * tell apart the words that are too short to matter, or that no goal cares about.
 */
import { type Candidate, objectionTo, trimmed } from "./candidate.js";
import type { Problem } from "./problem.js";
import type { Pausable, State } from "./word-system.js";

/** Every pair of states is tried, and a larger automaton would stay too large to read. */
const MOST_STATES = 16;

function redirected({ starts, next, accepting }: Candidate, from: number, to: number): Candidate {
  const moved = (row: readonly number[]): number[] =>
    row.map((state) => (state === from ? to : state));
  return trimmed({ starts: moved(starts), next: next.map(moved), accepting });
}

export function* shrunk(
  invariant: Candidate,
  { system, lengths }: Problem,
  goals: readonly State[],
): Pausable<Candidate> {
  if (invariant.next.length > MOST_STATES) return invariant;
  const starts = [system.initial, ...goals, ...system.rules];

  let best = invariant;
  for (let from = 0; from < best.next.length; from++) {
    for (const to of best.next.keys()) {
      if (to === from) continue;
      const smaller = redirected(best, from, to);
      if (yield* objectionTo(smaller, system, starts, lengths)) continue;
      best = smaller;
      // The states have new numbers, and one that was needed may be so no longer.
      from = -1;
      break;
    }
  }
  return best;
}
