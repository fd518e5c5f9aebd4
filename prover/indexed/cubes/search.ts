/**
 * The backward search on cubes (Ghilardi and Ranise), guided by small instances. It begins with
 * bold guesses, which settle most systems. Where those go wrong in a known way, it makes another
 * attempt.
 */
import type { Cube } from "../../../logic/indexed/cubes.js";
import { withWitnesses } from "../../../logic/indexed/witnesses.js";
import { OutOfRoom } from "../../../text/limits.js";
import { Scheduler, type Search } from "../../scheduler.js";
import type { IndexedAssignment, IndexedFinding } from "../search.js";
import { Attempt } from "./attempt.js";
import { Backward } from "./backward.js";
import { witnessesFor } from "./blockers.js";
import { CellTable } from "./cells.js";
import { Conditions } from "./conditions.js";
import { withCrashes, withoutCrashes } from "./crashes.js";
import { Oracle } from "./oracle.js";

/** The cautious attempt joins in once the bold one has a lemma this wide, or this many lemmas. */
const SUSPICIOUS_WIDTH = 5;
const SUSPICIOUS_ROUNDS = 1000;
const CAUTIOUS_FROM = 3;
/** It suits small systems, so it has the thread to itself for this many lemmas. */
const CAUTIOUS_HEAD_START = 40;
const BOLD_SHARE = 5;

const GAVE_UP = "it found no invariant that only forbids combinations of a few elements";

export function* searchCubes(assignment: IndexedAssignment): Search<IndexedFinding> {
  yield* new Attempts(assignment).run();
}

class Attempts {
  private readonly scheduler: Scheduler<IndexedFinding> = new Scheduler();
  private readonly answered: Set<number> = new Set();
  private readonly table: CellTable;
  /** What the bold attempt has shown, for the later ones to begin with. */
  private readonly proved: Cube[] = [];

  constructor(private readonly assignment: IndexedAssignment) {
    this.table = new CellTable(assignment.theory);
  }

  *run(): Search<IndexedFinding> {
    this.add(this.boldly(), BOLD_SHARE);
    for (const finding of this.scheduler.run()) {
      if (finding?.kind === "run") this.answered.add(finding.derivation.goal);
      if (finding?.kind === "cubes") for (const goal of finding.goals) this.answered.add(goal);
      yield finding;
    }
    if (this.assignment.goals.some(this.isOpen)) throw new OutOfRoom(GAVE_UP);
  }

  /**
   * A bold guess may be true for a reason that no cubes can give, such as a count or a chain of
   * pointers. Its lemmas then name ever more elements, while small exact cubes may do.
   */
  private *boldly(): Search<IndexedFinding> {
    const { theory, goals, bytes } = this.assignment;
    const crashing = withCrashes(theory);
    const oracle = new Oracle(this.table, crashing, bytes / 2);
    const bold = this.attempt(oracle, 0, goals);

    let isAlone = true;
    for (const finding of bold.run()) {
      yield finding;
      if (finding?.kind === "cubes") this.proved.push(...finding.cubes);
      const isAstray = bold.width >= SUSPICIOUS_WIDTH || bold.rounds >= SUSPICIOUS_ROUNDS;
      if (!isAlone || !isAstray) continue;
      isAlone = false;
      const cautious = this.attempt(oracle, CAUTIOUS_FROM, goals);
      const search = cautious.run();
      for (let next = search.next(); !next.done; next = search.next()) {
        yield next.value;
        if (cautious.rounds >= CAUTIOUS_HEAD_START) break;
      }
      this.add(search);
    }

    if (bold.abandoned.length === 0) return;

    // What is reached only after a crash has no proof of this kind, but may have a real run.
    if (crashing.theory !== theory) {
      const real = new Oracle(this.table, withoutCrashes(theory), bytes / 2);
      this.add(this.attempt(real, 0, bold.abandoned).run());
    }
    yield* this.withWitnesses(bold.abandoned);
  }

  /** Or it may have a proof that speaks of the element which stands in the way. */
  private *withWitnesses(goals: readonly number[]): Search<IndexedFinding> {
    const { theory, bytes } = this.assignment;
    const witnesses = witnessesFor(new Conditions(this.table), goals);
    if (witnesses.length === 0) return;

    const wider = withWitnesses(theory, witnesses);
    const added = [...wider.fields.keys()].slice(theory.fields.length);
    const oracle = new Oracle(new CellTable(wider), withCrashes(wider, added), bytes / 2);
    for (const finding of this.attempt(oracle, 0, goals).run()) {
      yield finding?.kind === "cubes" ? { ...finding, witnesses } : finding;
    }
  }

  private attempt(oracle: Oracle, guessesFrom: number, goals: readonly number[]): Attempt {
    const { assignment, isOpen } = this;
    const known = [...(assignment.known ?? []), ...this.proved];
    const own = { ...assignment, goals: goals.filter(isOpen), isOpen, known };
    return new Attempt(own, new Backward(oracle, guessesFrom));
  }

  private add(search: Search<IndexedFinding>, share?: number): void {
    this.scheduler.add(search, () => this.assignment.goals.some(this.isOpen), share);
  }

  private readonly isOpen = (goal: number): boolean =>
    !this.answered.has(goal) && this.assignment.isOpen(goal);
}
