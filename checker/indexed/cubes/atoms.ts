/** Statements about numbers and queues. Each gets a cell of the case, which is `YES` or `NO`. */
import { Undecided } from "../../cover.js";
import { type Case, NO, TRUTH, YES } from "./case.js";
import { type Blame, eliminate, holdsAt, type Point, type Row } from "./elimination.js";
import type { Literal } from "./ground.js";
import {
  type Bound,
  boundOf,
  formOf,
  isAsTight,
  isExact,
  isTrue,
  negated,
  type Sum,
} from "./linear.js";

/** The codes of its parts. */
export type Letter = readonly number[];

/** The atoms of a family are bounds of one form, or subwords of one queue. */
type Atom = { readonly cell: number; readonly family: number } & (
  | { readonly kind: "bound"; readonly yes: Bound; readonly no: Bound }
  | { readonly kind: "word"; readonly letters: readonly string[] }
);

/** Some numbers and queues that agree with the case. The queues hold as little as they can. */
export interface Sample {
  readonly point: Point;
  readonly words: readonly Atom[];
}

export class Atoms {
  private readonly byKey = new Map<string, Atom>();
  private readonly byCell = new Map<number, Atom>();
  private readonly families = new Map<string, number>();
  /** A cell that is always `YES`. */
  private readonly truth: number;

  constructor(private readonly known: Case) {
    this.truth = known.addCell(TRUTH);
    known.masks[this.truth] = YES;
  }

  /** That the sum is at most 0, or if `strict` is below 0. */
  bound(sum: Sum, strict: boolean): Literal {
    const { known } = this;
    if (!isExact(sum)) throw new Undecided("a number is too large");
    const stated = boundOf(known, sum, strict);
    if (sum.cells.length === 0) return says(this.truth, isTrue(stated));

    // A bound and its opposite share a cell.
    const opposite = boundOf(known, negated(stated), !stated.strict);
    if (!isExact(stated) || !isExact(opposite)) throw new Undecided("a number is too large");
    const [yes, no] = stated.weights[0] > 0 ? [stated, opposite] : [opposite, stated];
    const form = formOf(yes);
    const cell = this.cellOf(`${form}${yes.constant} ${yes.strict}`, () => ({
      kind: "bound",
      cell: known.addCell(TRUTH, known.topicOf(yes.cells[0])),
      family: this.familyOf(form),
      yes,
      no,
    }));
    return says(cell, yes === stated);
  }

  /** That the queue has these letters in this order. */
  word(queue: number, at: readonly number[], word: readonly Letter[]): Literal {
    if (word.length === 0) return says(this.truth, true);
    const place = `${queue}[${at.join()}]`;
    const letters = word.map((letter) => `(${letter.join()})`);
    const cell = this.cellOf(place + letters.join(""), () => ({
      kind: "word",
      cell: this.known.addCell(TRUTH, this.known.theory.fields.length + queue),
      family: this.familyOf(place),
      letters,
    }));
    return says(cell, true);
  }

  /** Those that the case has settled. */
  settled(): Atom[] {
    const found: Atom[] = [];
    if (this.byCell.size === 0) return found;
    for (const cell of this.known.trail) {
      const atom = this.byCell.get(cell);
      if (atom) found.push(atom);
    }
    return found;
  }

  /** The mask of an atom's cell, or a narrower one if that follows from one settled atom. */
  maskGiven(settled: readonly Atom[], cell: number): number {
    const { masks } = this.known;
    const atom = masks[cell] === (YES | NO) && this.byCell.get(cell);
    if (!atom) return masks[cell];
    for (const other of settled) {
      if (other.family !== atom.family) continue;
      const mask = masks[other.cell];
      if (mask === YES ? implies(other, atom) : mask === NO && implies(atom, other)) return mask;
    }
    return masks[cell];
  }

  /** The blame for a contradiction among the settled atoms, or else a sample. */
  examine(blameOf: (cell: number) => Blame, earlier?: Sample): Blame | Sample {
    const { known } = this;
    const settled = this.settled();
    const words = settled.filter(({ kind, cell }) => kind === "word" && known.masks[cell] === YES);
    const rows: Row[] = [];
    for (const atom of settled) {
      const holds = known.masks[atom.cell] === YES;
      if (atom.kind === "bound") {
        rows.push({ bound: holds ? atom.yes : atom.no, blame: blameOf(atom.cell) });
      } else if (!holds) {
        const longer = words.find((word) => implies(word, atom));
        if (longer) return blameOf(longer.cell) | blameOf(atom.cell);
      }
    }

    const fits = earlier && rows.every(({ bound }) => holdsAt(known, earlier.point, bound));
    const point = fits ? earlier.point : eliminate(known, rows);
    return typeof point === "bigint" ? point : { point, words };
  }

  /** One value of the cell, as a mask. It is 0 if the sample gives a bound no clear answer. */
  valueIn({ point, words }: Sample, cell: number): number {
    const { known } = this;
    const mask = known.masks[cell];
    const atom = mask === (YES | NO) && this.byCell.size > 0 && this.byCell.get(cell);
    if (!atom) return mask & -mask;
    if (atom.kind === "word") return words.some((word) => implies(word, atom)) ? YES : NO;
    if (holdsAt(known, point, atom.yes)) return YES;
    return holdsAt(known, point, atom.no) ? NO : 0;
  }

  private cellOf(key: string, make: () => Atom): number {
    let atom = this.byKey.get(key);
    if (!atom) {
      atom = make();
      this.byKey.set(key, atom);
      this.byCell.set(atom.cell, atom);
    }
    return atom.cell;
  }

  private familyOf(key: string): number {
    const family = this.families.get(key) ?? this.families.size;
    this.families.set(key, family);
    return family;
  }
}

function says(cell: number, holds: boolean): Literal {
  return { kind: "literal", cell, mask: holds ? YES : NO };
}

function implies(atom: Atom, other: Atom): boolean {
  if (atom.family !== other.family) return false;
  if (atom.kind === "bound") return other.kind === "bound" && isAsTight(atom.yes, other.yes);
  if (other.kind === "bound") return false;

  let found = 0;
  for (const letter of atom.letters) {
    if (letter === other.letters[found] && ++found === other.letters.length) return true;
  }
  return false;
}
