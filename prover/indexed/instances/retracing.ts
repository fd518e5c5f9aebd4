/**
 * A path of representatives as a run. Each step may have renamed the elements, so all are named
 * here as in the first state. That state also gets the values that later steps chose.
 */
import type { IndexedDerivation, Range } from "../../../logic/indexed/theory.js";
import { derivationOf } from "./derivation.js";
import type { Cells, Instance, Move } from "./instance.js";
import { UNCHOSEN } from "./layout.js";
import type { Stepper } from "./stepper.js";
import type { Symmetry } from "./symmetry.js";

export class Retracing {
  private readonly instance: Instance;
  /** By element of the state in hand, which it was in the first. */
  private origins: number[];

  constructor(
    private readonly stepper: Stepper,
    private readonly symmetry: Symmetry,
  ) {
    this.instance = stepper.instance;
    this.origins = [...symmetry.image.keys()];
  }

  derivationOf(path: readonly Cells[], goal: number): IndexedDerivation | undefined {
    const { instance, stepper, symmetry } = this;
    const initial = path[0].slice();
    const room = instance.blank();
    const moves: Move[] = [];
    for (let step = 1; step < path.length; step++) {
      const state = path[step - 1].slice();
      const arrives = (move: Move, next: Cells): boolean => {
        const canonical = symmetry.canonical(next, room);
        if (!canonical.every((value, slot) => value === path[step][slot])) return false;
        moves.push(this.moveAtFirst(move));
        return true;
      };
      if (!stepper.visit(state, () => true, arrives)) return undefined;

      this.keepChoices(path[step - 1], state, initial);
      const before = this.origins;
      this.origins = [];
      symmetry.image.forEach((image, element) => (this.origins[image] = before[element]));
    }

    const last = path[path.length - 1];
    const bad = last.slice();
    stepper.isBad(goal, bad);
    this.keepChoices(last, bad, initial);
    for (const slot of stepper.unchosen) {
      if (initial[slot] === UNCHOSEN) initial[slot] = instance.starts.domains[slot][0];
    }
    return derivationOf(instance, initial, moves, goal);
  }

  private keepChoices(before: Cells, after: Cells, initial: Cells): void {
    for (const slot of this.stepper.unchosen) {
      if (before[slot] === after[slot]) continue;
      const { of, dimensions, at, range } = this.instance.slots[slot];
      const elements = at.map((element, index) => this.elementAtFirst(dimensions[index], element));
      initial[this.instance.slotOf(of, elements)] = this.valueAtFirst(range, after[slot]);
    }
  }

  private moveAtFirst(move: Move): Move {
    const { instance } = this;
    const rule = instance.ruleOf(move);
    const { parameters } = instance.theory.rules[rule];
    const inputs = instance.inputsOf(move);
    return instance.moveOf(
      rule,
      inputs.map((value, id) => this.valueAtFirst(parameters[id], value)),
    );
  }

  private valueAtFirst(range: Range | undefined, value: number): number {
    return range?.kind === "index" && value >= 0 ? this.elementAtFirst(range.sort, value) : value;
  }

  private elementAtFirst(sort: number, element: number): number {
    const base = this.symmetry.bases[sort];
    return base < 0 ? element : this.origins[base + element] - base;
  }
}
