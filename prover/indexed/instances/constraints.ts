/**
 * A formula at given sizes, as constraints that can be judged while some cells have no value yet.
 */
import type { Formula, FormulaOf, Term, TermOf } from "../../../logic/indexed/formula.js";
import type { Relation, Variable } from "../../../logic/indexed/formula.js";
import { OutOfRoom } from "../../../text/limits.js";
import type { Layout } from "./layout.js";
import { turnsOf } from "./parts.js";

/** 1 if true, -1 if false, and 0 if that depends on cells that have no value. */
type Truth = () => number;
/** The least value that a term may yet have if `side` is -1, and the greatest if it is 1. */
type Bound = (side: number) => number;
type Bindings = readonly number[];

/** A comparison of a sum with 0, seen from one of its cells. */
export interface Threshold {
  readonly slot: number;
  readonly weight: number;
  readonly sum: Bound;
}

export interface Constraint {
  readonly truth: Truth;
  /** All that it may read. */
  readonly slots: readonly number[];
  readonly thresholds: readonly Threshold[];
  /** Set if the constraint is just one comparison. */
  readonly relation?: Relation;
}

/** Of all quantifiers together. Each case takes about a kilobyte. */
const MOST_CASES = 2 ** 19;

export class Constraints {
  readonly all: Constraint[] = [];
  /** What the constraints read. NaN is no value. */
  readonly cells: Float64Array;
  private slots: Set<number> = new Set();
  private thresholds: Threshold[] = [];

  constructor(
    private readonly layout: Layout,
    formula: Formula,
  ) {
    if (turnsOf(formula, layout.sizes) > MOST_CASES) {
      throw new OutOfRoom("the initial condition has too many cases");
    }
    this.cells = new Float64Array(layout.width).fill(NaN);
    this.add(formula, []);
  }

  private add(formula: Formula, bindings: Bindings): void {
    if (formula.kind === "and") {
      for (const operand of formula.operands) this.add(operand, bindings);
    } else if (formula.kind === "forall") {
      for (const inner of this.extended(bindings, formula.variable)) this.add(formula.body, inner);
    } else {
      this.slots = new Set();
      this.thresholds = [];
      const truth = this.truthOf(formula, bindings);
      const relation = formula.kind === "compare" ? formula.relation : undefined;
      this.all.push({ truth, slots: [...this.slots], thresholds: this.thresholds, relation });
    }
  }

  private extended(bindings: Bindings, { id, sort }: Variable): Bindings[] {
    return Array.from({ length: this.layout.sizes[sort] }, (_, element) => {
      const inner = bindings.slice();
      inner[id] = element;
      return inner;
    });
  }

  private truthOf(formula: Formula, bindings: Bindings): Truth {
    switch (formula.kind) {
      case "and":
      case "or": {
        const operands = formula.operands.map((operand) => this.truthOf(operand, bindings));
        return junction(operands, formula.kind === "or" ? 1 : -1);
      }
      case "forall":
      case "exists": {
        const cases = this.extended(bindings, formula.variable);
        const operands = cases.map((inner) => this.truthOf(formula.body, inner));
        return junction(operands, formula.kind === "exists" ? 1 : -1);
      }
      case "not": {
        const operand = this.truthOf(formula.operand, bindings);
        return () => -operand();
      }
      case "equal": {
        const left = this.boundOf(formula.left, bindings);
        const right = this.boundOf(formula.right, bindings);
        return comparison((side) => left(side) - right(-side), "==");
      }
      case "compare":
        return this.compared(formula, bindings);
      case "holds":
        return () => (formula.letters.length === 0 ? 1 : -1);
    }
  }

  private compared({ term, relation }: FormulaOf<"compare">, bindings: Bindings): Truth {
    const sum = this.boundOf(term, bindings);
    for (const [weight, part] of term.kind === "sum" ? term.parts : [[1, term] as const]) {
      const slot = part.kind === "read" ? this.fixedSlotOf(part, bindings) : -1;
      if (slot >= 0 && weight !== 0) this.thresholds.push({ slot, weight, sum });
    }
    return comparison(sum, relation);
  }

