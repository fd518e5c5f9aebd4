/**
 * Lists the reachable states of a finite theory, breadth first, with one for each orbit of its
 * symmetry. The list covers every real run step for step, so a real run that is as short as the
 * first path to a goal is a shortest one.
 */
import type { Search } from "../scheduler.js";
import { Listing } from "./listing.js";
import { machineOf, type Machine } from "./machine.js";
import { withinRoom } from "./room.js";
import type { FiniteAssignment, FiniteFinding, FiniteSearch } from "./search.js";
import { NO_SYMMETRY, symmetryOf, weakened, without, type Symmetry } from "./symmetry.js";

const PAUSE_MILLISECONDS = 4;
const INSTALMENT_MILLISECONDS = 20;

export const searchStates: FiniteSearch = (assignment) => withinRoom(search(assignment));

function* search(assignment: FiniteAssignment): Search<FiniteFinding> {
  const { theory, goals, renames = true } = assignment;
  const machine = machineOf(theory, goals);
  const unmet = new Set(goals);
  let symmetry: Symmetry | undefined = renames ? symmetryOf(theory, goals) : NO_SYMMETRY;
  while (symmetry) symmetry = yield* list(assignment, machine, symmetry, unmet);
}

/** Gives the symmetry for a new list, if this one had to be given up. */
function* list(
  { standing, bytes, tally }: FiniteAssignment,
  machine: Machine,
  symmetry: Symmetry,
  unmet: Set<number>,
): Generator<FiniteFinding | undefined, Symmetry | undefined> {
  const listing = new Listing(machine, symmetry, bytes);
  const { store, expander } = listing;
  const wanted = (): number[] => [...unmet].filter((goal) => standing(goal) !== "closed");
  let goals = wanted();
  let sentAt = performance.now();
  expander.attend(goals);
  listing.start();

  for (;;) {
    tally.states = store.count;
    tally.bytes = store.bytes;
    const met = expander.met.splice(0);
    const isReal = yield* derivations(listing, met, unmet);
    if (!isReal && symmetry.renamed.length === 0) throw new Error("a path cannot be retraced");
    if (!isReal) return weakened(symmetry);
    if (expander.isInDoubt) return without(symmetry, symmetry.asked);

    const left = wanted().filter((goal) => goals.includes(goal));
    if (left.length === 0) return undefined;
    if (left.length < goals.length || met.length > 0) expander.attend((goals = left));

    if (listing.isComplete || performance.now() - sentAt >= INSTALMENT_MILLISECONDS) {
      yield { kind: "instalment", instalment: listing.instalment() };
      sentAt = performance.now();
    }
    if (listing.isComplete) break;
    yield;
    advance(listing);
  }
  yield { kind: "all listed", goals };
  return undefined;
}

function advance(listing: Listing): void {
  const { expander } = listing;
  const pause = performance.now() + PAUSE_MILLISECONDS;
  do listing.advance();
  while (
    !listing.isComplete &&
    expander.met.length === 0 &&
    !expander.isInDoubt &&
    performance.now() < pause
  );
}

/** Gives false if one of the goals has no real run along the path that met it. */
function* derivations(
  listing: Listing,
  met: readonly number[],
  unmet: Set<number>,
): Generator<FiniteFinding | undefined, boolean> {
  let areReal = true;
  for (const goal of new Set(met)) {
    const moves = yield* listing.runTo(goal);
    if (moves) {
      unmet.delete(goal);
      yield { kind: "finite derivation", derivation: { moves, goal }, shortest: true };
    } else {
      areReal = false;
    }
  }
  return areReal;
}
