/** Cubes that are taken not to hold, and what follows from that on the elements of a case. */
import { Undecided } from "../../cover.js";
import type { Atoms } from "./atoms.js";
import { type Case, FIRST_ELEMENT, NO_TOPIC } from "./case.js";
import { atomOf, cellOf, filledMask, type Pattern } from "./conditions.js";

const MOST_CLAUSES = 200_000;

/** Cells and masks in turn. One of the cells is in its mask. */
export type Clause = readonly number[];

interface Entry {
  readonly pattern: Pattern;
  /** The last round that tried it. */
  round: number;
}

export class Lemmas {
  private readonly entries: Entry[];
  /** By topic, the patterns that speak of it, each with the codes that could meet its condition. */
  private readonly readers: { entry: Entry; mask: number }[][];
  private round = 0;

  // The state of a match.
  private settled: ReturnType<Atoms["settled"]> = [];
  private readonly filling: number[] = [];
  /** By sort, a bit for each code in the filling. */
  private readonly taken: number[];
  /** The clause so far: the negations of the conditions that the case leaves open. */
  private readonly open: number[] = [];
  private clauses: Clause[] = [];

  constructor(
    private readonly known: Case,
    private readonly atoms: Atoms,
    patterns: readonly Pattern[],
  ) {
    const { sorts, fields, queues } = known.theory;
    this.taken = sorts.map(() => 0);
    this.entries = patterns.map((pattern) => ({ pattern, round: 0 }));
    this.readers = [...fields, ...queues].map(() => []);
    for (const entry of this.entries) {
      for (const condition of entry.pattern.conditions) {
        if (condition.kind === "member") {
          const mask = condition.members.length > 0 ? -1 : condition.mask;
          this.readers[condition.field].push({ entry, mask });
        } else if (condition.kind === "word") {
          this.readers[fields.length + condition.queue].push({ entry, mask: -1 });
        } else {
          for (const { field } of condition.terms) this.readers[field].push({ entry, mask: -1 });
        }
      }
    }
  }

  /**
   * Narrows the case by the instances that have one open condition, and tells whether some instance
   * holds throughout it. It looks only at cubes that read what has been narrowed since the mark.
   */
  contradict(mark: number): boolean {
    const { trail } = this.known;
    if (this.matchReaders(mark, 0)) return true;
    for (let from = mark; from < trail.length;) {
      const next = trail.length;
      if (this.matchReaders(from, 1)) return true;
      from = next;
    }
    return false;
  }

  /** The instances that the case leaves open, as clauses. Undefined if they contradict it. */
  instances(mostOpen: number): Clause[] | undefined {
    this.settled = this.atoms.settled();
    this.clauses = [];
    const isContradicted = this.entries.some(({ pattern }) => this.match(pattern, mostOpen));
    return isContradicted ? undefined : this.clauses;
  }

  private matchReaders(mark: number, mostOpen: number): boolean {
    const { known } = this;
    const round = ++this.round;
    this.settled = this.atoms.settled();
    for (let place = known.trail.length - 1; place >= mark; place--) {
      const cell = known.trail[place];
      const topic = known.topicOf(cell);
      if (topic === NO_TOPIC) continue;
      const readers = this.readers[topic];
      for (let i = 0; i < readers.length; i++) {
        const { entry, mask } = readers[i];
        if (entry.round === round || (known.masks[cell] & mask) === 0) continue;
        entry.round = round;
        if (this.match(entry.pattern, mostOpen)) return true;
      }
    }
    return false;
  }

  private match(pattern: Pattern, mostOpen: number): boolean {
    const { named } = this.known;
    for (let sort = 0; sort < named.length; sort++) {
      if (pattern.elements[sort] > named[sort]) return false;
    }
    return this.extend(pattern, 0, 0, 2 * mostOpen);
  }

  /** With `stage` slots filled and `length` numbers in the clause. True means a contradiction. */
  private extend(pattern: Pattern, stage: number, length: number, mostLength: number): boolean {
    const { known, filling, open, taken } = this;
    const conditions = pattern.stages[stage];
    let end = length;
    for (let i = 0; i < conditions.length; i++) {
      const condition = conditions[i];
      let cell: number, mask: number, possible: number;
      if (condition.kind === "member") {
        cell = cellOf(known, condition, filling);
        mask = filledMask(condition, filling);
        possible = known.masks[cell];
      } else {
        ({ cell, mask } = atomOf(known, this.atoms, condition, filling));
        possible = this.atoms.maskGiven(this.settled, cell);
      }
      if ((possible & mask) === 0) return false;
      if ((possible & ~mask) === 0) continue;
      if (end === mostLength) return false;
      open[end++] = cell;
      open[end++] = ~mask;
    }
    if (stage === pattern.sorts.length) return this.conclude(end);

    const sort = pattern.sorts[stage];
    for (let code = FIRST_ELEMENT; code < FIRST_ELEMENT + known.named[sort]; code++) {
      if ((taken[sort] & (1 << code)) !== 0) continue;
      filling[stage] = code;
      taken[sort] ^= 1 << code;
      const isContradicted = this.extend(pattern, stage + 1, end, mostLength);
      taken[sort] ^= 1 << code;
      if (isContradicted) return true;
    }
    return false;
  }

  private conclude(length: number): boolean {
    const { open } = this;
    if (length === 0) return true;
    if (length === 2) return !this.known.narrow(open[0], open[1]);
    if (this.clauses.push(open.slice(0, length)) > MOST_CLAUSES) {
      throw new Undecided("the cubes have too many instances");
    }
    return false;
  }
}
