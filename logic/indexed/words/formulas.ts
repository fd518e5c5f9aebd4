/**
 * The formulas of an indexed theory as conditions on words. Whatever the word leaves out may have
 * any value, so each condition holds wherever its formula does, and perhaps more often.
 */
import { OutOfRoom } from "../../../text/limits.js";
import type { Formula, FormulaOf, Relation, Term, TermOf, Variable } from "../formula.js";
import { type IndexedTheory, orderedSort, type Position } from "../theory.js";
import { type Condition, type Conditions, MOST_VARIABLES } from "./conditions.js";
import { AN_ELEMENT, type Layout, type Track } from "./layout.js";

/** A finite or outside value, the position of a condition's variable, or undefined if unknown. */
export type Value = number | { readonly x: number } | undefined;

export interface Scope {
  /** By the id of a theory's variable. */
  readonly values: ReadonlyMap<number, Value>;
  /** The least variable of conditions that is not in use. */
  readonly fresh: number;
}

/** What must hold if a term has this value. */
type Then = (value: Value, scope: Scope) => Condition;
type ThenBetween = (low: number, high: number) => Condition;

/** Larger counts are not told apart. */
const MOST_COUNTED = 8;
/** The cases of a sum multiply, so a longer one is taken as unknown. */
const MOST_SUMMANDS = 4;
const MOST_VISITS = 200_000;

export function bound(scope: Scope, id: number, value: Value): Scope {
  return { ...scope, values: new Map(scope.values).set(id, value) };
}

export class Formulas {
  private visits: number = 0;

  constructor(
    private readonly theory: IndexedTheory,
    private readonly layout: Layout,
    private readonly make: Conditions,
  ) {}

  /** Holds if the formula can have this truth value. */
  may(formula: Formula, truth: boolean, scope: Scope): Condition {
    this.visit();
    switch (formula.kind) {
      case "and":
      case "or": {
        const parts = formula.operands.map((operand) => this.may(operand, truth, scope));
        return this.make.junction((formula.kind === "and") === truth ? "and" : "or", parts);
      }
      case "not":
        return this.may(formula.operand, !truth, scope);
      case "equal":
        return this.cases(formula.left, scope, (left, inner) =>
          this.cases(formula.right, inner, (right) => this.equal(left, right, truth)),
        );
      case "compare":
        return this.spans(formula.term, scope, (low, high) =>
          this.make.truth(mayCompare(formula.relation, low, high, truth)),
        );
      case "forall":
      case "exists":
        return this.quantified(formula, truth, scope);
      case "holds":
        return this.make.yes;
    }
  }

  private visit(): void {
    if (++this.visits > MOST_VISITS) throw new OutOfRoom("a formula has too many cases");
  }

  equal(left: Value, right: Value, truth: boolean): Condition {
    if (left === undefined || right === undefined) return this.make.yes;
    if (typeof left === "number" || typeof right === "number") {
      return this.make.truth((left === right) === truth);
    }
    return this.make.order("same", left.x, right.x, truth);
  }

  private quantified(
    { kind, variable, body }: FormulaOf<"forall" | "exists">,
    truth: boolean,
    scope: Scope,
  ): Condition {
    // Another sort is not empty either, so what holds of all its elements holds of an unknown one.
    if (variable.sort !== this.layout.sort) {
      return this.may(body, truth, bound(scope, variable.id, undefined));
    }
    return this.over((kind === "exists") === truth ? "some" : "all", scope, (x, inner) =>
      this.may(body, truth, bound(inner, variable.id, { x })),
    );
  }

  over(
    kind: "some" | "all",
    scope: Scope,
    body: (x: number, scope: Scope) => Condition,
    spare: number = 0,
  ): Condition {
    const x = scope.fresh;
    if (x >= MOST_VARIABLES) throw new OutOfRoom("a formula names too many elements at once");
    return this.make.quantified(kind, x, body(x, { ...scope, fresh: x + 1 }), spare);
  }

  /** Holds if the term can have a value for which `then` holds. */
  cases(term: Term, scope: Scope, then: Then): Condition {
    this.visit();
    switch (term.kind) {
      case "value":
        return then(term.value, scope);
      case "variable":
        return then(scope.values.get(term.id), scope);
      case "if":
        return this.branches(term, scope, (branch) => this.cases(branch, scope, then));
      case "read":
        return this.read(term, scope, then);
      default:
        return then(undefined, scope);
    }
  }

  private branches(term: TermOf<"if">, scope: Scope, then: (term: Term) => Condition): Condition {
    const { make } = this;
    const branch = (truth: boolean): Condition => {
      const taken = this.may(term.condition, truth, scope);
      return taken === make.no ? taken : make.and(taken, then(truth ? term.yes : term.no));
    };
    return make.or(branch(true), branch(false));
  }

