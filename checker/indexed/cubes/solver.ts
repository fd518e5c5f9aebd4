/**
 * Decides whether clauses contradict a case, by unit propagation and splitting.
 *
 * It keeps one sample state in view, and splits only on a clause that the sample breaks. Every
 * narrowing carries the decisions that it follows from, so that where a contradiction owes nothing
 * to a decision, the other side of that decision is not searched.
 */
import { Undecided } from "../../cover.js";
import type { Atoms, Sample } from "./atoms.js";
import { type Case, NO, TRUTH, YES } from "./case.js";
import type { Blame } from "./elimination.js";
import { type Ground, operandsOf, TRUE } from "./ground.js";
import type { Clause } from "./lemmas.js";

const MOST_DECISIONS = 100_000;
const DEEPEST = 2000;

export class Solver {
  /** By cell. What the case knew beforehand is blamed on nothing. */
  private readonly blames = new Map<number, Blame>();
  private readonly earlierBlames: [cell: number, blame: Blame][] = [];
  /** Cells that stand for parts of the formula. They serve one call after another. */
  private readonly labels: number[] = [];
  private labelsUsed = 0;
  private decisions = 0;

  constructor(
    private readonly known: Case,
    private readonly atoms: Atoms,
  ) {}

  /** If not, the case is left narrowed, so that the lowest code of each cell meets all of them. */
  contradict(formula: Ground, instances: readonly Clause[]): boolean {
    this.blames.clear();
    this.earlierBlames.length = 0;
    this.labelsUsed = 0;
    this.decisions = 0;
    const clauses: Clause[] = [];
    this.addClauses(formula, [], clauses);
    return this.search(clauses.concat(instances), 0, undefined) !== undefined;
  }

  /** Clauses which say that the formula holds unless `escape` does. */
  private addClauses(formula: Ground, escape: Clause, clauses: Clause[]): void {
    for (const conjunct of operandsOf("and", formula)) {
      if (conjunct === TRUE) continue;
      const clause = [...escape];
      clauses.push(clause);
      for (const disjunct of operandsOf("or", conjunct)) {
        if (disjunct.kind === "literal") {
          clause.push(disjunct.cell, disjunct.mask);
        } else {
          const label = (this.labels[this.labelsUsed++] ??= this.known.addCell(TRUTH));
          clause.push(label, YES);
          if (disjunct.kind === "false") clauses.push([label, NO]);
          else this.addClauses(disjunct, [label, NO], clauses);
        }
      }
    }
  }

  /** The blame for a contradiction. Undefined if there is none. */
  private search(given: readonly Clause[], depth: number, earlier?: Sample): Blame | undefined {
    const decision = 1n << BigInt(depth);
    let clauses = given;
    for (;;) {
      const open = this.propagate(clauses);
      if (typeof open === "bigint") return open;
      clauses = open;
      const sample = this.atoms.examine((cell) => this.blameOf(cell), earlier);
      if (typeof sample === "bigint") return sample;
      const choice = this.choose(clauses, sample);
      if (!choice) return undefined;
      if (++this.decisions > MOST_DECISIONS || depth === DEEPEST) {
        throw new Undecided("a case has too many parts");
      }

      const [cell, mask] = choice;
      const mark = this.known.trail.length;
      const blameMark = this.earlierBlames.length;
      this.narrow(cell, mask, decision);
      const blame = this.search(clauses, depth + 1, sample);
      if (blame === undefined || (blame & decision) === 0n) return blame;

      this.known.undo(mark);
      for (const [other, was] of this.earlierBlames.splice(blameMark).reverse()) {
        this.blames.set(other, was);
      }
      this.narrow(cell, ~mask, blame & ~decision);
    }
  }

  /** The clauses that are not yet met, or the blame for one that cannot be. */
  private propagate(given: readonly Clause[]): Clause[] | Blame {
    const { masks, trail } = this.known;
    for (let clauses = given; ;) {
      const mark = trail.length;
      const unmet: Clause[] = [];
      for (let c = 0; c < clauses.length; c++) {
        const clause = clauses[c];
        let openCount = 0;
        let last = -1;
        let i = 0;
        for (; i < clause.length && (masks[clause[i]] & ~clause[i + 1]) !== 0; i += 2) {
          if ((masks[clause[i]] & clause[i + 1]) === 0) continue;
          openCount++;
          last = i;
        }
        if (i < clause.length) continue;
        if (openCount === 0) return this.blameOfClause(clause);
        if (openCount > 1) unmet.push(clause);
        else this.narrow(clause[last], clause[last + 1], this.blameOfClause(clause));
      }
      if (trail.length === mark) return unmet;
      clauses = unmet;
    }
  }

  /** An open literal of the clause with the fewest, of those that the sample breaks. */
  private choose(clauses: readonly Clause[], sample: Sample): [number, number] | undefined {
    const { masks } = this.known;
    let choice: [number, number] | undefined;
    let fewest = Infinity;
    for (let c = 0; c < clauses.length && fewest > 2; c++) {
      const clause = clauses[c];
      let openCount = 0;
      let last = -1;
      for (let i = 0; i < clause.length && openCount < fewest; i += 2) {
        if ((masks[clause[i]] & clause[i + 1]) === 0) continue;
        const isMet = (this.atoms.valueIn(sample, clause[i]) & clause[i + 1]) !== 0;
        openCount = isMet ? Infinity : openCount + 1;
        last = i;
      }
      if (openCount >= fewest) continue;
      fewest = openCount;
      choice = [clause[last], clause[last + 1]];
    }
    return choice;
  }

  /** The literal is open, so the cell keeps a value. */
  private narrow(cell: number, mask: number, blame: Blame): void {
    const earlier = this.blameOf(cell);
    this.earlierBlames.push([cell, earlier]);
    this.blames.set(cell, earlier | blame);
    this.known.narrow(cell, mask);
  }

  private blameOf(cell: number): Blame {
    return this.blames.get(cell) ?? 0n;
  }

  private blameOfClause(clause: Clause): Blame {
    let blame = 0n;
    for (let i = 0; i < clause.length; i += 2) blame |= this.blameOf(clause[i]);
    return blame;
  }
}
