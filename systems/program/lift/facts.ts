/** What is known on the way to a statement, and terms made simpler by it. */
import { meet } from "../../interval-arithmetic.js";
import type { Binder, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import type { Interval } from "../../types.js";
import { Bounds } from "./bounds.js";
import {
  addTo,
  atMost,
  difference,
  divided,
  equal,
  type Linear,
  linearOf,
  product,
  termOf,
} from "./linear.js";
import type { TermOf, Terms } from "./terms.js";

export type Substitution = ReadonlyMap<Binder, Term>;

const NOTHING: Substitution = new Map();

export class Facts {
  readonly bounds: Bounds;
  /** True or false for a condition, and for an element a variable that has its value. */
  private readonly values: Map<Term, Term> = new Map();
  private readonly intervals: Map<Term, Interval> = new Map();
  private readonly undoings: (() => void)[] = [];

  constructor(readonly terms: Terms) {
    this.bounds = new Bounds(terms, this.intervals);
  }

  /** For a later `forget`. */
  get mark(): number {
    return this.undoings.length;
  }

  forget(mark: number): void {
    while (this.undoings.length > mark) this.undoings.pop()?.();
  }

  learn(condition: Term, holds: boolean = true): void {
    if (condition.kind === "constant") return;
    if (condition.kind === "not") return this.learn(condition.operand, !holds);
    this.terms.spend(1);
    this.note(this.values, condition, holds ? TRUE : FALSE);
    if (condition.kind === (holds ? "and" : "or")) {
      for (const operand of condition.operands) this.learn(operand, holds);
    } else if (condition.kind === "binary") {
      this.learnComparison(condition, holds);
    }
  }

  assuming<T>(condition: Term, compute: () => T): T {
    const { mark } = this;
    this.learn(condition);
    const result = compute();
    this.forget(mark);
    return result;
  }

  equal(left: Term, right: Term): Term {
    return this.simple(equal(this.terms, left, right));
  }

  /** With a new binder, so that no quantifier ever stands inside one that has the same. */
  over(kind: "forall" | "exists" | "count", binder: Binder, body: Term): Term {
    return this.simple(this.terms.quantified(kind, binder, body), NOTHING, true);
  }

  /** A term that means the same wherever the facts hold, once the variables have been replaced. */
  simple(term: Term, replacing: Substitution = NOTHING, isRenamed: boolean = false): Term {
    const { terms } = this;
    terms.spend(1);
    const inner = (part: Term): Term => this.simple(part, replacing);
    switch (term.kind) {
      case "bound":
        return replacing.get(term.binder) ?? term;
      case "element":
        return this.element(terms.element(term.of, term.indices.map(inner)));
      case "not":
        return terms.not(inner(term.operand));
      case "and":
      case "or":
        return this.junction(term.kind, term.operands, replacing);
      case "sum": {
        const add = (total: Linear, operand: Term): Linear => addTo(total, inner(operand), 1);
        return termOf(terms, term.operands.reduce(add, linearOf(FALSE)));
      }
      case "binary":
        return this.binary(term, inner(term.left), inner(term.right));
      case "if": {
        const condition = inner(term.condition);
        if (condition.kind === "constant") return inner(condition === TRUE ? term.yes : term.no);
        const yes = this.assuming(condition, () => inner(term.yes));
        const no = this.assuming(terms.not(condition), () => inner(term.no));
        return terms.conditional(condition, yes, no);
      }
      case "forall":
      case "exists":
      case "count":
        return this.quantifier(term, replacing, isRenamed);
      default:
        return term;
    }
  }

  private note<T>(into: Map<Term, T>, term: Term, value: T): void {
    const earlier = into.get(term);
    into.set(term, value);
    this.undoings.push(() => (earlier === undefined ? into.delete(term) : into.set(term, earlier)));
  }

  private learnComparison({ operator, left, right }: TermOf<"binary">, holds: boolean): void {
    if (right.kind !== "constant") {
      const [cell, other] = left.kind === "element" ? [left, right] : [right, left];
      const isAlias = holds && operator === "==" && cell.kind === "element";
      if (isAlias && other.kind === "bound") this.note(this.values, cell, other);
      return;
    }

    const { value } = right;
    let { low, high } = this.bounds.of(left);
    if (operator === "<=") [low, high] = holds ? [low, value] : [value + 1, high];
    else if (holds) [low, high] = [value, value];
    const isExcluded = (end: number): boolean =>
      Number.isFinite(end) &&
      this.values.get(this.terms.binary("==", left, this.terms.constant(end))) === FALSE;
    while (low < high && isExcluded(low)) low++;
    while (low < high && isExcluded(high)) high--;
    this.note(this.intervals, left, meet(this.bounds.of(left), { low, high }));
  }

  private element(term: Term): Term {
    const { low, high } = this.bounds.of(term);
    return low === high ? this.terms.constant(low) : (this.values.get(term) ?? term);
  }

  private junction(kind: "and" | "or", operands: readonly Term[], replacing: Substitution): Term {
    const { mark } = this;
    const simpler: Term[] = [];
    for (const operand of operands) {
      const own = this.simple(operand, replacing);
      simpler.push(own);
      if (own === (kind === "and" ? FALSE : TRUE)) break;
      if (simpler.length < operands.length) this.learn(own, kind === "and");
    }
    this.forget(mark);
    const whole = this.terms.junction(kind, simpler);
    return whole.kind === kind ? (this.values.get(whole) ?? whole) : whole;
  }

  private binary(term: TermOf<"binary">, left: Term, right: Term): Term {
    const { terms } = this;
    const { operator } = term;
    if (operator === "*") return product(terms, left, right);
    if (operator === "/" || operator === "%") return divided(terms, operator, left, right);
    if (left === term.left && right === term.right) return this.decided(term);

    const changed = (operator === "==" ? equal : atMost)(terms, left, right);
    if (changed.kind === "binary") return this.decided(changed);
    return this.simple(changed);
  }

  private decided(atom: TermOf<"binary">): Term {
    const known = this.values.get(atom);
    if (known) return known;
    const { low, high } = this.bounds.ofSum(difference(atom.left, atom.right));
    if (low > 0) return FALSE;
    if (atom.operator === "<=") return high <= 0 ? TRUE : atom;
    if (high < 0) return FALSE;
    return low === 0 && high === 0 ? TRUE : atom;
  }

  private quantifier(
    term: TermOf<"forall" | "exists" | "count">,
    replacing: Substitution,
    isRenamed: boolean,
  ): Term {
    const { terms } = this;
    const isTouched = isRenamed || terms.freeIn(term).some((free) => replacing.has(free));
    const known = isTouched ? undefined : this.values.get(term);
    if (known) return known;

    const binder = isTouched ? { ...term.binder } : term.binder;
    const inside = new Map(replacing).set(term.binder, terms.bound(binder));
    return terms.quantified(term.kind, binder, this.simple(term.body, inside));
  }
}
