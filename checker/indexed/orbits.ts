/**
 * Checks that the renamings of some listed states are an invariant of one instance. No formula can
 * name an element, so a renaming within a sort that has no positions keeps a state initial or bad,
 * and maps its steps to steps. It is therefore enough to look at the listed states themselves.
 */
import { Evaluator, Meaningless } from "../../logic/indexed/evaluate.js";
import type { Orbits } from "../../logic/indexed/orbits.js";
import type { IndexedFact, IndexedRule, IndexedTheory } from "../../logic/indexed/theory.js";
import { Undecided } from "../cover.js";
import { undecidedAtLimits } from "./limits.js";
import { Colouring } from "./orbits-colours.js";
import { someInitialFact } from "./orbits-initial.js";
import { Renamer } from "./orbits-renaming.js";

const MOST_CELLS = 2 ** 18;
const MOST_ELEMENTS = 2500;

/**
 * Why the orbits do not show the goals out of reach at their sizes, if they do not. Throws
 * `Undecided` at its own limits.
 */
export function orbitsFlaw(
  theory: IndexedTheory,
  goals: readonly number[],
  orbits: Orbits,
): string | undefined {
  const { sizes } = orbits;
  const fits = theory.sorts.every(({ least, most }, sort) => {
    const size = sizes[sort];
    return Number.isInteger(size) && least <= size && size <= most;
  });
  if (!fits || sizes.length !== theory.sorts.length) return "the sizes are not the system's";

  try {
    return undecidedAtLimits(() => new Listing(new Evaluator(theory, sizes), orbits).flaw(goals));
  } catch (error) {
    if (error instanceof Meaningless) return error.message;
    throw error;
  }
}

/** How many cells a state has for each field, for each queue, and in all. */
function shapeOf(evaluator: Evaluator): { lengths: number[]; places: number[]; width: number } {
  const { fields, queues } = evaluator.theory;
  const lengths = fields.map(({ position, dimensions }) =>
    position ? 0 : evaluator.lengthOf(dimensions),
  );
  const places = queues.map(({ dimensions }) => evaluator.lengthOf(dimensions));
  const width = [...lengths, ...places].reduce((sum, length) => sum + length, 0);
  return { lengths, places, width };
}

/** Reads the states of some orbits. It throws `Meaningless` at anything that is no state. */
export function factReader(evaluator: Evaluator, orbits: Orbits): (row: number) => IndexedFact {
  const { fields, queues } = evaluator.theory;
  const { cells, count } = orbits;
  const { lengths, places, width } = shapeOf(evaluator);
  const isCount = Number.isInteger(count) && count >= 0 && (width > 0 || count <= 1);
  if (!isCount || cells.length !== count * width) {
    throw new Meaningless("the states do not have the system's shape");
  }

  return (row) => {
    let at = row * width;
    const values = fields.map(({ range }, field) => {
      const array: number[] = [];
      while (array.length < lengths[field]) array.push(cells[at++]);
      if (array.every((value) => evaluator.isInRange(value, range))) return array;
      throw new Meaningless("a listed value is out of its range");
    });
    const words = queues.map(({ letter: ranges }, queue) =>
      Array.from({ length: places[queue] }, () => {
        const word: Orbits["words"][number] | undefined = orbits.words[cells[at++]];
        const isLetter = (parts: readonly number[]): boolean =>
          parts.length === ranges.length &&
          parts.every((part, index) => evaluator.isInRange(part, ranges[index]));
        if (word?.every(isLetter)) return word;
        throw new Meaningless("a listed queue has what is no message of it");
      }),
    );
    return { values, words };
  };
}

class Listing {
  private readonly factAt: (row: number) => IndexedFact;
  private readonly renamer: Renamer;
  private readonly colouring: Colouring;
  /** Of some renamings of each listed state. */
  private readonly keys: Set<string> = new Set();
  /** By rule and parameter. */
  private readonly inputs: number[][][];

