/**
 * The initial states of an instance. A constraint on one cell only narrows its values. The others
 * tie cells into groups, each of which is solved by backtracking.
 */
import { Constraints, type Constraint, type Threshold } from "./constraints.js";
import { isNumber, type Cells, type Layout, type NumberRange } from "./layout.js";
import { isListed, unitOf, valuesOf } from "./values.js";

/** The slot is to have one of these values. */
export interface Demand {
  readonly slot: number;
  readonly values: readonly number[];
}

/** How many values one random attempt may try, for each cell of a group. */
const TRIES_FOR_A_CELL = 200;
/** `solve` goes one call deeper for each cell. */
const LARGEST_GROUP = 4000;

export class Starts {
  /** By slot, the values that the constraints on it alone allow. */
  readonly domains: (readonly number[])[];
  /** The slots that have several values, and are tied to no other. */
  readonly free: number[] = [];
  /** By slot, whether its domain leaves no number out. */
  private readonly isWhole: boolean[];
  private readonly cells: Float64Array;
  /** By slot, the constraints that read it. */
  private readonly readers: Constraint[][];
  private readonly groups: number[][] = [];
  private readonly isGrouped: boolean[];
  /** Has the value of each slot that has only one. */
  private readonly base: Cells;
  private readonly isPossible: boolean;
  private readonly demanded: Map<number, readonly number[]> = new Map();
  private tries: number = 0;

  constructor(private readonly layout: Layout) {
    const { all, cells } = new Constraints(layout, layout.theory.initial);
    this.cells = cells;
    this.readers = layout.slots.map(() => []);
    for (const constraint of all) {
      if (constraint.truth() > 0) continue;
      for (const slot of constraint.slots) this.readers[slot].push(constraint);
    }

    this.isWhole = layout.slots.map(() => true);
    this.domains = layout.slots.map((_, slot) => this.domainOf(slot));
    this.base = layout.blank();
    this.domains.forEach((domain, slot) => {
      if (domain.length === 1 && this.isWhole[slot]) cells[slot] = this.base[slot] = domain[0];
    });
    this.isPossible = all.every(({ truth }) => truth() >= 0);
    this.readers = this.readers.map((readers) => readers.filter(({ truth }) => truth() === 0));

    this.isGrouped = layout.slots.map(() => false);
    for (const slot of layout.slots.keys()) {
      if (!Number.isNaN(cells[slot]) || this.isGrouped[slot]) continue;
      const group = this.groupOf(slot);
      if (group.length > 1) {
        this.groups.push(group);
        continue;
      }
      this.isGrouped[slot] = false;
      this.domains[slot] = this.choicesOf(slot).filter((value) => this.allows(slot, value));
      this.free.push(slot);
    }
  }

  /** Whether no initial state is left out for its numbers. */
  get isComplete(): boolean {
    return this.isWhole.every(Boolean);
  }

  private domainOf(slot: number): number[] {
    const { theory, sizes, slots } = this.layout;
    const { range } = slots[slot];
    if (!range) return [0];

    const narrowed = isNumber(range) ? this.narrowed(slot, range) : range;
    this.isWhole[slot] = isListed(narrowed);
    return valuesOf(theory, sizes, narrowed).filter((value) => this.allows(slot, value));
  }

  /** The range within the bounds that plain comparisons set. */
  private narrowed(slot: number, { kind, low, high }: NumberRange): NumberRange {
    for (const { relation, thresholds } of this.readers[slot]) {
      if (!relation || thresholds.length !== 1 || thresholds[0].slot !== slot) continue;
      const { weight, sum } = thresholds[0];
      const root = this.rootOf(thresholds[0]);
      if (Number.isNaN(root) || !this.isLinear(slot, weight, sum)) continue;
      if (relation === "==" || weight > 0) high = Math.min(high, Math.ceil(root) + 0);
      if (relation === "==" || weight < 0) low = Math.max(low, Math.floor(root) + 0);
    }
    return { kind, low, high };
  }

  /** The cell may also stand in a condition within the sum, which then has no one value. */
  private isLinear(slot: number, weight: number, sum: Threshold["sum"]): boolean {
    this.cells[slot] = 1;
    const atOne = sum(1);
    this.cells[slot] = 0;
    const atZero = sum(1);
    this.cells[slot] = NaN;
    return atOne - atZero === weight;
  }

  /** The value of the cell at which the sum is 0, or NaN if other cells have a say. */
  private rootOf({ slot, weight, sum }: Threshold): number {
    this.cells[slot] = 0;
    const root = sum(-1) === sum(1) ? 0 - sum(1) / weight : NaN;
    this.cells[slot] = NaN;
    return root;
  }

