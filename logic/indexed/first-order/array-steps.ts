/** What a rule, or the loss of letters from a queue, needs of a state and makes of it. */
import type { Term as Plain } from "../../first-order/clauses.js";
import type { Formula as Claim } from "../../first-order/formula.js";
import type { Term } from "../formula.js";
import type { Append, IndexedRule, IndexedTheory, Places, Take } from "../theory.js";
import { type ArrayTerms, type Scope, withVariable } from "./array-terms.js";
import { all, choice, type Operation, same } from "./writer.js";

/** Something that a state gives a value for each tuple of indices. */
export interface Part {
  readonly of: Operation;
  readonly dimensions: readonly number[];
  /** Its number, if it is a field or a queue. */
  readonly field?: number;
  readonly queue?: number;
}

/** A way to make a state from another. */
export interface Step {
  readonly label: string;
  readonly parameters: number;
  readonly isEnabled: (scope: Scope) => Claim;
  /** Says that `after` is the new value of the part at these indices. */
  readonly effect: (part: Part, at: readonly Plain[], after: Plain, scope: Scope) => Claim;
}

type Then = (content: Plain) => Claim;

function inputsOf({ variables }: Scope): Plain[] {
  return [...variables.values()];
}

export function stepOf(rule: IndexedRule, terms: ArrayTerms): Step {
  const canTake = ({ queue, at, letter }: Take, earlier: number, scope: Scope): Claim =>
    terms.each(at, scope, (indices) =>
      new Place(terms, indices, scope).afterTakes(queue, rule.takes.slice(0, earlier), (content) =>
        terms.each(letter, scope, (parts) => {
          const { cons, of, tail } = terms.lists();
          return same(content, cons(of(parts), tail(content)));
        }),
      ),
    );

  return {
    label: rule.label,
    parameters: rule.parameters.length,
    isEnabled: (scope) =>
      all([
        ...inputsOf(scope).map((input, id) => terms.isIn(input, rule.parameters[id], scope.state)),
        terms.holds(rule.guard, scope),
        ...rule.takes.map((take, earlier) => canTake(take, earlier, scope)),
      ]),
    effect: (part, at, after, scope) => new Place(terms, at, scope).effectOf(rule, part, after),
  };
}

/** To lose letters at any time reaches the same states as to lose them when they are sent. */
export function lossFrom(queue: number, theory: IndexedTheory, terms: ArrayTerms): Step {
  const { name, dimensions } = theory.queues[queue];
  return {
    label: `lose_${name.join("")}`,
    parameters: 1 + dimensions.length,
    isEnabled: (scope) => {
      const [kept, ...at] = inputsOf(scope);
      return terms.lists().contains(terms.queues[queue](scope.state, ...at), kept);
    },
    effect: (part, at, after, scope) => {
      const [kept, ...own] = inputsOf(scope);
      const unchanged = same(after, part.of(scope.state, ...at));
      if (part.queue !== queue) return unchanged;
      const isHere = all(own.map((index, place) => same(index, at[place])));
      return choice(isHere, same(after, kept), unchanged);
    },
  };
}

/** One tuple of indices, in the state before a step. */
class Place {
  constructor(
    private readonly terms: ArrayTerms,
    private readonly at: readonly Plain[],
    private readonly scope: Scope,
  ) {}

  effectOf(rule: IndexedRule, { of, field, queue }: Part, after: Plain): Claim {
    const { terms } = this;
    if (queue !== undefined) {
      const appends = rule.appends.filter((append) => append.queue === queue);
      return this.afterTakes(queue, rule.takes, (rest) =>
        this.afterAppends(appends, rest, (content) => same(after, content)),
      );
    }

    const writes = rule.writes.filter((write) => write.field === field);
    return writes.reduceRight(
      (otherwise, write) => {
        const written = terms.term(write.value, this.scopeOf(write), (value) => same(after, value));
        return terms.either(() => this.isAmong(write), written, otherwise);
      },
      same(after, of(this.scope.state, ...this.at)),
    );
  }

  afterTakes(queue: number, takes: readonly Take[], then: Then): Claim {
    const { terms, scope } = this;
    const own = takes.filter((take) => take.queue === queue);
    const from = (done: number, content: Plain): Claim => {
      if (done === own.length) return then(content);
      const taken = from(done + 1, terms.lists().tail(content));
      return terms.either(() => this.isAt(own[done].at, scope), taken, from(done + 1, content));
    };
    return from(0, terms.queues[queue](scope.state, ...this.at));
  }

  private afterAppends(appends: readonly Append[], content: Plain, then: Then): Claim {
    if (appends.length === 0) return then(content);
    const { terms } = this;
    const [first, ...rest] = appends;
    const { append, of } = terms.lists();
    const appended = terms.each(first.letter, this.scopeOf(first), (parts) =>
      this.afterAppends(rest, append(content, of(parts)), then),
    );
    return terms.either(
      () => this.isAmong(first),
      appended,
      this.afterAppends(rest, content, then),
    );
  }

  /** Each variable of an effect on many is one of its indices, and so has this place's value. */
  private scopeOf({ each, at }: Places): Scope {
    return each.reduce((scope, { id }) => {
      const index = at.findIndex((term) => term.kind === "variable" && term.id === id);
      return withVariable(scope, id, this.at[index]);
    }, this.scope);
  }

  private isAmong(places: Places): Claim {
    const scope = this.scopeOf(places);
    return all([this.terms.holds(places.condition, scope), this.isAt(places.at, scope)]);
  }

  private isAt(indices: readonly Term[], scope: Scope): Claim {
    return this.terms.each(indices, scope, (own) =>
      all(own.map((index, place) => same(index, this.at[place]))),
    );
  }
}
