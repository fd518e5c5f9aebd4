/** Runs moves on real states, with nothing renamed or sorted, to write out a derivation. */
import type { FiniteGoal, Move } from "../../logic/finite/theory.js";
import { FAULTED, TAKEN } from "./code/writer.js";
import { inputsOf, type Machine } from "./machine.js";
import type { Packer } from "./packer.js";
import { areEqual } from "./store.js";

/** Before the start there is none. */
export type State = ArrayLike<number> | undefined;

export class Runner {
  constructor(
    private readonly machine: Machine,
    private readonly packer: Packer,
  ) {}

  /**
   * Tries the moves that can follow a state, or those of them that are given. `visit` finds each
   * result in the machine's memory, and may change it.
   */
  each(
    state: State,
    visit: (move: number, ending: number) => void,
    only?: readonly number[],
  ): void {
    const { machine } = this;
    this.load(state);
    machine.listen((move, ending) => {
      visit(move, ending);
      machine.restore();
    });
    const starts = machine.theory.starts.length;
    for (const move of only ?? machine.moves.keys()) {
      if (move < starts === !state) machine.moves[move]();
    }
  }

  /** The move that has just ended. */
  moveOf(move: number, ending: number): Move {
    const { state } = this.machine;
    const inputs = inputsOf(this.machine, move, this.machine.inputs);
    if (ending !== TAKEN) return { move, inputs };
    // `Array.from` would take ten times as long.
    const cells = new Array<number>(state.length);
    for (let cell = 0; cell < state.length; cell++) cells[cell] = state[cell];
    return { move, inputs, cells };
  }

  /** The moves, one or none, by which a run that ends in this state meets the goal. */
  finish(state: State, number: number): Move[] | undefined {
    const goal: FiniteGoal = this.machine.theory.goals[number];
    switch (goal.kind) {
      case "state":
        this.load(state);
        return state && this.machine.tests[number]() ? [] : undefined;
      case "deadlock":
        return state && this.isStuck(state, goal.orStutters) ? [] : undefined;
      case "fault":
        return this.first(state, FAULTED);
      case "taken":
        return this.first(state, TAKEN, goal.moves);
    }
  }

  private first(state: State, wanted: number, only?: readonly number[]): Move[] | undefined {
    let found: Move[] | undefined;
    const visit = (move: number, ending: number): void => {
      if (ending === wanted) found ??= [this.moveOf(move, ending)];
    };
    this.each(state, visit, only);
    return found;
  }

  private isStuck(state: State, orStutters: boolean): boolean {
    const { packer } = this;
    this.load(state);
    packer.pack();
    const before = packer.key.slice();
    let isStuck = true;
    this.each(state, (_, ending) => {
      if (ending === FAULTED) isStuck = false;
      if (ending !== TAKEN || !isStuck) return;
      packer.pack();
      isStuck = orStutters && areEqual(packer.key, 0, before, 0, before.length);
    });
    return isStuck;
  }

  private load(state: State): void {
    const { machine } = this;
    machine.renamed.fill(0);
    if (state) machine.state.set(state);
    else machine.state.fill(0);
    machine.save();
  }
}
