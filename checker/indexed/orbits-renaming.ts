/** Renames the elements in a state. Those of a sort that has a position are never renamed. */
import type { Evaluator } from "../../logic/indexed/evaluate.js";
import { type IndexedFact, orderedSort, type Range } from "../../logic/indexed/theory.js";

/** By sort and element, its new name. */
export type Renaming = readonly (readonly number[])[];

/** A place of a field or of a queue. */
export interface Spot {
  readonly of: number;
  readonly place: number;
  readonly dimensions: readonly number[];
  readonly at: readonly number[];
  /** That of a field's value, or those of the parts of a letter. */
  readonly ranges: readonly Range[];
}

interface Swap {
  readonly renaming: Renaming;
  /** It leaves all other cells as they are. */
  readonly touched: readonly Spot[];
}

export class Renamer {
  /** By sort. */
  readonly isSymmetric: readonly boolean[];
  readonly sizes: readonly number[];
  readonly cells: readonly Spot[];
  readonly queues: readonly Spot[];
  private readonly identity: number[][];
  private swaps: Swap[][] | undefined;

  constructor(evaluator: Evaluator) {
    const { sorts, fields, queues } = evaluator.theory;
    const ordered = fields.filter(({ position }) => position).map(orderedSort);
    this.isSymmetric = sorts.map((_, sort) => !ordered.includes(sort));
    this.sizes = evaluator.sizes;
    this.identity = this.sizes.map((length) => Array.from({ length }, (_, element) => element));

    const spots = (of: number, dimensions: readonly number[], ranges: readonly Range[]): Spot[] =>
      dimensions
        .reduce<number[][]>(
          (places, sort) => places.flatMap((at) => this.identity[sort].map((one) => [...at, one])),
          [[]],
        )
        .map((at, place) => ({ of, place, dimensions, at, ranges }));
    this.cells = fields.flatMap(({ position, dimensions, range }, of) =>
      position ? [] : spots(of, dimensions, [range]),
    );
    this.queues = queues.flatMap(({ dimensions, letter }, of) => spots(of, dimensions, letter));
  }

  /** The renamed state as a text. Two states have the same text only if they are the same. */
  keyOf(fact: IndexedFact, renaming: Renaming): string {
    const { cells, queues } = this;
    const key = new Array<number | string>(cells.length + queues.length).fill(0);
    for (let index = 0; index < cells.length; index++) {
      const cell = cells[index];
      const value = this.renamed(fact.values[cell.of][cell.place], cell.ranges[0], renaming);
      key[index - cell.place + this.placeOf(cell, renaming)] = value;
    }
    for (let index = 0; index < queues.length; index++) {
      const queue = queues[index];
      const word = this.textOf(queue, fact.words[queue.of][queue.place], renaming);
      key[cells.length + index - queue.place + this.placeOf(queue, renaming)] = word;
    }
    return key.join();
  }

  renamedFact(fact: IndexedFact, renaming: Renaming): IndexedFact {
    const values = fact.values.map((array) => array.slice());
    for (const cell of this.cells) {
      const value = this.renamed(fact.values[cell.of][cell.place], cell.ranges[0], renaming);
      values[cell.of][this.placeOf(cell, renaming)] = value;
    }
    const words = fact.words.map((places) => places.slice());
    for (const queue of this.queues) {
      words[queue.of][this.placeOf(queue, renaming)] = fact.words[queue.of][queue.place].map(
        (letter) => letter.map((part, index) => this.renamed(part, queue.ranges[index], renaming)),
      );
    }
    return { values, words };
  }

  /** By sort, the swap of each element but the first with the one before. */
  get neighbours(): readonly (readonly Swap[])[] {
    return (this.swaps ??= this.identity.map((names, sort) =>
      (this.isSymmetric[sort] ? names.slice(1) : []).map((element) => this.swapOf(sort, element)),
    ));
  }

  private swapOf(sort: number, element: number): Swap {
    const names = this.identity[sort].with(element, element - 1).with(element - 1, element);
    const touched = this.cells.filter(
      ({ at, ranges }) =>
        ranges[0].kind === "index" || at.includes(element) || at.includes(element - 1),
    );
    return { renaming: this.identity.with(sort, names), touched };
  }

  /** By sort and element, whether swapping it with the one before leaves the state as it is. */
  twinsOf(fact: IndexedFact): boolean[][] {
    return this.neighbours.map((swaps) => [
      false,
      ...swaps.map((one) => this.isFixedBy(fact, one)),
    ]);
  }

  private isFixedBy({ values, words }: IndexedFact, { renaming, touched }: Swap): boolean {
    for (const cell of touched) {
      const value = this.renamed(values[cell.of][cell.place], cell.ranges[0], renaming);
      if (value !== values[cell.of][this.placeOf(cell, renaming)]) return false;
    }
    return this.queues.every((queue) => {
      const moved = this.textOf(queue, words[queue.of][queue.place], renaming);
      const there = words[queue.of][this.placeOf(queue, renaming)];
      return moved === this.textOf(queue, there, this.identity);
    });
  }

  private placeOf({ dimensions, at }: Spot, renaming: Renaming): number {
    let place = 0;
    for (let index = 0; index < at.length; index++) {
      const sort = dimensions[index];
      const element = this.isSymmetric[sort] ? renaming[sort][at[index]] : at[index];
      place = place * this.sizes[sort] + element;
    }
    return place;
  }

  private renamed(value: number, range: Range, renaming: Renaming): number {
    const isElement = range.kind === "index" && value >= 0;
    return isElement && this.isSymmetric[range.sort] ? renaming[range.sort][value] : value;
  }

  private textOf({ ranges }: Spot, word: readonly (readonly number[])[], by: Renaming): string {
    let text = "";
    for (const letter of word) {
      text += `${letter.map((part, index) => this.renamed(part, ranges[index], by)).join(" ")};`;
    }
    return text;
  }
}