  private read({ field, at }: TermOf<"read">, scope: Scope, then: Then): Condition {
    const { make, layout } = this;
    const declared = this.theory.fields[field];
    const { position, range } = declared;
    if (position !== undefined) {
      if (orderedSort(declared) !== layout.sort) return then(undefined, scope);
      return this.elements(at, [], scope, then, (xs, inner) =>
        this.position(position, xs, inner, then),
      );
    }

    const global = layout.globals.findIndex((track) => track.field === field);
    const local = layout.locals.findIndex((track) => track.field === field);
    if (global < 0 && local < 0) return then(undefined, scope);
    if (global < 0) {
      return this.elements(at, [], scope, then, ([x], inner) =>
        this.split(
          layout.locals[local],
          (values) => make.at(x, local, values),
          (value) => then(value, inner),
        ),
      );
    }

    const ofHeader = (value: number): Condition => {
      if (range.kind !== "index") return then(value, scope);
      if (value !== AN_ELEMENT) return then(range.outside[value - 1], scope);
      return this.over("some", scope, (x, inner) =>
        make.and(make.at(x, local, 1 << 1), then({ x }, inner)),
      );
    };
    return this.split(layout.globals[global], (values) => make.now(global, values), ofHeader);
  }

  /** The cases of some indices. A read at anything but a known element is unknown. */
  private elements(
    indices: readonly Term[],
    found: readonly number[],
    scope: Scope,
    otherwise: Then,
    then: (xs: readonly number[], scope: Scope) => Condition,
  ): Condition {
    if (found.length === indices.length) return then(found, scope);
    return this.cases(indices[found.length], scope, (index, inner) =>
      typeof index === "object"
        ? this.elements(indices, [...found, index.x], inner, otherwise, then)
        : otherwise(undefined, inner),
    );
  }

  /** One case for each set of the track's values that lead to the same. */
  private split(
    { entries }: Track,
    among: (values: number) => Condition,
    then: (value: number) => Condition,
  ): Condition {
    const groups = new Map<Condition, number>();
    for (const value of entries.keys()) {
      const outcome = then(value);
      groups.set(outcome, (groups.get(outcome) ?? 0) | (1 << value));
    }
    const parts = [...groups].map(([outcome, values]) =>
      groups.size === 1 ? outcome : this.make.and(among(values), outcome),
    );
    return this.make.junction("or", parts);
  }

  private position(kind: Position, xs: readonly number[], scope: Scope, then: Then): Condition {
    const { make } = this;
    if (kind === "before") {
      return make.or(
        make.and(make.order("before", xs[0], xs[1]), then(1, scope)),
        make.and(make.order("before", xs[0], xs[1], false), then(0, scope)),
      );
    }

    const link = (from: number, to: number): Condition =>
      make.or(
        make.order("follows", from, to),
        make.and(make.order("last", from, from), make.order("first", to, to)),
      );
    const isAt = (x: number): Condition => {
      if (kind === "next") return link(xs[0], x);
      return kind === "previous" ? link(x, xs[0]) : make.order(kind, x, x);
    };
    return this.over("some", scope, (x, inner) => make.and(isAt(x), then({ x }, inner)));
  }

  /** Holds if the number can lie between bounds for which `then` holds. */
  private spans(term: Term, scope: Scope, then: ThenBetween): Condition {
    this.visit();
    if (term.kind === "value") return then(term.value, term.value);
    if (term.kind === "if") {
      return this.branches(term, scope, (branch) => this.spans(branch, scope, then));
    }
    if (term.kind === "count" && term.variable.sort === this.layout.sort) {
      return this.counted(term.variable, term.body, scope, then);
    }
    if (term.kind !== "sum" || term.parts.length > MOST_SUMMANDS) return then(-Infinity, Infinity);

    const from = (at: number, low: number, high: number): Condition => {
      if (at === term.parts.length) return then(low, high);
      const [weight, part] = term.parts[at];
      return this.spans(part, scope, (least, most) => {
        const [down, up] = weight < 0 ? [most, least] : [least, most];
        return from(at + 1, added(low, weight * down, -1), added(high, weight * up, 1));
      });
    };
    return from(0, term.constant, term.constant);
  }

  private counted({ id }: Variable, body: Formula, scope: Scope, then: ThenBetween): Condition {
    const threshold = (kind: "some" | "all", spare: number): Condition => {
      const each = (x: number, inner: Scope): Condition =>
        this.may(body, kind === "some", bound(inner, id, { x }));
      return this.over(kind, scope, each, spare);
    };
    const outcomes = Array.from({ length: MOST_COUNTED + 1 }, (_, count) =>
      then(count, count < MOST_COUNTED ? count : Infinity),
    );

    const parts: Condition[] = [];
    let least = 0;
    for (const [most, outcome] of outcomes.entries()) {
      if (outcome === outcomes[most + 1]) continue;
      const atMost = most < MOST_COUNTED ? threshold("all", most) : this.make.yes;
      parts.push(this.make.and(threshold("some", least - 1), atMost, outcome));
      least = most + 1;
    }
    return this.make.junction("or", parts);
  }
}

/** A bound that would not be exact is given up, on the side that `sign` says. */
function added(bound: number, amount: number, sign: 1 | -1): number {
  const isExact = Number.isSafeInteger(amount) && Number.isSafeInteger(bound + amount);
  return isExact ? bound + amount : sign * Infinity;
}

function mayCompare(relation: Relation, low: number, high: number, truth: boolean): boolean {
  if (relation === "<") return truth ? low < 0 : high >= 0;
  if (relation === "<=") return truth ? low <= 0 : high > 0;
  return truth ? low <= 0 && high >= 0 : low < 0 || high > 0;
}
