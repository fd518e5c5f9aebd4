/**
 * The steps from a state in which some cells may be UNCHOSEN. Such a state stands for all its
 * completions, and a cell gets each of its values only when a step or a goal reads it. A protocol
 * with twenty fields that it writes before it reads them so has one initial state.
 */
import { Instance, type Cells, type Move } from "./instance.js";
import { UNCHOSEN } from "./layout.js";

/** To return true ends the listing, and leaves in the state the choices that the step needed. */
type Visitor = (move: Move, next: Cells) => boolean;

/** How many choices one state may try, since a step may read a whole array. */
const MOST_CHOICES = 20_000;

export class Stepper {
  readonly instance: Instance;
  readonly unchosen: ReadonlySet<number>;
  /** Counts the moves and the choices that were tried. */
  tried: number = 0;
  private readonly next: Cells;
  /** The first UNCHOSEN slot that was read, or -1. */
  private wanted: number = -1;
  private limit: number = 0;

  /** Leaves the free cells of `plain` unchosen if it `isLazy`. */
  constructor(plain: Instance, isLazy: boolean) {
    const { theory, sizes, slots, starts } = plain;
    const free = isLazy ? starts.free.filter((slot) => starts.domains[slot].length > 1) : [];
    this.unchosen = new Set(free);
    const read = (state: Cells, slot: number): number => {
      if (state[slot] !== UNCHOSEN) return state[slot];
      if (this.wanted < 0) this.wanted = slot;
      return starts.domains[slot][0];
    };
    const fields = new Set(free.map((slot) => slots[slot].of));
    this.instance = free.length > 0 ? new Instance(theory, sizes, { fields, read }) : plain;
    this.next = plain.blank();
  }

  /** Visits the steps that are `isWanted`. True if the visitor ended that. */
  visit(state: Cells, isWanted: (move: Move) => boolean, visitor: Visitor): boolean {
    const { instance, next } = this;
    if (this.unchosen.size > 0) return this.visitLazily(state, isWanted, visitor);

    const count = instance.enabled(state);
    for (let at = 0; at < count; at++) {
      const move = instance.moves[at];
      if (!isWanted(move)) continue;
      this.tried++;
      if (instance.apply(move, state, next) && visitor(move, next)) return true;
    }
    return false;
  }

  private visitLazily(state: Cells, isWanted: (move: Move) => boolean, visitor: Visitor): boolean {
    const { instance, next } = this;
    const take = (move: Move): boolean => {
      this.wanted = -1;
      this.tried++;
      const isTaken = instance.isEnabled(move, state) && instance.apply(move, state, next);
      if (this.wanted >= 0) return this.choose(state, () => take(move));
      return isTaken && visitor(move, next);
    };
    // A move that some completion enables then makes its own choices, and not those of the others.
    const moves = new Set<Move>();
    const collect = (rule: number): boolean => {
      this.wanted = -1;
      const count = instance.enabledOf(rule, state);
      if (this.wanted >= 0) return this.choose(state, () => collect(rule));
      for (let at = 0; at < count; at++) moves.add(instance.moves[at]);
      return false;
    };

    this.limit = this.tried + MOST_CHOICES;
    for (let rule = 0; rule < instance.theory.rules.length; rule++) collect(rule);
    this.limit = this.tried + MOST_CHOICES;
    for (const move of moves) if (isWanted(move) && take(move)) return true;
    return false;
  }

  /** Whether some completion is bad. If so, the state is left with the choices that make it so. */
  isBad(goal: number, state: Cells): boolean {
    if (this.unchosen.size === 0) return this.instance.isBad(goal, state);

    const judge = (): boolean => {
      this.wanted = -1;
      const isBad = this.instance.isBad(goal, state);
      return this.wanted >= 0 ? this.choose(state, judge) : isBad;
    };
    const { limit } = this;
    this.limit = this.tried + MOST_CHOICES;
    const isBad = judge();
    this.limit = limit;
    return isBad;
  }

  private choose(state: Cells, attempt: () => boolean): boolean {
    const slot = this.wanted;
    for (const value of this.instance.starts.domains[slot]) {
      if (this.tried++ > this.limit) break;
      state[slot] = value;
      if (attempt()) return true;
    }
    state[slot] = UNCHOSEN;
    return false;
  }
}
