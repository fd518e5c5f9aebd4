/** What the formulas and rules of an indexed theory mean in one instance. The checker trusts it. */
import { exact } from "../../text/limits.js";
import type { Formula, FormulaOf, Term, TermOf, Variable } from "./formula.js";
import {
  type IndexedFact,
  type IndexedRule,
  type IndexedTheory,
  orderedSort,
  type Places,
  type Range,
} from "./theory.js";

/** There is no value: an index is outside, or a value is out of its range. */
export class Meaningless extends Error {}

type Letter = readonly number[];
type Words = IndexedFact["words"];
/** The values of the variables, by number. Quantifiers write to it. */
type Bindings = number[];

export class Evaluator {
  constructor(
    readonly theory: IndexedTheory,
    readonly sizes: readonly number[],
  ) {}

  /** Undefined for a real, and for an integer with more values than `most`. */
  valuesOf(range: Range, most: number = 2 ** 16): number[] | undefined {
    const from = (low: number, length: number): number[] =>
      Array.from({ length }, (_, step) => low + step);
    switch (range.kind) {
      case "finite":
        return from(0, range.names.length);
      case "index":
        return [...from(0, this.sizes[range.sort]), ...range.outside];
      case "integer":
        return range.high - range.low < most
          ? from(range.low, range.high - range.low + 1)
          : undefined;
      case "real":
        return undefined;
    }
  }

  isInRange(value: number, range: Range): boolean {
    if (!Number.isSafeInteger(value)) return false;
    switch (range.kind) {
      case "finite":
        return 0 <= value && value < range.names.length;
      case "index":
        return value < 0 ? range.outside.includes(value) : value < this.sizes[range.sort];
      default:
        return range.low <= value && value <= range.high;
    }
  }

  /** The length of an array with these indices. */
  lengthOf(dimensions: readonly number[]): number {
    return dimensions.reduce((length, sort) => length * this.sizes[sort], 1);
  }

  holds(formula: Formula, fact: IndexedFact, bindings: Bindings = []): boolean {
    switch (formula.kind) {
      case "and":
        for (const operand of formula.operands) {
          if (!this.holds(operand, fact, bindings)) return false;
        }
        return true;
      case "or":
        for (const operand of formula.operands) {
          if (this.holds(operand, fact, bindings)) return true;
        }
        return false;
      case "not":
        return !this.holds(formula.operand, fact, bindings);
      case "equal":
        return (
          this.valueOf(formula.left, fact, bindings) === this.valueOf(formula.right, fact, bindings)
        );
      case "compare": {
        const value = this.valueOf(formula.term, fact, bindings);
        return value === 0 ? formula.relation !== "<" : value < 0 && formula.relation !== "==";
      }
      case "forall":
      case "exists": {
        const { id, sort } = formula.variable;
        const decisive = formula.kind === "exists";
        for (let element = 0; element < this.sizes[sort]; element++) {
          bindings[id] = element;
          if (this.holds(formula.body, fact, bindings) === decisive) return decisive;
        }
        return !decisive;
      }
      case "holds":
        return this.hasLetters(formula, fact, bindings);
    }
  }

  private hasLetters(formula: FormulaOf<"holds">, fact: IndexedFact, bindings: Bindings): boolean {
    const { queue, at, letters } = formula;
    const place = this.placeOf(this.theory.queues[queue].dimensions, at, fact, bindings);
    const wanted = letters.map((letter) => this.letterOf(letter, fact, bindings));
    let found = 0;
    for (const letter of fact.words[queue][place]) {
      if (found < wanted.length && isSameLetter(letter, wanted[found])) found++;
    }
    return found === wanted.length;
  }

  /** Throws `Inexact` rather than round a number. */
  valueOf(term: Term, fact: IndexedFact, bindings: Bindings = []): number {
    switch (term.kind) {
      case "value":
        return term.value;
      case "variable":
        return bindings[term.id];
      case "read":
        return this.read(term, fact, bindings);
      case "if": {
        const chosen = this.holds(term.condition, fact, bindings) ? term.yes : term.no;
        return this.valueOf(chosen, fact, bindings);
      }
      case "sum": {
        let sum = exact(term.constant);
        for (const [weight, part] of term.parts) {
          sum = exact(sum + exact(weight * this.valueOf(part, fact, bindings)));
        }
        return sum;
      }
      case "count": {
        let count = 0;
        for (let element = 0; element < this.sizes[term.variable.sort]; element++) {
          bindings[term.variable.id] = element;
          if (this.holds(term.body, fact, bindings)) count++;
        }
        return count;
      }
    }
  }

