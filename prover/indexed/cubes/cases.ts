/**
 * Splits a condition into cubes. As in `terms.ts`, each case is a call of `then` with the draft
 * narrowed to it. The cases may overlap, and together they hold every state that meets the
 * condition. A `forall` waits until all else has named its elements, and then speaks only of those.
 */
import type { Formula } from "../../../logic/indexed/formula.js";
import { MOST_ASSUMED_ELEMENTS } from "../../../logic/indexed/positions.js";
import { bitOf, INDEX_BITS } from "./cells.js";
import {
  type Condition,
  type ConditionOf,
  type Conditions,
  isPlain,
  isSettled,
  type Member,
} from "./conditions.js";
import type { Draft } from "./draft.js";
import { isTrue, linearOf, type Sum } from "./linear.js";
import { scaledSum, Terms, type Then, TooManyCases } from "./terms.js";

const MOST_STEPS = 200_000;
const ZERO: Sum = { weights: new Map(), constant: 0 };

type Status = "holds" | "fails" | "open";

interface Universal {
  readonly condition: ConditionOf<"every" | "some">;
  /** Of the variables around it. */
  readonly values: readonly number[];
}

export class Cases {
  readonly terms: Terms;
  private readonly waiting: Universal[] = [];
  private steps: number = 0;

  constructor(
    readonly draft: Draft,
    readonly conditions: Conditions,
  ) {
    this.terms = new Terms(draft, (formula, truth, then) => this.formula(formula, truth, then));
  }

  /** Forgets whatever an earlier use left, which it may have done by throwing. */
  reset(): void {
    this.draft.clear();
    this.waiting.length = 0;
    this.steps = 0;
  }

  formula(formula: Formula, truth: boolean, then: Then): void {
    this.assume(this.conditions.of(formula, truth), then);
  }

  assume(condition: Condition, then: Then): void {
    if (++this.steps > MOST_STEPS) throw new TooManyCases();
    const { terms } = this;
    switch (condition.kind) {
      case "member":
        return this.all([condition], 0, then);
      case "all":
        return this.all(condition.parts, 0, then);
      case "any":
        if (this.statusOf(condition) === "holds") return then();
        for (const part of condition.parts) this.assume(part, then);
        return;
      case "equal":
        return terms.outcome(condition.left, (left) => {
          terms.outcome(condition.right, (right) => {
            terms.equate(left, right, condition.truth, then);
          });
        });
      case "bound":
        return terms.sum(condition.term, (sum) => {
          this.bound(sum && scaledSum(ZERO, condition.sign, sum), condition.strict, then);
        });
      case "some":
        return terms.eachElement(condition.sort, (element) => {
          terms.bind(condition.variable, element, () => this.assume(condition.body, then));
        });
      case "every":
        this.waiting.push({ condition, values: [...terms.values] });
        then();
        this.waiting.pop();
        return;
      case "holds":
        return this.holds(condition, then);
    }
  }

  /** Assumes the parts from this one on. */
  all(parts: readonly Condition[], from: number, then: Then): void {
    const { draft } = this;
    const length = draft.narrowed.length;
    let next = from;
    while (next < parts.length && isPlain(parts[next])) {
      if (!this.assumePlain(parts[next++])) return draft.undo(length);
    }
    if (next === parts.length) then();
    else this.assume(parts[next], () => this.all(parts, next + 1, then));
    draft.undo(length);
  }

  /** Assumes that the sum is at most 0, or below it. Of one that is unknown it assumes nothing. */
  bound(sum: Sum | undefined, strict: boolean, then: Then): void {
    if (!sum) return then();
    const { draft } = this;
    const integral = [...sum.weights.keys()].some((cell) => draft.rangeOf(cell).kind === "integer");
    const inequality = linearOf(sum, strict, integral);
    if (inequality.cells.length === 0) return isTrue(inequality) ? then() : undefined;
    if (!draft.allows(inequality)) return;
    draft.inequalities.push(inequality);
    then();
    draft.inequalities.pop();
  }

