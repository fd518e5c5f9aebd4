/** One application of a rule in SMT-LIB, with a constant for each of its parameters. */
import type { IndexedRule, Places } from "../../../logic/indexed/theory.js";
import { all, any, applied, equal, ite } from "../text.js";
import type { Formulas, Scope } from "./formulas.js";
import { elementsOf, namesOf, type Signature, type Typed } from "./signature.js";

export type Word = readonly (readonly string[])[];

/** How a state is read. */
export interface State {
  value(field: number, at: readonly string[]): string;
  has(queue: number, at: readonly string[], word: Word): string;
}

/** As a `State`, it is the one after the step. */
export class Application implements State {
  readonly parameters: readonly Typed[];
  private readonly signature: Signature;
  private readonly scope: Scope;
  private readonly written: ReadonlySet<number>;

  constructor(
    private readonly formulas: Formulas,
    private readonly rule: IndexedRule,
  ) {
    this.signature = formulas.signature;
    this.parameters = rule.parameters.map((range, id) => ({ name: `p${id}`, range }));
    this.scope = new Map(this.parameters.entries());
    this.written = new Set(rule.writes.map(({ field }) => field));
  }

  enabled(): string {
    const { formulas, rule, scope } = this;
    const taken = rule.takes.map(({ queue, at }) => {
      const place = formulas.place(at, this.signature.theory.queues[queue], scope);
      return this.behindTakes(queue, place, [], rule.takes.length);
    });
    return all([formulas.formula(rule.guard, scope), ...taken]);
  }

  /** The new value of each field that is written. */
  definitions(): string[] {
    const { signature, formulas } = this;
    return [...this.written].map((field) => {
      const { range } = signature.theory.fields[field];
      const indices = signature.indices(signature.theory.fields[field]);
      const at = namesOf(indices);
      let value = applied(signature.fields[field], at);
      for (const write of this.rule.writes.filter((one) => one.field === field).reverse()) {
        const { scope, applies } = this.speaksOf(write, signature.theory.fields[field], at);
        value = ite(applies, formulas.term(write.value, range, scope), value);
      }
      const head = `${signature.fields[field]}.after ${signature.binders(indices)}`;
      return `(define-fun ${head} ${signature.typeOf(range)}\n  ${value})`;
    });
  }

  value(field: number, at: readonly string[]): string {
    const name = this.signature.fields[field];
    return applied(this.written.has(field) ? `${name}.after` : name, at);
  }

  /** It follows from the word's being there, whichever of the first `count` appends are lost. */
  has(queue: number, at: readonly string[], word: Word, count = this.rule.appends.length): string {
    if (count === 0 || word.length === 0) {
      return this.behindTakes(queue, at, word, this.rule.takes.length);
    }
    const append = this.rule.appends[count - 1];
    const unaided = this.has(queue, at, word, count - 1);
    if (append.queue !== queue) return unaided;

    const declared = this.signature.theory.queues[queue];
    const { scope, applies } = this.speaksOf(append, declared, at);
    const letter = this.formulas.terms(append.letter, declared.letter, scope);
    const rest = this.has(queue, at, word.slice(0, -1), count - 1);
    return any([unaided, all([applies, areEqual(letter, word[word.length - 1]), rest])]);
  }

  /** That the queue has what the first `count` takes remove from it, and then the word. */
  private behindTakes(queue: number, at: readonly string[], word: Word, count: number): string {
    if (count === 0) return this.signature.has(queue, at, word);
    const take = this.rule.takes[count - 1];
    const untouched = (): string => this.behindTakes(queue, at, word, count - 1);
    if (take.queue !== queue) return untouched();

    const declared = this.signature.theory.queues[queue];
    const isHere = areEqual(this.formulas.place(take.at, declared, this.scope), at);
    const letter = this.formulas.terms(take.letter, declared.letter, this.scope);
    const longer = this.behindTakes(queue, at, [letter, ...word], count - 1);
    return isHere === "true" ? longer : ite(isHere, longer, untouched());
  }

  private speaksOf(
    places: Places,
    of: { dimensions: readonly number[] },
    at: readonly string[],
  ): { scope: Scope; applies: string } {
    const scope = new Map(this.scope);
    for (const { id, sort } of places.each) {
      const index = places.at.findIndex((term) => term.kind === "variable" && term.id === id);
      scope.set(id, { name: at[index], range: elementsOf(sort) });
    }
    const isThere = areEqual(this.formulas.place(places.at, of, scope), at);
    return { scope, applies: all([isThere, this.formulas.formula(places.condition, scope)]) };
  }
}

function areEqual(left: readonly string[], right: readonly string[]): string {
  return all(left.map((term, at) => (term === right[at] ? "true" : equal(term, right[at]))));
}