  private read({ field, at }: TermOf<"read">, fact: IndexedFact, bindings: Bindings): number {
    const declared = this.theory.fields[field];
    const { dimensions, position } = declared;
    const place = this.placeOf(dimensions, at, fact, bindings);
    if (!position) return this.stored(fact, field, place);

    const size = this.sizes[orderedSort(declared)];
    switch (position) {
      case "before":
        return Math.floor(place / size) < place % size ? 1 : 0;
      case "next":
        return (place + 1) % size;
      case "previous":
        return (place + size - 1) % size;
      case "first":
        return 0;
      case "last":
        return size - 1;
    }
  }

  protected stored(fact: IndexedFact, field: number, place: number): number {
    return fact.values[field][place];
  }

  private placeOf(
    dimensions: readonly number[],
    at: readonly Term[],
    fact: IndexedFact,
    bindings: Bindings,
  ): number {
    let place = 0;
    for (let index = 0; index < dimensions.length; index++) {
      const size = this.sizes[dimensions[index]];
      const element = this.valueOf(at[index], fact, bindings);
      if (!(element >= 0 && element < size)) throw new Meaningless("an index is no element");
      place = place * size + element;
    }
    return place;
  }

  private letterOf(parts: readonly Term[], fact: IndexedFact, bindings: Bindings): Letter {
    return parts.map((part) => this.valueOf(part, fact, bindings));
  }

  /**
   * The states after a step, one for each choice of the letters that it loses, if it `mayLose`.
   * The first loses none. There are none if the step is not enabled.
   */
  successors(
    rule: IndexedRule,
    inputs: readonly number[],
    fact: IndexedFact,
    mayLose: boolean = true,
  ): IndexedFact[] {
    const bindings = [...inputs];
    if (!this.holds(rule.guard, fact, bindings)) return [];

    let rest = fact.words;
    for (const { queue, at, letter } of rule.takes) {
      const place = this.placeOf(this.theory.queues[queue].dimensions, at, fact, bindings);
      const word = rest[queue][place];
      if (word.length === 0) return [];
      if (!isSameLetter(word[0], this.letterOf(letter, fact, bindings))) return [];
      rest = withWord(rest, queue, place, word.slice(1));
    }

    const values = this.written(rule, fact, bindings);
    let outcomes = [rest];
    for (const append of rule.appends) {
      const { dimensions, letter: ranges, lossy } = this.theory.queues[append.queue];
      this.forPlaces(append, dimensions, fact, bindings, (place) => {
        const letter = this.letterOf(append.letter, fact, bindings);
        letter.forEach((part, index) => this.require(part, ranges[index]));
        const kept = outcomes.map((words) =>
          withWord(words, append.queue, place, [...words[append.queue][place], letter]),
        );
        outcomes = lossy && mayLose ? [...kept, ...outcomes] : kept;
      });
    }
    return outcomes.map((words) => ({ values, words }));
  }

  private written(rule: IndexedRule, fact: IndexedFact, bindings: Bindings): IndexedFact["values"] {
    const values = fact.values.slice();
    const taken: boolean[][] = [];
    for (const write of rule.writes) {
      const { dimensions, range } = this.theory.fields[write.field];
      const array = values[write.field].slice();
      const isTaken = (taken[write.field] ??= []);
      this.forPlaces(write, dimensions, fact, bindings, (place) => {
        if (isTaken[place]) return;
        isTaken[place] = true;
        array[place] = this.require(this.valueOf(write.value, fact, bindings), range);
      });
      values[write.field] = array;
    }
    return values;
  }

  private forPlaces(
    { each, condition, at }: Places,
    dimensions: readonly number[],
    fact: IndexedFact,
    bindings: Bindings,
    act: (place: number) => void,
  ): void {
    const bind = (depth: number): void => {
      const variable: Variable | undefined = each[depth];
      if (variable) {
        for (let element = 0; element < this.sizes[variable.sort]; element++) {
          bindings[variable.id] = element;
          bind(depth + 1);
        }
      } else if (this.holds(condition, fact, bindings)) {
        act(this.placeOf(dimensions, at, fact, bindings));
      }
    };
    bind(0);
  }

  private require(value: number, range: Range): number {
    if (!this.isInRange(value, range)) throw new Meaningless("a value is out of its range");
    return value;
  }
}

function isSameLetter(left: Letter, right: Letter): boolean {
  return left.every((part, index) => part === right[index]);
}

function withWord(words: Words, queue: number, place: number, word: readonly Letter[]): Words {
  return words.with(queue, words[queue].with(place, word));
}
