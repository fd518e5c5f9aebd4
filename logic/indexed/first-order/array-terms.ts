/** The terms and formulas of an indexed theory, where each field is a function of a state. */
import { refusal } from "../../../text/diagnostic.js";
import { enforce, LIMITS } from "../../../text/limits.js";
import type { Term as Plain } from "../../first-order/clauses.js";
import { FALSE, type Formula as Claim, quantified, TRUE } from "../../first-order/formula.js";
import type { Formula, FormulaOf, Term } from "../formula.js";
import { type IndexedTheory, MOST_FINITE_VALUES, type Position, type Range } from "../theory.js";
import { constants, type Lists, lists, type Numerals, numerals } from "./data.js";
import { all, any, choice, implies, not, type Operation, same, type Writer } from "./writer.js";

export interface Scope {
  readonly state: Plain;
  /** By the id of a variable. */
  readonly variables: ReadonlyMap<number, Plain>;
}

/** First-order terms have no `if`, so what is said of a term is said of each of its cases. */
type Then<Value = Plain> = (value: Value) => Claim;

export function withVariable(scope: Scope, id: number, term: Plain): Scope {
  return { ...scope, variables: new Map(scope.variables).set(id, term) };
}

export function unencoded(what: string): Error {
  return refusal(
    `the theory of all sizes cannot be written for Prover9 or TPTP, since it has ${what}`,
  );
}

export class ArrayTerms {
  readonly numerals: Numerals;
  /** Each takes a state, and then the indices. A position has none. */
  readonly sizes: readonly Operation[];
  readonly fields: readonly (Operation | undefined)[];
  readonly queues: readonly Operation[];
  private readonly constants: ReadonlyMap<number, Plain>;
  private readonly values: ReadonlySet<Plain>;
  private readonly listSymbols?: Lists;
  private cases: number = 0;

  constructor(
    private readonly theory: IndexedTheory,
    private readonly writer: Writer,
  ) {
    this.numerals = numerals(writer);
    this.constants = constants(writer, theory, this.numerals);
    this.values = new Set(this.constants.values());
    if (theory.queues.length > 0) this.listSymbols = lists(writer);

    const functionOf = (name: readonly string[], dimensions: readonly number[]): Operation =>
      writer.operation(name.join(""), 1 + dimensions.length);
    this.sizes = theory.sorts.map(({ name }) => writer.operation(`size_${name}`, 1));
    this.fields = theory.fields.map(({ name, dimensions, position }) =>
      position ? undefined : functionOf(name, dimensions),
    );
    this.queues = theory.queues.map(({ name, dimensions }) => functionOf(name, dimensions));
  }

  lists(): Lists {
    if (!this.listSymbols) throw new Error("a theory without queues has no lists");
    return this.listSymbols;
  }

  private constant(value: number): Plain {
    const term = this.constants.get(value);
    if (term === undefined) throw unencoded(`the value ${value}`);
    return term;
  }

  isElement(term: Plain, sort: number, state: Plain): Claim {
    return this.numerals.less(term, this.sizes[sort](state));
  }

  isIn(term: Plain, range: Range, state: Plain): Claim {
    const among = (values: Iterable<number>): Claim[] =>
      Array.from(values, (value) => same(term, this.constant(value)));
    if (range.kind === "finite") return any(among(range.names.keys()));
    if (range.kind !== "index") {
      throw unencoded(`an int, a real, a nat or a range of over ${MOST_FINITE_VALUES} values`);
    }
    return any([this.isElement(term, range.sort, state), ...among(range.outside)]);
  }

  holds(formula: Formula, scope: Scope): Claim {
    switch (formula.kind) {
      case "and":
        return all(formula.operands.map((operand) => this.holds(operand, scope)));
      case "or":
        return any(formula.operands.map((operand) => this.holds(operand, scope)));
      case "not":
        return not(this.holds(formula.operand, scope));
      case "equal":
        return this.each([formula.left, formula.right], scope, ([left, right]) =>
          left !== right && this.values.has(left) && this.values.has(right)
            ? FALSE
            : same(left, right),
        );
      case "compare":
        throw unencoded("a comparison of numbers or counts");
      case "forall":
      case "exists":
        return this.quantified(formula, scope);
      case "holds":
        return this.each([...formula.at, ...formula.letters.flat()], scope, (terms) => {
          const rest = [...terms];
          const queue = this.queues[formula.queue](
            scope.state,
            ...rest.splice(0, formula.at.length),
          );
          const { of, contains } = this.lists();
          return contains(
            queue,
            of(formula.letters.map(({ length }) => of(rest.splice(0, length)))),
          );
        });
    }
  }

  private quantified(
    { kind, variable, body }: FormulaOf<"forall" | "exists">,
    scope: Scope,
  ): Claim {
    const element = this.writer.variable("j");
    const isElement = this.isElement(element, variable.sort, scope.state);
    const inner = this.holds(body, withVariable(scope, variable.id, element));
    if (inner === TRUE || inner === FALSE) return inner;
    return kind === "forall"
      ? quantified("all", [element], implies(isElement, inner))
      : quantified("exists", [element], all([isElement, inner]));
  }

  each(terms: readonly Term[], scope: Scope, then: Then<readonly Plain[]>): Claim {
    const from = (found: readonly Plain[]): Claim =>
      found.length === terms.length
        ? then(found)
        : this.term(terms[found.length], scope, (value) => from([...found, value]));
    return from([]);
  }

  term(term: Term, scope: Scope, then: Then): Claim {
    enforce(LIMITS.firstOrderSize, ++this.cases);
    switch (term.kind) {
      case "value":
        return then(this.constant(term.value));
      case "variable":
        return then(scope.variables.get(term.id) as Plain);
      case "if":
        return this.either(
          () => this.holds(term.condition, scope),
          this.term(term.yes, scope, then),
          this.term(term.no, scope, then),
        );
      case "read":
        return this.each(term.at, scope, (at) => {
          const { position, range } = this.theory.fields[term.field];
          const field = this.fields[term.field];
          if (field) return then(field(scope.state, ...at));
          if (range.kind === "index") {
            return this.position(position, at[0], this.sizes[range.sort](scope.state), then);
          }
          return choice(this.numerals.less(...at), then(this.constant(1)), then(this.constant(0)));
        });
      default:
        throw unencoded("a sum or a count");
    }
  }

  /** The condition is built twice, since no two quantifiers may share a variable. */
  either(condition: () => Claim, yes: Claim, no: Claim): Claim {
    enforce(LIMITS.firstOrderSize, ++this.cases);
    return all([any([not(condition()), yes]), any([condition(), no])]);
  }

  private position(position: Position | undefined, at: Plain, size: Plain, then: Then): Claim {
    const { zero, next, previous } = this.numerals;
    switch (position) {
      case "next":
        return choice(same(next(at), size), then(zero), then(next(at)));
      case "previous":
        return choice(same(at, zero), then(previous(size)), then(previous(at)));
      case "last":
        return then(previous(size));
      default:
        return then(zero);
    }
  }
}
