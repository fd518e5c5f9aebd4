/**
 * Breadth first through the instances of a theory, from the smallest up. One may be infinite, so
 * several are under way at a time, and the smaller get more of it.
 */
import type { IndexedTheory, Sort } from "../../../logic/indexed/theory.js";
import { OutOfRoom } from "../../../text/limits.js";
import type { Search } from "../../scheduler.js";
import type { IndexedAssignment, IndexedFinding } from "../search.js";
import { Exploration } from "./exploration.js";
import { initialStates } from "./initial-states.js";
import { Instance } from "./instance.js";
import { Stepper } from "./stepper.js";

interface Attempt {
  readonly exploration: Exploration;
  readonly run: ReturnType<Exploration["run"]>;
}

/** How far beyond its least size a theory is followed. */
const MOST_GROWTH = 300;
/** The work that an instance is charged before it starts. */
const START_COST = 50_000;
/** With more initial states than this, free cells are chosen only when they are read. */
const MOST_STARTS = { open: 64, bounded: 20_000 };
/** Orbits that settle nothing are sent while their work is within this, and a part of all work. */
const FREE_CHECKING = 300_000;
const CHECKING_SHARE = 1 / 100;
const MOST_BYTES_UNSENT = 2 ** 22;

export function searchInstances(assignment: IndexedAssignment): Search<IndexedFinding> {
  return new Ladder(assignment).run();
}

class Ladder {
  private readonly sizes: Generator<number[], void>;
  private readonly isBounded: boolean;
  private upcoming: number[] | undefined;
  private attempts: Attempt[] = [];
  /** Instances that are exhausted, and whose orbits are not sent yet. */
  private readonly exhausted: Exploration[] = [];
  private goals: readonly number[];
  private allowance: number = FREE_CHECKING;
  private trouble: OutOfRoom | undefined;

  constructor(private readonly assignment: IndexedAssignment) {
    this.sizes = sizesOf(assignment.theory);
    this.upcoming = this.sizes.next().value ?? undefined;
    this.isBounded = growthOf(assignment.theory) <= MOST_GROWTH;
    this.goals = assignment.goals;
  }

  *run(): Search<IndexedFinding> {
    while (this.goals.some(this.assignment.isOpen) && (this.upcoming || this.attempts.length > 0)) {
      const attempt = this.neediest();
      try {
        yield* attempt ? this.advance(attempt) : this.startNext();
      } catch (error) {
        if (!(error instanceof OutOfRoom)) throw error;
        this.trouble = error;
        if (attempt) this.drop(attempt);
        else this.upcoming = undefined;
      }
      yield* this.sendOrbits();
      this.makeRoom();
    }
    if (this.trouble) throw this.trouble;
  }

  /** The one whose turn it is, or undefined if that is the next size. */
  private neediest(): Attempt | undefined {
    const chargeOf = (work: number, rank: number): number => (work + START_COST) * (rank + 1) ** 2;
    let least = this.upcoming ? chargeOf(0, this.attempts.length) : Infinity;
    let neediest: Attempt | undefined;
    this.attempts.forEach((attempt, rank) => {
      const charge = chargeOf(attempt.exploration.work, rank);
      if (charge <= least) [least, neediest] = [charge, attempt];
    });
    return neediest;
  }

  private *startNext(): Search<never> {
    const instance = new Instance(this.assignment.theory, this.upcoming ?? []);
    this.upcoming = this.sizes.next().value ?? undefined;

    let left = this.isBounded ? MOST_STARTS.bounded : MOST_STARTS.open;
    for (const state of initialStates(instance, new Set())) {
      if (!state) yield;
      else if (--left < 0) break;
    }
    this.start(instance, left < 0);
    yield;
  }

  private start(instance: Instance, isLazy: boolean): void {
    const exploration = new Exploration(this.assignment, new Stepper(instance, isLazy), this.goals);
    this.attempts.push({ exploration, run: exploration.run() });
  }

  private *advance(attempt: Attempt): Search<IndexedFinding> {
    const { exploration, run } = attempt;
    const before = exploration.work;
    const { done, value: derivation } = run.next();
    this.allowance += CHECKING_SHARE * (exploration.work - before);
    if (done) {
      this.drop(attempt);
      if (exploration.isExact && !exploration.isLazy) this.exhausted.push(exploration);
      // Orbits must have a value in every cell.
      if (this.isBounded && exploration.isLazy && exploration.isExact) {
        this.start(new Instance(this.assignment.theory, exploration.instance.sizes), false);
      }
    } else if (derivation && this.goals.includes(derivation.goal)) {
      this.goals = this.goals.filter((goal) => goal !== derivation.goal);
      yield { kind: "run", derivation };
    }
    yield;
  }

  private drop(attempt: Attempt): void {
    this.attempts = this.attempts.filter((other) => other !== attempt);
  }

  private makeRoom(): void {
    const bytesOf = ({ exploration }: Attempt): number => exploration.bytes;
    const unsent = this.exhausted.reduce((sum, { bytes }) => sum + bytes, 0);
    const total = this.attempts.reduce((sum, attempt) => sum + bytesOf(attempt), 0);
    if (unsent > (this.isBounded ? this.assignment.bytes / 2 : MOST_BYTES_UNSENT)) {
      this.exhausted.pop();
    }
    if (total <= this.assignment.bytes) return;

    this.drop(this.attempts.reduce((most, one) => (bytesOf(one) > bytesOf(most) ? one : most)));
    this.trouble = new OutOfRoom("the states do not fit in memory");
  }

  /** The orbits of all sizes of a bounded theory are a verdict, and so are worth any check. */
  private *sendOrbits(): Search<IndexedFinding> {
    const isVerdict = this.isBounded && !this.upcoming && this.attempts.length === 0;
    while (this.exhausted.length > 0) {
      const [exploration] = this.exhausted;
      const cost = exploration.work + START_COST / 4;
      if (cost > this.allowance && !(isVerdict && !this.trouble)) return;

      this.exhausted.shift();
      const goals = exploration.goals.filter(this.assignment.isOpen);
      if (goals.length === 0) continue;
      this.allowance -= cost;
      yield { kind: "orbits", goals, orbits: exploration.orbits() };
    }
  }
}

/** The sizes within the theory's range, by their total. */
function* sizesOf(theory: IndexedTheory): Generator<number[], void> {
  const growth = Math.min(growthOf(theory), MOST_GROWTH);
  for (let extra = 0; extra <= growth; extra++) yield* shared(theory.sorts, extra);
}

function growthOf({ sorts }: IndexedTheory): number {
  return sorts.reduce((sum, { least, most }) => sum + most - least, 0);
}

/** The ways to share out so many elements beyond the least. */
function* shared(sorts: readonly Sort[], extra: number): Generator<number[], void> {
  if (sorts.length === 0) {
    if (extra === 0) yield [];
    return;
  }
  const [{ least, most }, ...others] = sorts;
  for (let own = Math.min(extra, most - least); own >= 0; own--) {
    for (const rest of shared(others, extra - own)) yield [least + own, ...rest];
  }
}
