/**
 * Whether some patterns hold all the states of a draft: one of them alone, or several together. The
 * second is a small propositional search for a state that escapes them all.
 */
import { bitCount } from "./cells.js";
import type { Draft } from "./draft.js";
import { type Linear, negation } from "./linear.js";
import { fieldBits, type Matchable, Matcher, type Remainder } from "./matching.js";

const MOST_SPLITS = 200;

/** An atom of a remainder: the position of a cell, or an inequality. */
type Open = number | Linear;

export class Coverage {
  private readonly matcher: Matcher;
  private splits: number = 0;

  constructor(private readonly draft: Draft) {
    this.matcher = new Matcher(draft);
  }

  /** The first that holds the whole draft. */
  byOne<Source extends Matchable>(patterns: readonly Source[], but?: Source): Source | undefined {
    const [low, high] = this.narrowedFields();
    for (const pattern of patterns) {
      if (pattern.lowFields & ~low || pattern.highFields & ~high) continue;
      if (pattern !== but && this.matcher.contains(pattern)) return pattern;
    }
    return undefined;
  }

  /** What the draft leaves open of each image of the patterns, if that is at most so many atoms. */
  remainders<Source extends Matchable>(
    patterns: readonly Source[],
    mostOpen: number,
  ): Remainder<Source>[] {
    const remainders: Remainder<Source>[] = [];
    const [low, high] = this.narrowedFields();
    for (const pattern of patterns) {
      const untouched = bitCount(pattern.lowFields & ~low) + bitCount(pattern.highFields & ~high);
      if (untouched <= mostOpen) this.matcher.remainders(pattern, mostOpen, remainders);
    }
    return remainders;
  }

  /** A few of their patterns that hold the draft together. */
  bySeveral<Source>(remainders: Remainder<Source>[]): Source[] | undefined {
    let needed = this.used(remainders);
    if (!needed) return undefined;
    for (const spare of needed.toReversed()) {
      if (!needed.includes(spare)) continue;
      needed = this.used(needed.filter((other) => other !== spare)) ?? needed;
    }
    return sourcesOf(needed);
  }

  /** Calls `look` while the draft has all that plainly follows from its escaping the patterns. */
  whileEscaping<Source, Seen>(
    remainders: Remainder<Source>[],
    look: () => Seen,
  ): { seen: Seen; used: Source[] } {
    const used = new Set<Remainder<Source>>();
    const seen = this.tentatively(() => {
      this.propagated(remainders, used);
      return look();
    });
    return { seen, used: sourcesOf([...used]) };
  }

  private narrowedFields(): [low: number, high: number] {
    const { narrowed, table } = this.draft;
    return fieldBits(narrowed.map((cell) => table.fields[cell]));
  }

  private tentatively<Result>(work: () => Result): Result {
    const { draft } = this;
    const narrowed = draft.narrowed.length;
    const inequalities = draft.inequalities.length;
    const result = work();
    draft.undo(narrowed);
    draft.inequalities.length = inequalities;
    return result;
  }

  /** Those that played a part, if no state escapes them. */
  private used<Source>(remainders: Remainder<Source>[]): Remainder<Source>[] | undefined {
    const used = new Set<Remainder<Source>>();
    this.splits = 0;
    return this.escapes(remainders, used) ? undefined : [...used];
  }

  private escapes<Source>(remainders: Remainder<Source>[], used: Set<Remainder<Source>>): boolean {
    return this.tentatively(() => {
      const left = this.propagated(remainders, used);
      return left !== undefined && (left.length === 0 || this.split(left, used));
    });
  }

  /** Denies the last open atom of each, while there are such. Gives those that still may hold. */
  private propagated<Source>(
    remainders: Remainder<Source>[],
    used: Set<Remainder<Source>>,
  ): Remainder<Source>[] | undefined {
    let left = remainders;
    for (let isChanging = true; isChanging;) {
      isChanging = false;
      const kept: Remainder<Source>[] = [];
      for (const remainder of left) {
        const open = this.openAtoms(remainder);
        if (!open) continue;
        if (open.length > 1) {
          kept.push(remainder);
          continue;
        }
        used.add(remainder);
        if (open.length === 0 || !this.deny(remainder, open[0])) return undefined;
        isChanging = true;
      }
      left = kept;
    }
    return left;
  }

  private split<Source>(left: Remainder<Source>[], used: Set<Remainder<Source>>): boolean {
    if (++this.splits > MOST_SPLITS) return true;
    const [first, ...rest] = left;
    used.add(first);
    return (this.openAtoms(first) ?? []).some((atom) =>
      this.tentatively(() => this.deny(first, atom) && this.escapes(rest, used)),
    );
  }

  /** Undefined if one of the atoms fails. */
  private openAtoms({ cells, masks, inequalities }: Remainder<unknown>): Open[] | undefined {
    const { draft } = this;
    const open: Open[] = [];
    for (let at = 0; at < cells.length; at++) {
      const possible = draft.masks[cells[at]];
      if ((possible & masks[at]) === 0) return undefined;
      if (possible & ~masks[at]) open.push(at);
    }
    for (const inequality of inequalities) {
      if (!draft.allows(inequality)) return undefined;
      if (!draft.implies(inequality)) open.push(inequality);
    }
    return open;
  }

  private deny({ cells, masks }: Remainder<unknown>, atom: Open): boolean {
    if (typeof atom === "number") return this.draft.narrow(cells[atom], ~masks[atom]);
    this.draft.inequalities.push(negation(atom));
    return true;
  }
}

function sourcesOf<Source>(remainders: readonly Remainder<Source>[]): Source[] {
  return [...new Set(remainders.map(({ source }) => source))];
}