  constructor(
    private readonly evaluator: Evaluator,
    private readonly orbits: Orbits,
  ) {
    this.factAt = factReader(evaluator, orbits);
    const hasTooMany = evaluator.sizes.some((size) => size > MOST_ELEMENTS);
    if (hasTooMany || shapeOf(evaluator).width > MOST_CELLS) {
      throw new Undecided("the instance is too large");
    }

    this.renamer = new Renamer(evaluator);
    this.colouring = new Colouring(this.renamer);
    this.inputs = evaluator.theory.rules.map(({ parameters }) =>
      parameters.map((range) => {
        const values = evaluator.valuesOf(range);
        if (!values) throw new Undecided("a parameter has too many values");
        return values;
      }),
    );
  }

  flaw(goals: readonly number[]): string | undefined {
    const { evaluator, renamer, keys } = this;
    const { theory } = evaluator;
    for (let row = 0; row < this.orbits.count; row++) {
      const fact = this.factAt(row);
      const goal = goals.find((goal) => evaluator.holds(theory.goals[goal].bad, fact));
      if (goal !== undefined) return `a listed state breaks ${theory.goals[goal].name}`;
      this.colouring.someKey(fact, (key) => {
        keys.add(key);
        return true;
      });
    }

    if (someInitialFact(evaluator, renamer.isSymmetric, (fact) => !this.has(fact))) {
      return "an initial state is not listed";
    }
    for (let row = 0; row < this.orbits.count; row++) {
      const fact = this.factAt(row);
      if (this.losesOut(fact)) return "a loss leads to a state that is not listed";
      const twins = renamer.twinsOf(fact);
      const rule = theory.rules.find((rule, at) => this.leaves(fact, twins, rule, this.inputs[at]));
      if (rule) return `${rule.label} leads to a state that is not listed`;
    }
    return undefined;
  }

  /** If so, the keys that were tried in vain are of its orbit too, and spare the next search. */
  private has(fact: IndexedFact): boolean {
    const { colouring, keys } = this;
    const missed: string[] = [];
    const isListed = colouring.someKey(fact, (key) => {
      if (keys.has(key)) return true;
      missed.push(key);
      return false;
    });
    if (isListed) for (const key of missed) keys.add(key);
    return isListed;
  }

  /**
   * Whether the loss of one letter leads out of the orbits. If none ever does, a step need only be
   * tried with no loss, and a broadcast does not have a case for each set of receivers.
   */
  private losesOut({ values, words }: IndexedFact): boolean {
    return this.renamer.queues.some(({ of, place }) => {
      const word = this.evaluator.theory.queues[of].lossy ? words[of][place] : [];
      return word.some((_, lost) => {
        const places = words[of].with(place, word.toSpliced(lost, 1));
        return !this.has({ values, words: words.with(of, places) });
      });
    });
  }

  /**
   * Whether the rule leads out of the orbits. Where two neighbours can be swapped without a change
   * to the state, and no input so far is the first, the second need not be tried: swapping them
   * gives inputs that come earlier, and a successor in the same orbit.
   */
  private leaves(
    fact: IndexedFact,
    twins: readonly (readonly boolean[])[],
    rule: IndexedRule,
    choices: readonly (readonly number[])[],
    inputs: number[] = [],
  ): boolean {
    if (inputs.length === choices.length) {
      return this.evaluator.successors(rule, inputs, fact, false).some((next) => !this.has(next));
    }

    const range = rule.parameters[inputs.length];
    for (const value of choices[inputs.length]) {
      if (range.kind === "index" && value > 0 && twins[range.sort][value]) {
        if (!inputs.includes(value - 1) && !inputs.includes(value)) continue;
      }
      inputs.push(value);
      if (this.leaves(fact, twins, rule, choices, inputs)) return true;
      inputs.pop();
    }
    return false;
  }
}
