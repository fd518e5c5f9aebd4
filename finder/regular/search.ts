/**
 * The finder on an indexed theory. States are words, and a finite automaton that accepts the
 * reachable ones and no bad one is a finite countermodel (Lisitsa, "Finite model finding for
 * parameterized verification"). A goal that is reachable is left to the prover.
 */
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import type { RegularInvariant } from "../../logic/indexed/words/invariant.js";
import { withShortQueues } from "../../logic/indexed/words/short-queues.js";
import { OutOfRoom } from "../../text/limits.js";
import { Attempts, type Found } from "./attempt.js";
import { objectionTo } from "./candidate.js";
import { shrunk } from "./shrinking.js";
import { stored } from "./stored.js";
import { inTurns } from "./turns.js";
import type { Pausable } from "./word-system.js";

interface RegularAssignment {
  readonly theory: IndexedTheory;
  readonly goals: readonly number[];
  /** Whether the goal still lacks a verdict. */
  readonly isOpen: (goal: number) => boolean;
  readonly bytes: number;
  /** For the progress line: the search adds to it the automata that it tries. */
  readonly tally: { kept: number };
}

interface RegularFinding {
  readonly goals: readonly number[];
  readonly invariant: RegularInvariant;
}

/** Few goals stay open for long, so the memory is not split among more than this many. */
const MOST_SHARES = 4;

/**
 * Yields undefined often, so that it can be paused, and yields what it finds. It gives up by
 * returning, or by throwing `OutOfRoom` with the reason.
 */
export function* findRegularInvariants(
  assignment: RegularAssignment,
): Generator<RegularFinding | undefined, void> {
  const { goals, tally } = assignment;
  const theory = withShortQueues(assignment.theory);
  if (theory.sorts.length === 0) throw new OutOfRoom("it has no index type to write words along");

  const proved = new Set<number>();
  const isOpen = (goal: number): boolean => !proved.has(goal) && assignment.isOpen(goal);
  const bytes = assignment.bytes / Math.min(goals.length * theory.sorts.length, MOST_SHARES);

  function* pursue(goal: number, sort: number): Pausable<RegularFinding | undefined> {
    const search = new Attempts(theory, sort, goal, bytes, tally).run();
    while (isOpen(goal)) {
      const { done, value: found } = search.next();
      if (done) return found && (yield* findingOf(found, goal, goals.filter(isOpen)));
      yield;
    }
    return undefined;
  }

  const pursuits = goals.flatMap((goal) => theory.sorts.map((_, sort) => pursue(goal, sort)));
  for (const finding of inTurns(pursuits)) {
    const open = finding?.goals.filter(isOpen) ?? [];
    for (const goal of open) proved.add(goal);
    yield finding && open.length > 0 ? { ...finding, goals: open } : undefined;
  }
}

/** One goal's invariant often excludes others too. */
function* findingOf(
  { problem, candidate }: Found,
  goal: number,
  open: readonly number[],
): Pausable<RegularFinding> {
  const { system, lengths } = problem;
  const excluded = new Map([[goal, problem.goal]]);
  let smallest = candidate;
  try {
    for (const other of open.filter((one) => one !== goal)) {
      const start = system.goal(other);
      if (!(yield* objectionTo(candidate, system, [start], lengths))) excluded.set(other, start);
    }
    smallest = yield* shrunk(candidate, problem, [...excluded.values()]);
  } catch (error) {
    if (!(error instanceof OutOfRoom)) throw error;
  }
  const goals = [...excluded.keys()].sort((a, b) => a - b);
  return { goals, invariant: stored(system, smallest, lengths.shortest) };
}