  /** The slots that constraints tie to this one, each soon after one that it is tied to. */
  private groupOf(first: number): number[] {
    const group = [first];
    const seen = new Set<Constraint>();
    this.isGrouped[first] = true;
    for (const member of group) {
      for (const constraint of this.readers[member]) {
        if (seen.has(constraint)) continue;
        seen.add(constraint);
        for (const slot of constraint.slots) {
          if (this.isGrouped[slot] || !Number.isNaN(this.cells[slot])) continue;
          this.isGrouped[slot] = true;
          group.push(slot);
        }
      }
    }
    return group;
  }

  private allows(slot: number, value: number): boolean {
    const { range } = this.layout.slots[slot];
    if (isNumber(range) && (value < range.low || value > range.high)) return false;

    const before = this.cells[slot];
    this.cells[slot] = value;
    const isAllowed = this.readers[slot].every(({ truth }) => truth() >= 0);
    this.cells[slot] = before;
    return isAllowed;
  }

  /** A number also tries the values at and beside which its comparisons change. */
  private choicesOf(slot: number): readonly number[] {
    const { range } = this.layout.slots[slot];
    if (this.isWhole[slot] || !isNumber(range)) return this.domains[slot];

    const unit = unitOf(this.layout.theory, range.kind);
    const near = this.readers[slot]
      .flatMap(({ thresholds }) => thresholds.filter((threshold) => threshold.slot === slot))
      .map((threshold) => Math.floor(this.rootOf(threshold)))
      .flatMap((root) => [root, root + unit, root - unit]);
    return [...new Set([...this.domains[slot], ...near.filter(Number.isSafeInteger)])];
  }

  /** Undefined if none was found. `random` gives numbers from 0 to below 1. */
  random(random: () => number, demands: readonly Demand[]): Cells | undefined {
    if (!this.isPossible || !this.meet(demands)) return undefined;

    const state = this.base.slice();
    for (const slot of this.free) {
      const values = this.demanded.get(slot) ?? this.domains[slot];
      if (values.length === 0) return undefined;
      state[slot] = values[Math.floor(random() * values.length)];
    }
    for (const group of this.groups) {
      const order = this.demanded.size === 0 ? group : this.demandedFirst(group);
      this.tries = TRIES_FOR_A_CELL * group.length;
      const isSolved = group.length <= LARGEST_GROUP && this.solve(order, 0, random);
      for (const slot of group) {
        state[slot] = this.cells[slot];
        this.cells[slot] = NaN;
      }
      if (!isSolved) return undefined;
    }
    return state;
  }

  /** Notes what the demands leave of each slot. False if that is nothing. */
  private meet(demands: readonly Demand[]): boolean {
    if (this.demanded.size > 0) this.demanded.clear();
    for (const { slot, values } of demands) {
      if (!Number.isNaN(this.cells[slot])) {
        if (values.includes(this.cells[slot])) continue;
        return false;
      }
      const known = this.demanded.get(slot) ?? (this.isWhole[slot] && this.domains[slot]);
      const left = values.filter((value) =>
        known ? known.includes(value) : this.allows(slot, value),
      );
      if (left.length === 0) return false;
      this.demanded.set(slot, left);
    }
    return true;
  }

  private demandedFirst(group: readonly number[]): number[] {
    const isDemanded = (slot: number): boolean => this.demanded.has(slot);
    return [...group.filter(isDemanded), ...group.filter((slot) => !isDemanded(slot))];
  }

  private solve(order: readonly number[], from: number, random: () => number): boolean {
    if (from === order.length) return true;

    const slot = order[from];
    const values = this.demanded.get(slot) ?? this.choicesOf(slot);
    const offset = Math.floor(random() * values.length);
    for (let step = 0; step < values.length && this.tries-- > 0; step++) {
      const value = values[(offset + step) % values.length];
      if (!this.allows(slot, value)) continue;
      this.cells[slot] = value;
      if (this.solve(order, from + 1, random)) return true;
      this.cells[slot] = NaN;
    }
    return false;
  }

  /** The slots whose values are to be chosen. */
  get open(): number[] {
    return [...this.groups.flat(), ...this.free];
  }

  /** Has the value of each slot that is not open. Undefined if plainly no state is initial. */
  common(): Cells | undefined {
    return this.isPossible ? this.base.slice() : undefined;
  }

  /** The values for one slot of the order, given those before it in the state. */
  allowedAfter(order: readonly number[], depth: number, state: Cells): readonly number[] {
    const slot = order[depth];
    if (!this.isGrouped[slot]) return this.domains[slot];

    const earlier = order.slice(0, depth);
    for (const other of earlier) this.cells[other] = state[other];
    const allowed = this.choicesOf(slot).filter((value) => this.allows(slot, value));
    for (const other of earlier) this.cells[other] = NaN;
    return allowed;
  }
}
