/**
 * A cube as the search keeps it: a list of atoms over elements that are numbered across all sorts.
 * An image gives each of those elements its counterpart in a draft or in an instance.
 */
import { type CellTable, INDEX_BITS, indexBit, MOST_NAMED } from "./cells.js";
import type { Word } from "./draft.js";
import { type Linear, linearOf } from "./linear.js";

export type Image = readonly number[];

export interface Spot {
  readonly field: number;
  readonly at: readonly number[];
}

/** `uses` has a bit for each element that the atom speaks of. */
export interface Literal extends Spot {
  readonly kind: "literal";
  readonly uses: number;
  /**
   * The mask of its values, but that the bit of each element of `flipped` is still to be flipped.
   */
  readonly mask: number;
  readonly flipped: readonly number[];
}

export interface Bound {
  readonly kind: "bound";
  readonly uses: number;
  readonly terms: readonly (Spot & { readonly weight: number })[];
  readonly constant: number;
  readonly strict: boolean;
}

export interface Subword extends Word {
  readonly kind: "subword";
  readonly uses: number;
}

/** It says only that its element exists. */
interface Presence {
  readonly kind: "presence";
  readonly uses: number;
}

export type Atom = Literal | Bound | Subword | Presence;

export interface Pattern {
  /** By element. Those of one sort stand together. */
  readonly sorts: readonly number[];
  readonly atoms: readonly Atom[];
}

function elementBits(elements: readonly number[]): number {
  return elements.reduce((bits, element) => bits | (1 << element), 0);
}

export function usesOf(atoms: readonly Atom[]): number {
  return atoms.reduce((bits, { uses }) => bits | uses, 0);
}

export function literal(spot: Spot, mask: number, flipped: readonly number[]): Literal {
  const { field, at } = spot;
  return {
    kind: "literal",
    uses: elementBits(at) | elementBits(flipped),
    field,
    at,
    mask,
    flipped,
  };
}

export function bound(terms: Bound["terms"], constant: number, strict: boolean): Bound {
  const uses = elementBits(terms.flatMap(({ at }) => at));
  return { kind: "bound", uses, terms, constant, strict };
}

export function subword(table: CellTable, word: Word): Subword {
  const elements: number[] = [];
  renamedWord(table, word, (element) => elements.push(element));
  return { ...word, kind: "subword", uses: elementBits(elements) };
}

/** `rename` is given each element with its sort. */
export function renamedWord(
  { theory }: CellTable,
  { queue, at, letters }: Word,
  rename: (element: number, sort: number) => number,
): Word {
  const { dimensions, letter: ranges } = theory.queues[queue];
  const renamedPart = (value: number, part: number): number => {
    const range = ranges[part];
    return range.kind === "index" && value >= 0 ? rename(value, range.sort) : value;
  };
  return {
    queue,
    at: at.map((element, index) => rename(element, dimensions[index])),
    letters: letters.map((letter) => letter.map(renamedPart)),
  };
}

export function cellAt(table: CellTable, { field, at }: Spot, image: Image): number {
  let cell = table.offsets[field];
  for (let index = 0; index < at.length; index++) cell += image[at[index]] << (INDEX_BITS * index);
  return cell;
}

export function maskAt({ mask, flipped }: Literal, image: Image): number {
  let result = mask;
  for (let index = 0; index < flipped.length; index++) result ^= indexBit(image[flipped[index]]);
  return result;
}

export function linearAt(table: CellTable, atom: Bound, image: Image): Linear {
  const { terms, constant, strict } = atom;
  const weights = new Map(terms.map((term) => [cellAt(table, term, image), term.weight]));
  const integral = table.theory.fields[terms[0].field].range.kind === "integer";
  return linearOf({ weights, constant }, strict, integral);
}

export function wordAt(table: CellTable, atom: Subword, image: Image): Word {
  return renamedWord(table, atom, (element) => image[element]);
}

export function isSubword(short: Word["letters"], long: Word["letters"]): boolean {
  let found = 0;
  for (const letter of long) {
    if (short.at(found)?.every((value, part) => value === letter[part])) found++;
  }
  return found === short.length;
}

/** The image under which the elements of each sort count from 0. */
export function plainImage({ sorts }: Pick<Pattern, "sorts">): number[] {
  return sorts.map((sort, element) => element - sorts.indexOf(sort));
}

/** Some atoms of a pattern, with only the elements that they use. */
export function subPattern(table: CellTable, sorts: Pattern["sorts"], atoms: Atom[]): Pattern {
  const uses = usesOf(atoms);
  const kept = [...sorts.keys()].filter((element) => uses & (1 << element));
  const numbers = new Array<number>(MOST_NAMED);
  kept.forEach((element, number) => (numbers[element] = number));

  const rename = (elements: readonly number[]): number[] => elements.map((old) => numbers[old]);
  const renamed = atoms.flatMap((atom): Atom | [] => {
    switch (atom.kind) {
      case "literal":
        return literal({ field: atom.field, at: rename(atom.at) }, atom.mask, rename(atom.flipped));
      case "bound": {
        const terms = atom.terms.map((term) => ({ ...term, at: rename(term.at) }));
        return bound(terms, atom.constant, atom.strict);
      }
      case "subword":
        return subword(table, wordAt(table, atom, numbers));
      case "presence":
        return [];
    }
  });
  return { sorts: kept.map((element) => sorts[element]), atoms: renamed };
}