  /**
   * Assumes each waiting `forall` of the named elements. `isNeedless` is asked before that splits
   * into further cases, and may drop the one at hand.
   */
  universals(isNeedless: (isFirst: boolean) => boolean, then: Then): void {
    const { named, table } = this.draft;
    for (const { condition } of this.waiting) {
      const { sort } = condition;
      if (named[sort] >= Math.min(table.theory.sorts[sort].least, MOST_ASSUMED_ELEMENTS)) continue;
      return this.terms.freshElement(sort, () => this.universals(isNeedless, then));
    }

    const counts = [...named];
    let asked = 0;
    const step = (position: number, element: number): void => {
      if (position === this.waiting.length) return then();
      const { condition, values } = this.waiting[position];
      if (element === counts[condition.sort]) return step(position + 1, 0);

      const outer = this.terms.values;
      this.terms.values = [...values];
      this.terms.values[condition.variable] = element;
      const { body } = condition;
      const splits = !isPlain(body) && this.statusOf(body) === "open";
      if (!splits || !isNeedless(asked++ === 0)) {
        this.assume(body, () => step(position, element + 1));
      }
      this.terms.values = outer;
    };
    step(0, 0);
  }

  private holds({ queue, at, letters }: ConditionOf<"holds">, then: Then): void {
    const { draft, terms } = this;
    const spell = (elements: number[], done: number[][]): void => {
      if (done.length < letters.length) {
        return terms.allValues(letters[done.length], (next) => spell(elements, [...done, next]));
      }
      const { words } = draft;
      draft.words = [...words, { queue, at: elements, letters: done }];
      then();
      draft.words = words;
    };
    terms.elements(at, (elements) => spell(elements, []));
  }

  private assumePlain(condition: Condition): boolean {
    if (condition.kind !== "member") return this.statusOf(condition) === "holds";
    const cell = this.cellOf(condition);
    return cell >= 0 && this.draft.narrow(cell, this.maskOf(condition));
  }

  /** What can be seen at a glance. */
  statusOf(condition: Condition): Status {
    switch (condition.kind) {
      case "member": {
        const cell = this.cellOf(condition);
        const possible = cell < 0 ? 0 : this.draft.masks[cell];
        const allowed = possible & this.maskOf(condition);
        if (allowed === 0) return "fails";
        return allowed === possible ? "holds" : "open";
      }
      case "equal": {
        const { left, right, truth } = condition;
        if (!isSettled(left) || !isSettled(right)) return "open";
        const { values } = this.terms;
        const ours = left.kind === "value" ? left.value : values[left.id];
        const theirs = right.kind === "value" ? right.value : values[right.id];
        return (ours === theirs) === truth ? "holds" : "fails";
      }
      case "all":
        return this.statusOfParts(condition.parts, "fails", "holds");
      case "any":
        return this.statusOfParts(condition.parts, "holds", "fails");
      default:
        return "open";
    }
  }

  private statusOfParts(parts: readonly Condition[], decisive: Status, neutral: Status): Status {
    let whole = neutral;
    for (const part of parts) {
      const status = this.statusOf(part);
      if (status === decisive) return decisive;
      if (status === "open") whole = "open";
    }
    return whole;
  }

  /** -1 if an index is an outside value. */
  private cellOf({ field, at }: Member): number {
    let cell = this.draft.table.offsets[field];
    for (let index = 0; index < at.length; index++) {
      const element = this.terms.values[at[index]];
      if (element < 0) return -1;
      cell += element << (INDEX_BITS * index);
    }
    return cell;
  }

  private maskOf({ field, mask, variable }: Member): number {
    if (variable < 0) return mask;
    return mask ^ bitOf(this.draft.table.sorts[field], this.terms.values[variable]);
  }
}
