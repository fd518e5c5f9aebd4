/** Whether some cubes are an inductive invariant of one instance, by trying its states. */
import type { Cube } from "../../logic/indexed/cubes.js";
import { Evaluator } from "../../logic/indexed/evaluate.js";
import type { IndexedFact, IndexedTheory, Range } from "../../logic/indexed/theory.js";
import { diceOf, product } from "./dice.js";

const LONGEST_WORD = 2;
/** For a number with no small range. */
const SOME_NUMBERS = [-1, 0, 1, 2, 3];

function injections(count: number, size: number): number[][] {
  if (count === 0) return [[]];
  return injections(count - 1, size).flatMap((chosen) =>
    [...Array(size).keys()].filter((e) => !chosen.includes(e)).map((e) => [...chosen, e]),
  );
}

/** The states of an instance with their successors, kept so that many invariants can be tried. */
export class NaiveInstance {
  /** False if there are more states than were asked for, so that these are a sample. */
  readonly isWhole: boolean;
  private readonly evaluator: Evaluator;
  private readonly states: IndexedFact[];
  private readonly successors = new Map<IndexedFact, IndexedFact[]>();
  private readonly placings = new Map<string, number[][][]>();

  constructor(
    private readonly theory: IndexedTheory,
    private readonly sizes: number[],
    mostStates: number,
  ) {
    this.evaluator = new Evaluator(theory, sizes);
    const places = (dimensions, options) =>
      Array(this.evaluator.lengthOf(dimensions)).fill(options);
    const fields = theory.fields.map(({ dimensions, range, position }) =>
      position ? [] : places(dimensions, this.valuesOf(range)),
    );
    const queues = theory.queues.map(({ dimensions, letter }) => {
      const letters = product(letter.map((range) => this.valuesOf(range)));
      const lengths = [...Array(LONGEST_WORD + 1).keys()];
      return places(
        dimensions,
        lengths.flatMap((length) => product(Array(length).fill(letters))),
      );
    });

    const total = [...fields, ...queues].flat().reduce((count, { length }) => count * length, 1);
    this.isWhole = total <= mostStates;
    const { pick } = diceOf(total % 1000);
    this.states = Array.from({ length: Math.min(total, mostStates) }, (_, number) => {
      let rest = number;
      const choose = (options) => {
        if (!this.isWhole) return pick(options);
        const chosen = options[rest % options.length];
        rest = Math.floor(rest / options.length);
        return chosen;
      };
      return { values: fields.map((f) => f.map(choose)), words: queues.map((q) => q.map(choose)) };
    });
  }

  flaw(goals: readonly number[], cubes: readonly Cube[]): string | undefined {
    const { theory, evaluator } = this;
    const isOutside = (fact) => cubes.some((cube) => this.holds(cube, fact));
    for (const fact of this.states) {
      const where = () => `${JSON.stringify(fact)} with sizes ${this.sizes}`;
      const start = { ...fact, words: fact.words.map((places) => places.map(() => [])) };
      if (evaluator.holds(theory.initial, start) && isOutside(start)) return `initial: ${where()}`;
      if (isOutside(fact)) continue;
      if (goals.some((goal) => evaluator.holds(theory.goals[goal].bad, fact))) {
        return `bad: ${where()}`;
      }
      if (this.successorsOf(fact).some(isOutside)) return `not kept: ${where()}`;
    }
    return undefined;
  }

  private valuesOf(range: Range): number[] {
    return (
      this.evaluator.valuesOf(range, SOME_NUMBERS.length + 1) ??
      SOME_NUMBERS.filter((number) => this.evaluator.isInRange(number, range))
    );
  }

  private successorsOf(fact: IndexedFact): IndexedFact[] {
    if (!this.successors.has(fact)) {
      const found = this.theory.rules.flatMap((rule) =>
        product(rule.parameters.map((range) => this.valuesOf(range))).flatMap((inputs) =>
          this.evaluator.successors(rule, inputs, fact),
        ),
      );
      this.successors.set(fact, found);
    }
    return this.successors.get(fact);
  }

  private holds(cube: Cube, fact: IndexedFact): boolean {
    const key = cube.elements.join();
    if (!this.placings.has(key)) {
      const choices = cube.elements.map((count, sort) =>
        count > this.sizes[sort] ? [] : injections(count, this.sizes[sort]),
      );
      this.placings.set(key, product(choices));
    }
    return this.placings.get(key).some((chosen) => this.holdsAt(cube, fact, chosen));
  }

  private holdsAt(cube: Cube, fact: IndexedFact, chosen: number[][]): boolean {
    const { theory, evaluator } = this;
    const value = (number) => ({ kind: "value", value: number });
    const meant = (range, number) =>
      range.kind === "index" && number >= 0 ? chosen[range.sort][number] : number;
    const place = ({ dimensions }, at) => at.map((e, index) => value(chosen[dimensions[index]][e]));
    const read = ({ field, at }) =>
      evaluator.valueOf({ kind: "read", field, at: place(theory.fields[field], at) }, fact);

    const isMember = (membership) => {
      const { range } = theory.fields[membership.field];
      const found = read(membership);
      return membership.values.some((one) => meant(range, one) === found) !== membership.negated;
    };
    const isMet = ({ terms, constant, strict }) => {
      const sum = terms.reduce((total, term) => total + term.weight * read(term), constant);
      return strict ? sum < 0 : sum <= 0;
    };
    const isInQueue = ({ queue, at, letters }) => {
      const ranges = theory.queues[queue].letter;
      const terms = letters.map((letter) => letter.map((one, i) => value(meant(ranges[i], one))));
      const where = place(theory.queues[queue], at);
      return evaluator.holds({ kind: "holds", queue, at: where, letters: terms }, fact);
    };
    return (
      cube.memberships.every(isMember) &&
      cube.inequalities.every(isMet) &&
      cube.subwords.every(isInQueue)
    );
  }
}

/** The instances in which no sort has more than `largest` elements. */
export function naiveInstances(theory: IndexedTheory, largest: number, mostStates: number) {
  const choices = theory.sorts.map(({ least, most }) =>
    [1, 2, 3, 4].filter((size) => least <= size && size <= Math.min(most, largest)),
  );
  return product(choices).map((sizes) => new NaiveInstance(theory, sizes, mostStates));
}

export function naiveFlaw(instances: NaiveInstance[], goals: number[], cubes: readonly Cube[]) {
  for (const instance of instances) {
    const flaw = instance.flaw(goals, cubes);
    if (flaw) return flaw;
  }
  return undefined;
}
