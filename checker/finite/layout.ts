/**
 * What is done to the cells of one state: to pack, to unpack, to rename, and to sort the bags.
 * The first three are compiled, with a line for each cell.
 */
import { type Field, packingOf } from "../../logic/finite/states.js";
import type { Bag, Cell, FiniteTheory } from "../../logic/finite/theory.js";
import { Undecided } from "../cover.js";
import { numeral } from "./code.js";
import { Flaw } from "./flaw.js";

export type Cells = Uint8Array | Uint16Array | Int32Array;

/** What each element becomes, sort after sort. Only the renamed sorts are looked at. */
export type Renaming = Int32Array;

/** In characters. V8 is slow to optimise a longer function, or never does. */
const LONGEST_BODY = 4000;

/** The result of a function's body, in which these names are constants. */
export function evaluated<Result>(body: string, constants: object = {}): Result {
  const opening = `"use strict"; const { ${Object.keys(constants).join()} } = constants;`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- our words, and numbers
  const run = new Function("constants", opening + body) as (constants: object) => Result;
  return run(constants);
}

/** A function that runs these lines in order. It gives false if one of them does, and else true. */
function procedure(lines: readonly string[], constants: object): () => boolean {
  const bodies = [""];
  for (const line of lines) {
    if (bodies[bodies.length - 1].length > LONGEST_BODY) bodies.push("");
    bodies[bodies.length - 1] += line;
  }
  const parts = bodies.map(
    (body, at) => `function part${at}() { let value = 0; ${body} return true; }`,
  );
  const calls = parts.map((_, part) => `part${part}() && `);
  return evaluated(`${parts.join("\n")} return () => ${calls.join("")}true;`, constants);
}

/** V8 compiles the length and the address of an array into code, but only if it has a buffer. */
function newWords(length: number): Int32Array {
  return new Int32Array(new ArrayBuffer(4 * length));
}

export class Layout {
  /** The words of a packed state. */
  readonly width: number;
  /** By sort, where its elements begin in a renaming, and then where the last ends. */
  readonly offsets: readonly number[];
  private readonly largest: number;

  // The compiled code works on these alone, which makes it fast. All else is copied in and out.
  private readonly original: Cells;
  private readonly renaming: Renaming;
  private readonly cells: Cells;
  private readonly words: Int32Array;
  /** From `original` to `cells`. */
  private readonly rename: () => void;
  private readonly pack: () => void;
  /** False if the words are no state. */
  private readonly unpack: () => boolean;

  constructor(
    readonly theory: Pick<FiniteTheory, "cells" | "sorts" | "bags" | "largest">,
    readonly renamed: readonly number[],
  ) {
    this.largest = theory.cells.reduce(
      (most, { size }) => Math.max(most, size - 1),
      theory.largest,
    );
    if (this.largest >= 2 ** 31) throw new Undecided("a variable has too many values");

    const offsets = [0];
    for (const [sort, { size }] of theory.sorts.entries()) offsets.push(offsets[sort] + size);
    this.offsets = offsets;
    const { fields, width } = packingOf(theory.cells);
    this.width = width;

    const original = (this.original = this.newCells());
    const renaming = (this.renaming = newWords(offsets[theory.sorts.length]));
    const cells = (this.cells = this.newCells());
    const words = (this.words = newWords(width));
    const renamingLines = theory.cells.map((cell, address) => this.renamingLine(cell, address));
    this.rename = procedure(renamingLines, { original, renaming, cells });
    this.pack = procedure(packingLines(fields, width), { cells, words });
    this.unpack = procedure(unpackingLines(theory.cells, fields, width), { cells, words });
  }

  /** A state of zeros, and `more` cells after it. */
  newCells(more: number = 0): Cells {
    const length = this.theory.cells.length + more;
    if (this.largest < 2 ** 8) return new Uint8Array(new ArrayBuffer(length));
    if (this.largest < 2 ** 16) return new Uint16Array(new ArrayBuffer(2 * length));
    return newWords(length);
  }

  /** Unpacks the state that begins at `at`, with its bags sorted. */
  read(words: Int32Array, at: number, state: Cells): void {
    for (let word = 0; word < this.width; word++) this.words[word] = words[at + word];
    if (!this.unpack()) throw new Flaw("a listed state has a value out of range");
    this.sortBags(this.cells);
    state.set(this.cells);
  }

  /** The state under a renaming, with its bags sorted. It is overwritten like a key. */
  imageOf(state: Cells, renaming: Renaming): Cells {
    this.original.set(state);
    for (let at = 0; at < renaming.length; at++) this.renaming[at] = renaming[at];
    this.rename();
    this.sortBags(this.cells);
    return this.cells;
  }

  /** The state packed. The next call of any method overwrites it. */
  keyOf(state: Cells): Int32Array {
    if (state !== this.cells) this.cells.set(state);
    this.pack();
    return this.words;
  }

  sortBags(state: Cells): void {
    for (const bag of this.theory.bags) sortBag(state, bag);
  }

  private renamingLine({ indices, holds }: Cell, address: number): string {
    const isRenamed = ({ sort }: { sort: number }): boolean => this.renamed.includes(sort);
    const moves = indices.filter(isRenamed).map(({ sort, element, stride }) => {
      const image = `renaming[${numeral(this.offsets[sort] + element)}]`;
      return ` + (${image} - ${numeral(element)}) * ${numeral(stride)}`;
    });
    const cases = holds.filter(isRenamed).map(({ sort, first }) => {
      const end = first + this.theory.sorts[sort].size;
      const image = `renaming[value + ${numeral(this.offsets[sort] - first)}]`;
      return `value >= ${numeral(first)} && value < ${numeral(end)} ? ${numeral(first)} + ${image} : `;
    });
    return `value = original[${address}]; cells[${address}${moves.join("")}] = ${cases.join("")}value;`;
  }
}

/** A line for each word. */
function packingLines(fields: readonly Field[], width: number): string[] {
  const lines = Array.from({ length: width }, (_, word) => [`words[${word}] = 0`]);
  for (const [address, { word, shift, bits }] of fields.entries()) {
    if (bits > 0) lines[word].push(`cells[${address}] << ${shift}`);
  }
  return lines.map((parts) => `${parts.join(" | ")};`);
}

function unpackingLines(cells: readonly Cell[], fields: readonly Field[], width: number): string[] {
  const spare = new Int32Array(width).fill(-1);
  const lines = fields.map(({ word, shift, bits }, address) => {
    const mask = 2 ** bits - 1;
    const { size } = cells[address];
    spare[word] &= ~(mask << shift);
    const test = size <= mask ? `if (value >= ${numeral(size)}) return false;` : "";
    return `value = (words[${word}] >> ${shift}) & ${mask}; ${test} cells[${address}] = value;`;
  });
  const spareTests = Array.from(
    spare,
    (mask, word) => `if (words[${word}] & ${mask}) return false;`,
  );
  return [...spareTests, ...lines];
}

/** By insertion, since a step leaves few entries out of place. */
function sortBag(cells: Cells, { start, width, count }: Bag): void {
  for (let entry = 1; entry < count; entry++) {
    let at = start + entry * width;
    while (at > start && isLess(cells, at - width, at, width)) {
      for (let cell = at; cell < at + width; cell++) {
        const value = cells[cell];
        cells[cell] = cells[cell - width];
        cells[cell - width] = value;
      }
      at -= width;
    }
  }
}

function isLess(cells: Cells, left: number, right: number, width: number): boolean {
  for (let at = 0; at < width; at++) {
    if (cells[left + at] !== cells[right + at]) return cells[left + at] < cells[right + at];
  }
  return false;
}
