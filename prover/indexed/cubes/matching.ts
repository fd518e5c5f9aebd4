/** Finds the images of a pattern among the elements that a draft names. */
import type { Draft } from "./draft.js";
import type { Linear } from "./linear.js";
import {
  type Atom,
  cellAt,
  type Image,
  isSubword,
  linearAt,
  maskAt,
  type Pattern,
  type Subword,
  wordAt,
} from "./pattern.js";

/** A pattern made ready for matching. */
export interface Matchable extends Pattern {
  /** By the number of elements that have an image, the atoms that can then first be judged. */
  readonly stages: readonly (readonly Atom[])[];
  /** A draft that lies inside the pattern has narrowed a field for each of these bits. */
  readonly lowFields: number;
  readonly highFields: number;
}

/** The atoms that a draft leaves open, under one image of a pattern. */
export interface Remainder<Source> {
  readonly source: Source;
  readonly cells: readonly number[];
  readonly masks: readonly number[];
  readonly inequalities: readonly Linear[];
}

export function matchable({ sorts, atoms }: Pattern): Matchable {
  const stages: Atom[][] = Array.from({ length: sorts.length + 1 }, () => []);
  const literals = atoms.filter((atom) => atom.kind === "literal");
  const costly = atoms.filter((atom) => atom.kind !== "literal");
  for (const atom of literals) stages[32 - Math.clz32(atom.uses)].push(atom);
  stages[sorts.length].push(...costly);
  const [lowFields, highFields] = fieldBits(literals.map(({ field }) => field));
  return { sorts, atoms, stages, lowFields, highFields };
}

export function fieldBits(fields: readonly number[]): [low: number, high: number] {
  const bits: [number, number] = [0, 0];
  for (const field of fields) bits[(field >> 5) & 1] |= 1 << (field & 31);
  return bits;
}

export class Matcher {
  private readonly image: number[] = [];
  /** By sort, a bit for each element of the draft that is an image already. */
  private readonly taken: number[];
  private readonly open: Atom[] = [];

  constructor(private readonly draft: Draft) {
    this.taken = draft.named.map(() => 0);
  }

  /** Whether each state of the draft is in the pattern. */
  contains(pattern: Matchable): boolean {
    return this.extend(pattern, 0, 0, () => true);
  }

  /** Adds each image under which no atom fails, and at most `mostOpen` are open. */
  remainders<Source extends Matchable>(
    source: Source,
    mostOpen: number,
    into: Remainder<Source>[],
  ): void {
    const { image, open } = this;
    const { table } = this.draft;
    this.extend(source, 0, mostOpen, () => {
      const cells: number[] = [];
      const masks: number[] = [];
      const inequalities: Linear[] = [];
      for (const atom of open) {
        if (atom.kind === "bound") inequalities.push(linearAt(table, atom, image));
        if (atom.kind !== "literal") continue;
        cells.push(cellAt(table, atom, image));
        masks.push(maskAt(atom, image));
      }
      into.push({ source, cells, masks, inequalities });
      return false;
    });
  }

  /** The first `placed` elements have their images. It stops once `visit` says yes. */
  private extend(
    pattern: Matchable,
    placed: number,
    mostOpen: number,
    visit: () => boolean,
  ): boolean {
    const { open, taken, image } = this;
    const wereOpen = open.length;
    let isDone = false;
    if (this.admits(pattern.stages[placed], mostOpen)) {
      if (placed === pattern.sorts.length) {
        isDone = visit();
      } else {
        const sort = pattern.sorts[placed];
        for (let element = 0; element < this.draft.named[sort] && !isDone; element++) {
          if (taken[sort] & (1 << element)) continue;
          image[placed] = element;
          taken[sort] ^= 1 << element;
          isDone = this.extend(pattern, placed + 1, mostOpen, visit);
          taken[sort] ^= 1 << element;
        }
      }
    }
    while (open.length > wereOpen) open.pop();
    return isDone;
  }

  /** Notes the atoms that are open. Says whether none fails, and they are few enough. */
  private admits(atoms: readonly Atom[], mostOpen: number): boolean {
    const { draft, image, open } = this;
    for (let position = 0; position < atoms.length; position++) {
      const atom = atoms[position];
      if (atom.kind === "literal") {
        const possible = draft.masks[cellAt(draft.table, atom, image)];
        const allowed = possible & maskAt(atom, image);
        if (allowed === possible) continue;
        if (allowed === 0) return false;
      } else if (atom.kind === "bound") {
        if (draft.implies(linearAt(draft.table, atom, image))) continue;
      } else {
        if (atom.kind === "presence" || this.hasWord(atom, image)) continue;
        return false;
      }
      if (open.length === mostOpen) return false;
      open.push(atom);
    }
    return true;
  }

  private hasWord(atom: Subword, image: Image): boolean {
    const { queue, at, letters } = wordAt(this.draft.table, atom, image);
    return this.draft.words.some(
      (word) =>
        word.queue === queue &&
        word.at.every((element, index) => element === at[index]) &&
        isSubword(letters, word.letters),
    );
  }
}
