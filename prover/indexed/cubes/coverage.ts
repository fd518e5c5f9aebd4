/**
 * Whether some patterns hold all the states of a draft: one of them alone, or several together. The
 * second is a small propositional search for a state that escapes them all.
 */
import type { Draft } from "./draft.js";
import { type Linear, negation } from "./linear.js";
import { fieldBits, type Matchable, Matcher, type Remainder } from "./matching.js";

import { T } from "./tune.js";
const MOST_SPLITS = 200;

export class Coverage {
  private readonly matcher: Matcher;
  private splits: number = 0;

  constructor(private readonly draft: Draft) {
    this.matcher = new Matcher(draft);
  }

  /** The first that holds the whole draft. */
  byOne<Source extends Matchable>(patterns: readonly Source[], but?: Source): Source | undefined {
    const { narrowed, table } = this.draft;
    const [low, high] = fieldBits(narrowed.map((cell) => table.fields[cell]));
    for (const pattern of patterns) {
      if (pattern.lowFields & ~low || pattern.highFields & ~high) continue;
      if (pattern !== but && this.matcher.contains(pattern)) return pattern;
    }
    return undefined;
  }

  /** Some that hold it together. It overlooks the images that leave more than `mostOpen` atoms. */
  bySeveral<Source extends Matchable>(
    patterns: readonly Source[],
    mostOpen: number,
  ): Source[] | undefined {
    const remainders: Remainder<Source>[] = [];
    for (const pattern of patterns) this.matcher.remainders(pattern, mostOpen, remainders);

    let needed = this.used(remainders);
    if (!needed) return undefined;
    for (const spare of [...needed].reverse()) {
      if (!needed.includes(spare)) continue;
      needed = this.used(needed.filter((other) => other !== spare)) ?? needed;
    }
    return [...new Set(needed.map(({ source }) => source))];
  }

  /** Calls `look` with the draft narrowed by what lies outside each pattern that leaves one atom. */
  narrowedBy<Source extends Matchable, Result>(
    patterns: readonly Source[],
    look: () => Result,
  ): { result: Result; used: Source[] } {
    const { draft } = this;
    const remainders: Remainder<Source>[] = [];
    for (const pattern of patterns) this.matcher.remainders(pattern, 1, remainders);

    const narrowed = draft.narrowed.length;
    const inequalities = draft.inequalities.length;
    const used = new Set<Remainder<Source>>();
    this.propagated(
      T.strengthen === 1 ? remainders.filter(({ cells }) => cells.length === 0) : remainders,
      used,
    );
    const result = look();
    draft.undo(narrowed);
    draft.inequalities.length = inequalities;
    return { result, used: [...used].map(({ source }) => source) };
  }

  /** Those that played a part, if no state escapes them. */
  private used<Source>(remainders: Remainder<Source>[]): Remainder<Source>[] | undefined {
    const used = new Set<Remainder<Source>>();
    this.splits = 0;
    return this.escapes(remainders, used) ? undefined : [...used];
  }

  private escapes<Source>(remainders: Remainder<Source>[], used: Set<Remainder<Source>>): boolean {
    const { draft } = this;
    const narrowed = draft.narrowed.length;
    const inequalities = draft.inequalities.length;
    const left = this.propagated(remainders, used);
    const escapes = left !== undefined && (left.length === 0 || this.split(left, used));
    draft.undo(narrowed);
    draft.inequalities.length = inequalities;
    return escapes;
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
    const { draft } = this;
    const [first, ...rest] = left;
    used.add(first);
    return (this.openAtoms(first) ?? []).some((atom) => {
      const narrowed = draft.narrowed.length;
      const inequalities = draft.inequalities.length;
      const escapes = this.deny(first, atom) && this.escapes(rest, used);
      draft.undo(narrowed);
      draft.inequalities.length = inequalities;
      return escapes;
    });
  }

  /** Each as the position of a cell, or as an inequality. Undefined if one of the atoms fails. */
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

type Open = number | Linear;
