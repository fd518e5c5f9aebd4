/**
 * Says whether a pattern is known to be reachable, from samples of a few small instances. A "no" is
 * only a guess, and nothing but the time of the search depends on it.
 */
import { MOST_ASSUMED_ELEMENTS } from "../../../logic/indexed/positions.js";
import { Instance } from "../instances/instance.js";
import { type Random, randomFrom } from "../instances/random.js";
import type { CellTable } from "./cells.js";
import type { Crashing } from "./crashes.js";
import type { Pattern } from "./pattern.js";
import { type Query, wholeQuery } from "./query.js";
import { Sample, type Example } from "./sample.js";
import { Walker } from "./walker.js";

/** The most elements of one sort in an instance. */
const LARGEST_LEVEL = 9;
const FIRST_LEVELS = 3;
/** Below this share of new states, an instance is taken to be all but exhausted. */
const STALE = 0.02;
/** A new sample begins with about as many states as the one before it has. */
const FEWEST_FIRST_STEPS = 500;
const FIRST_STEPS_FOR_A_RULE = 20;
const MOST_FIRST_STEPS = 5000;
const MOST_ROWS = 100_000;
/** A state that refutes a guess is a rare one, and its neighbours tend to refute others. */
const WALKS_AROUND = 20;
const STEPS_AROUND = 8;
const ROAMING_WALKS = 5;
const ROAMING_STEPS = 30;
const STEPS_AT_ONCE = 5000;
const EXAMPLES_IN_A_LEVEL = 8;

interface Level {
  readonly sample: Sample;
  readonly walker: Walker;
}

export class Oracle {
  /** From the smallest instance up. */
  readonly levels: Level[] = [];
  readonly random: Random = randomFrom(0);
  private largest: number = 0;

  constructor(
    readonly table: CellTable,
    private readonly crashing: Crashing,
    private readonly bytes: number,
  ) {}

  /** Makes sure that there is a sample with this many elements of each sort. */
  reach(elements: number = FIRST_LEVELS): void {
    const { theory, crashes } = this.crashing;
    while (this.largest < Math.min(elements, LARGEST_LEVEL)) {
      this.largest++;
      const sizes = theory.sorts.map(({ least, most }) =>
        Math.min(most, Math.max(this.largest, Math.min(least, MOST_ASSUMED_ELEMENTS))),
      );
      if (this.levels.at(-1)?.sample.instance.sizes.join() === sizes.join()) continue;

      const sample = new Sample(this.table, new Instance(theory, sizes), crashes);
      const walker = new Walker(sample, this.random);
      const fewest = Math.max(FEWEST_FIRST_STEPS, FIRST_STEPS_FOR_A_RULE * theory.rules.length);
      const stock = this.levels.at(-1)?.sample.rows.count ?? 0;
      walker.explore(Math.min(Math.max(fewest, stock), MOST_FIRST_STEPS));
      this.levels.push({ sample, walker });
    }
  }

  /** Walks on in each instance that still has new states to show. */
  *grow(steps: number): Generator<undefined, void> {
    for (const { sample, walker } of this.levels) {
      const { cells } = sample.rows;
      const hasRoom = 4 * cells.byteLength * this.levels.length < this.bytes;
      if (!hasRoom || sample.rows.count > MOST_ROWS) continue;
      const share = walker.freshness > STALE ? steps : steps >> 3;
      for (let left = share; left > 0; left -= STEPS_AT_ONCE) {
        walker.explore(Math.min(left, STEPS_AT_ONCE));
        yield undefined;
      }
    }
  }

  /** `from` has, by level, the rows that need no look. */
  example(query: Query, from: readonly number[] = []): Example | undefined {
    for (let level = 0; level < this.levels.length; level++) {
      const example = this.levels[level].sample.example(query, from.at(level));
      if (example) return example;
    }
    return undefined;
  }

  /** A few from each level, from the smallest instance up. */
  *someExamples(pattern: Pattern): Generator<Example, void> {
    const query = wholeQuery(pattern);
    for (const { sample } of this.levels) {
      let example = sample.example(query);
      for (let count = 0; example && count < EXAMPLES_IN_A_LEVEL; count++) {
        yield example;
        example = sample.example(query, example.row + 1);
      }
    }
  }

  /** By level, for a later `example`. */
  marks(): number[] {
    return this.levels.map(({ sample }) => sample.rows.count);
  }

  /** The same example, once all the elements that it does not name have crashed. */
  isolated(example: Example, { sorts }: Pattern): Example {
    const { sample, image } = example;
    let { row } = example;
    for (const sort of sample.instance.sizes.keys()) {
      for (const element of sample.survivors(row, sort)) {
        const isNamed = image.some((value, at) => value === element && sorts[at] === sort);
        if (!isNamed) row = sample.crash(row, sort, element);
      }
    }
    return { sample, row, image };
  }

  /** Walks from an example, and on from the states that this finds. */
  roam({ sample, row }: Example): void {
    const walker = this.walkerOf(sample);
    const first = sample.rows.count;
    for (let walk = 0; walk < ROAMING_WALKS; walk++) {
      const drawn = first - 1 + Math.floor(this.random() * (sample.rows.count - first + 1));
      walker.walk(drawn < first ? row : drawn, ROAMING_STEPS);
    }
  }

  /** Adds the states that the rule leads to from an example, and a few beyond them. */
  follow({ sample, row }: Example, rule: number): void {
    const { instance, rows } = sample;
    const state = rows.copy(row, instance.blank());
    const next = instance.blank();
    const count = instance.enabledOf(rule, state);
    const moves = instance.moves.slice(0, count);
    const first = rows.count;
    for (const move of moves) {
      if (instance.apply(move, state, next)) rows.add(next, row, move);
    }

    const found = rows.count - first;
    const walker = this.walkerOf(sample);
    for (let walk = 0; walk < WALKS_AROUND && found > 0; walk++) {
      walker.walk(first + (walk % found), STEPS_AROUND);
    }
  }

  private walkerOf(sample: Sample): Walker {
    return this.levels.filter((level) => level.sample === sample)[0].walker;
  }
}
