/**
 * Evaluates terms on a draft. A term may have several outcomes, so each method calls `then` once
 * for each of them, with the draft narrowed to that case, and leaves the draft as it found it.
 */
import type { Formula, Term, TermOf } from "../../../logic/indexed/formula.js";
import { bitOf, MOST_NAMED, NO_SORT, UNNAMED_BIT, valuesIn } from "./cells.js";
import type { Draft } from "./draft.js";
import type { Sum } from "./linear.js";

export type Then = () => void;

/** The cases have become too many, or one of them names too many elements. */
export class TooManyCases extends Error {}

/** An outcome from this number up is a cell, whose value is still open. */
export const FIRST_CELL = 1 << 10;

const NOTHING: Sum = { weights: new Map(), constant: 0 };

export function scaledSum(total: Sum, weight: number, part: Sum): Sum {
  const weights = new Map(total.weights);
  for (const [cell, own] of part.weights) {
    weights.set(cell, (weights.get(cell) ?? 0) + weight * own);
  }
  return { weights, constant: total.constant + weight * part.constant };
}

export function cellSum(cell: number): Sum {
  return { weights: new Map([[cell, 1]]), constant: 0 };
}

export class Terms {
  /** By variable, its value. */
  values: number[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly assume: (formula: Formula, truth: boolean, then: Then) => void,
  ) {}

  bind(variable: number, value: number, then: Then): void {
    const { values } = this;
    const earlier = values[variable];
    values[variable] = value;
    then();
    values[variable] = earlier;
  }

  narrow(cell: number, mask: number, then: Then): void {
    const { draft } = this;
    const length = draft.narrowed.length;
    if (draft.narrow(cell, mask)) then();
    draft.undo(length);
  }

  /** Names one more element, if the sort can have one. */
  freshElement(sort: number, then: (element: number) => void): void {
    const { named, table } = this.draft;
    if (named[sort] >= table.theory.sorts[sort].most) return;
    if (named.reduce((a, b) => a + b) >= MOST_NAMED) throw new TooManyCases();
    then(named[sort]++);
    named[sort]--;
  }

  eachElement(sort: number, then: (element: number) => void): void {
    const count = this.draft.named[sort];
    for (let element = 0; element < count; element++) then(element);
    this.freshElement(sort, then);
  }

  /** Gives the value of a finite or an index term, or `FIRST_CELL` plus the cell that has it. */
  outcome(term: Term, then: (outcome: number) => void): void {
    switch (term.kind) {
      case "value":
        return then(term.value);
      case "variable":
        return then(this.values[term.id]);
      case "read":
        return this.cell(term, (cell) => then(FIRST_CELL + cell));
      case "if":
        return this.branch(term, (taken) => this.outcome(taken, then));
      default:
        throw new Error(`a ${term.kind} is a number`);
    }
  }

  /** An index that is no named element yet becomes one. */
  valueOf(outcome: number, then: (value: number) => void): void {
    if (outcome < FIRST_CELL) return then(outcome);
    const cell = outcome - FIRST_CELL;
    const { masks, named, table } = this.draft;
    const sort = table.sorts[table.fields[cell]];
    const take = (value: number): void => this.narrow(cell, bitOf(sort, value), () => then(value));

    const mask = masks[cell];
    for (const value of valuesIn(mask, sort, named[sort])) take(value);
    if (sort !== NO_SORT && mask & UNNAMED_BIT) this.freshElement(sort, take);
  }

  allValues(terms: readonly Term[], then: (values: number[]) => void, done: number[] = []): void {
    if (done.length === terms.length) return then(done);
    this.outcome(terms[done.length], (outcome) => {
      this.valueOf(outcome, (value) => this.allValues(terms, then, [...done, value]));
    });
  }

  /** A read at an outside value has no case. */
  elements(terms: readonly Term[], then: (elements: number[]) => void): void {
    this.allValues(terms, (values) => {
      if (values.every((value) => value >= 0)) then(values);
    });
  }

  equate(left: number, right: number, truth: boolean, then: Then): void {
    if (left === right || (left < FIRST_CELL && right < FIRST_CELL)) {
      if ((left === right) === truth) then();
      return;
    }
    const [first, second] = this.isVaguer(left, right) ? [right, left] : [left, right];
    const cell = second - FIRST_CELL;
    const { table } = this.draft;
    this.valueOf(first, (value) => {
      const bit = bitOf(table.sorts[table.fields[cell]], value);
      this.narrow(cell, truth ? bit : ~bit, then);
    });
  }

  /** Gives a number as a sum of cells, or undefined if it has a `count`. */
  sum(term: Term, then: (sum: Sum | undefined) => void): void {
    switch (term.kind) {
      case "value":
        return then({ ...NOTHING, constant: term.value });
      case "variable":
        return then(cellSum(this.draft.table.size + term.id));
      case "read":
        return this.cell(term, (cell) => then(cellSum(cell)));
      case "if":
        return this.branch(term, (taken) => this.sum(taken, then));
      case "sum":
        return this.total(term, 0, { ...NOTHING, constant: term.constant }, then);
      case "count":
        return then(undefined);
    }
  }

  private total(term: TermOf<"sum">, from: number, sum: Sum, then: (sum?: Sum) => void): void {
    if (from === term.parts.length) return then(sum);
    const [weight, part] = term.parts[from];
    this.sum(part, (value) => {
      if (value) this.total(term, from + 1, scaledSum(sum, weight, value), then);
      else then(undefined);
    });
  }

  private cell({ field, at }: TermOf<"read">, then: (cell: number) => void): void {
    this.elements(at, (elements) => then(this.draft.table.cellOf(field, elements)));
  }

  private branch({ condition, yes, no }: TermOf<"if">, then: (taken: Term) => void): void {
    this.assume(condition, true, () => then(yes));
    this.assume(condition, false, () => then(no));
  }

  /** Whether going through the values of `a` would make more cases, or name more, than for `b`. */
  private isVaguer(a: number, b: number): boolean {
    if (a < FIRST_CELL || b < FIRST_CELL) return b < FIRST_CELL;
    const { masks } = this.draft;
    const ours = masks[a - FIRST_CELL];
    const theirs = masks[b - FIRST_CELL];
    if ((ours ^ theirs) & UNNAMED_BIT) return (ours & UNNAMED_BIT) !== 0;
    return a > b;
  }
}
