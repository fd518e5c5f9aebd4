/**
 * The formulas of an indexed theory in SMT-LIB. A read at an outside value has some value, on which
 * no whole formula depends.
 */
import type { Formula, Term, Variable } from "../../../logic/indexed/formula.js";
import type { Range } from "../../../logic/indexed/theory.js";
import { all, any, applied, call, equal, ite, not } from "../text.js";
import { elementsOf, namesOf, type Signature, type Typed } from "./signature.js";

/** By id, what each variable stands for. */
export type Scope = ReadonlyMap<number, Typed>;

export const INTEGERS: Range = { kind: "integer", low: -Infinity, high: Infinity };

export class Formulas {
  /** The declarations of the functions that stand for counts. Nothing is known of them. */
  readonly counts: string[] = [];

  constructor(readonly signature: Signature) {}

  formula(formula: Formula, scope: Scope): string {
    const { signature } = this;
    switch (formula.kind) {
      case "and":
        return all(formula.operands.map((operand) => this.formula(operand, scope)));
      case "or":
        return any(formula.operands.map((operand) => this.formula(operand, scope)));
      case "not":
        return not(this.formula(formula.operand, scope));
      case "equal": {
        const { left, right } = formula;
        const range = this.rangeOf(left, scope) ?? this.rangeOf(right, scope) ?? INTEGERS;
        return equal(this.term(left, range, scope), this.term(right, range, scope));
      }
      case "compare": {
        const range = this.rangeOf(formula.term, scope) ?? INTEGERS;
        const relation = formula.relation === "==" ? "=" : formula.relation;
        return call(relation, this.term(formula.term, range, scope), signature.constant(0, range));
      }
      case "forall":
      case "exists": {
        const bound = typed(formula.variable);
        const body = this.formula(formula.body, new Map(scope).set(formula.variable.id, bound));
        return signature[formula.kind]([bound], body);
      }
      case "holds": {
        const queue = signature.theory.queues[formula.queue];
        const word = formula.letters.map((letter) => this.terms(letter, queue.letter, scope));
        return signature.has(formula.queue, this.place(formula.at, queue, scope), word);
      }
    }
  }

  /** The range says what kind of value a constant is. */
  term(term: Term, range: Range, scope: Scope): string {
    const { signature } = this;
    switch (term.kind) {
      case "value":
        return signature.constant(term.value, range);
      case "variable":
        return (scope.get(term.id) as Typed).name;
      case "read": {
        const at = this.place(term.at, signature.theory.fields[term.field], scope);
        return applied(signature.fields[term.field], at);
      }
      case "if": {
        const condition = this.formula(term.condition, scope);
        return ite(condition, this.term(term.yes, range, scope), this.term(term.no, range, scope));
      }
      case "sum": {
        const parts = term.parts.map(([weight, part]) => [weight, this.term(part, range, scope)]);
        return this.sum(parts as [number, string][], term.constant, range);
      }
      case "count":
        return this.count(scope);
    }
  }

  sum(parts: readonly (readonly [number, string])[], constant: number, range: Range): string {
    const number = (value: number): string => this.signature.constant(value, range);
    const terms = parts.map(([weight, part]) =>
      weight === 1 ? part : call("*", number(weight), part),
    );
    if (constant !== 0 || terms.length === 0) terms.push(number(constant));
    return terms.length === 1 ? terms[0] : applied("+", terms);
  }

  terms(terms: readonly Term[], ranges: readonly Range[], scope: Scope): string[] {
    return terms.map((term, at) => this.term(term, ranges[at], scope));
  }

  place(at: readonly Term[], of: { dimensions: readonly number[] }, scope: Scope): string[] {
    return this.terms(at, of.dimensions.map(elementsOf), scope);
  }

  private count(scope: Scope): string {
    const variables = [...scope.values()];
    const name = `count${this.counts.length}`;
    const ranges = variables.map(({ range }) => range);
    this.counts.push(this.signature.declaration(name, ranges, "Int"));
    return applied(name, namesOf(variables));
  }

  /** Undefined if the term has only constants to go by. */
  private rangeOf(term: Term, scope: Scope): Range | undefined {
    switch (term.kind) {
      case "variable":
        return scope.get(term.id)?.range;
      case "read":
        return this.signature.theory.fields[term.field].range;
      case "if":
        return this.rangeOf(term.yes, scope) ?? this.rangeOf(term.no, scope);
      case "sum":
        return term.parts.map(([, part]) => this.rangeOf(part, scope)).find(Boolean);
      default:
        return undefined;
    }
  }
}

function typed({ id, sort }: Variable): Typed {
  return { name: `v${id}`, range: elementsOf(sort) };
}
