/**
 * The cheapest set of atoms that has one of each of several sets. A set has a bit for each atom.
 */
import { bitCount } from "./cells.js";

export const MOST_ATOMS = 31;
const ELEMENT_COST = 15;
const MOST_STEPS = 20_000;

export class HittingSets {
  private sets: number[] = [];
  /** No set that hits them all is cheaper. */
  private floor: number = 0;
  private best: number = 0;
  private bestCost: number = Infinity;
  private steps: number = 0;

  /** By atom, its own cost and the elements that it brings with it. */
  constructor(
    private readonly costs: readonly number[],
    private readonly uses: readonly number[],
  ) {}

  add(set: number): void {
    this.sets = this.sets.filter((other) => (set & ~other) !== 0);
    this.sets.push(set);
  }

  /** Undefined if there is none, or if the work has become too much. */
  cheapest(): number | undefined {
    this.bestCost = Infinity;
    this.extend(0, 0, 0, 0);
    this.floor = this.bestCost;
    return this.bestCost < Infinity && this.steps < MOST_STEPS ? this.best : undefined;
  }

  private extend(chosen: number, barred: number, cost: number, elements: number): void {
    const total = cost + ELEMENT_COST * bitCount(elements);
    if (total >= this.bestCost || this.bestCost <= this.floor || ++this.steps > MOST_STEPS) return;

    let narrowest = 0;
    let fewest = Infinity;
    for (const set of this.sets) {
      if (set & chosen) continue;
      const count = bitCount(set & ~barred);
      if (count >= fewest) continue;
      narrowest = set & ~barred;
      fewest = count;
    }
    if (fewest === Infinity) {
      this.best = chosen;
      this.bestCost = total;
      return;
    }

    let tried = barred;
    for (let rest = narrowest; rest !== 0; rest &= rest - 1) {
      const bit = rest & -rest;
      const atom = 31 - Math.clz32(bit);
      this.extend(chosen | bit, tried, cost + this.costs[atom], elements | this.uses[atom]);
      tried |= bit;
    }
  }
}