  private boundOf(term: Term, bindings: Bindings): Bound {
    switch (term.kind) {
      case "value":
        return () => term.value;
      case "variable":
        return () => bindings[term.id];
      case "read":
        return this.read(term, bindings);
      case "if": {
        const condition = this.truthOf(term.condition, bindings);
        const yes = this.boundOf(term.yes, bindings);
        const no = this.boundOf(term.no, bindings);
        return (side) => {
          const truth = condition();
          if (truth === 0) return side * Math.max(side * yes(side), side * no(side));
          return truth > 0 ? yes(side) : no(side);
        };
      }
      case "sum": {
        const parts = term.parts
          .filter(([weight]) => weight !== 0)
          .map(([weight, part]) => ({ weight, bound: this.boundOf(part, bindings) }));
        return (side) =>
          parts.reduce(
            (sum, { weight, bound }) => sum + weight * bound(side * Math.sign(weight)),
            term.constant,
          );
      }
      case "count": {
        const cases = this.extended(bindings, term.variable);
        const bodies = cases.map((inner) => this.truthOf(term.body, inner));
        return (side) => bodies.reduce((count, body) => count + ((body() || side) > 0 ? 1 : 0), 0);
      }
    }
  }

  /** -1 if the slot depends on the state, or there is none. */
  private fixedSlotOf({ field, at }: TermOf<"read">, bindings: Bindings): number {
    const elements = at.map((index) => this.fixedValueOf(index, bindings));
    return elements.every((element) => element >= 0) ? this.layout.slotOf(field, elements) : -1;
  }

  /** NaN if it depends on the state. */
  private fixedValueOf(term: Term, bindings: Bindings): number {
    if (term.kind === "variable") return bindings[term.id];
    if (term.kind !== "read" || !this.layout.theory.fields[term.field].position) return NaN;
    const at = term.at.map((index) => this.fixedValueOf(index, bindings));
    return this.layout.valueOf(this.cells, term.field, at);
  }

  private read(term: TermOf<"read">, bindings: Bindings): Bound {
    const { cells, layout } = this;
    const slot = this.fixedSlotOf(term, bindings);
    if (slot >= 0) {
      this.slots.add(slot);
      return (side) => (Number.isNaN(cells[slot]) ? side * Infinity : cells[slot]);
    }

    const start = layout.fieldStarts[term.field];
    const count = start < 0 ? 0 : layout.countOf(layout.theory.fields[term.field].dimensions);
    const indices = term.at.map((index) => this.boundOf(index, bindings));
    for (let place = 0; place < count; place++) this.slots.add(start + place);
    return (side) => {
      const at = indices.map((index) => index(-1));
      const isKnown = at.every((element, index) => element >= 0 && element === indices[index](1));
      const value = isKnown ? layout.valueOf(cells, term.field, at) : NaN;
      return Number.isNaN(value) ? side * Infinity : value;
    };
  }
}

/** One operand with the truth `decisive` settles it. */
function junction(operands: readonly Truth[], decisive: number): Truth {
  return () => {
    let result = -decisive;
    for (const operand of operands) {
      const truth = operand();
      if (truth === decisive) return decisive;
      if (truth === 0) result = 0;
    }
    return result;
  };
}

function comparison(difference: Bound, relation: Relation): Truth {
  return () => {
    const least = difference(-1);
    const greatest = difference(1);
    if (relation === "==") {
      if (least > 0 || greatest < 0) return -1;
      return least === greatest ? 1 : 0;
    }
    if (relation === "<" ? greatest < 0 : greatest <= 0) return 1;
    return (relation === "<" ? least >= 0 : least > 0) ? -1 : 0;
  };
}
