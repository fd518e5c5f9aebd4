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

/** V8 does not optimise a function that is much longer. */
const MOST_LINES = 250;

/** The result of a function's body, in which these names are constants. */
export function evaluated<Result>(body: string, constants: object = {}): Result {
  const opening = `"use strict"; const { ${Object.keys(constants).join()} } = constants;`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- our words, and numbers
  const run = new Function("constants", opening + body) as (constants: object) => Result;
  return run(constants);
}

/** A function that runs these lines in order. It gives false if one of them does, and else true. */
function procedure<Result>(parameters: string, lines: readonly string[]): Result {
  const parts: string[] = [];
  const calls: string[] = [];
  for (let at = 0; at < lines.length; at += MOST_LINES) {
    const body = lines.slice(at, at + MOST_LINES).join("\n");
    parts.push(`function part${at}(${parameters}) { let value = 0; ${body} return true; }`);
    calls.push(`part${at}(${parameters})`);
  }
  return evaluated(`${parts.join("\n")} return (${parameters}) => ${calls.join(" && ") || true};`);
}

export class Layout {
  /** The words of a packed state. */
  readonly width: number;
  /** By sort, where its elements begin in a renaming, and then where the last ends. */
  readonly offsets: readonly number[];
  readonly pack: (cells: Cells, words: Int32Array) => void;
  /** `from` and `to` are apart. */
  readonly rename: (from: Cells, renaming: Renaming, to: Cells) => void;
  /** False if the words are no state. */
  private readonly unpack: (words: Int32Array, at: number, cells: Cells) => boolean;
  private readonly largest: number;

  constructor(
    readonly theory: Pick<FiniteTheory, "cells" | "sorts" | "bags" | "largest">,
    readonly renamed: readonly number[],
  ) {
    const { cells, sorts } = theory;
    this.largest = cells.reduce((most, { size }) => Math.max(most, size - 1), theory.largest);
    if (this.largest >= 2 ** 31) throw new Undecided("a variable has too many values");

    const offsets = [0];
    for (const [sort, { size }] of sorts.entries()) offsets.push(offsets[sort] + size);
    this.offsets = offsets;

    const { fields, width } = packingOf(cells);
    this.width = width;
    this.pack = procedure("cells, words", packingLines(fields, width));
    this.unpack = procedure("words, at, cells", unpackingLines(cells, fields, width));
    const renamingLines = cells.map((cell, address) => this.renamingLine(cell, address));
    this.rename = procedure("from, renaming, to", renamingLines);
  }

  /** A state of zeros, and `more` cells after it. */
  newCells(more: number = 0): Cells {
    const length = this.theory.cells.length + more;
    if (this.largest < 2 ** 8) return new Uint8Array(length);
    return this.largest < 2 ** 16 ? new Uint16Array(length) : new Int32Array(length);
  }

  /** Unpacks the state that begins at `at`, and sorts its bags. */
  read(words: Int32Array, at: number, cells: Cells): void {
    if (!this.unpack(words, at, cells)) throw new Flaw("a listed state has a value out of range");
    this.sortBags(cells);
  }

  sortBags(cells: Cells): void {
    for (const bag of this.theory.bags) sortBag(cells, bag);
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
    return `value = from[${address}]; to[${address}${moves.join("")}] = ${cases.join("")}value;`;
  }
}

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
    return `value = (words[at + ${word}] >> ${shift}) & ${mask}; ${test} cells[${address}] = value;`;
  });
  const spareTests = Array.from(
    spare,
    (mask, word) => `if ((words[at + ${word}] & ${mask}) !== 0) return false;`,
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
