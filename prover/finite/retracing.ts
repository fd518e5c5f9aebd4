/**
 * Turns a path through listed states into a real run. Where the rules are symmetric, any real state
 * of one orbit has a move into the next. Where they are not, it backtracks, and may find no run.
 */
import type { Move } from "../../logic/finite/theory.js";
import { TAKEN } from "./code/writer.js";
import type { Machine } from "./machine.js";
import type { Packer } from "./packer.js";
import { Runner, type State } from "./runner.js";
import { areEqual } from "./store.js";

/** How many real states may be given up. */
const MOST_DEAD_ENDS = 20_000;

/** `path` begins with an initial state. It is empty if a start meets the goal. */
export function* realRun(
  machine: Machine,
  packer: Packer,
  path: readonly Int32Array[],
  goal: number,
): Generator<undefined, Move[] | undefined> {
  const runner = new Runner(machine, packer);
  const deadEnds = new Set<string>();
  const movesInto = (state: State, target: Int32Array): Move[] => {
    const moves: Move[] = [];
    const cells = machine.state.slice();
    runner.each(state, (move, ending) => {
      if (ending !== TAKEN) return;
      cells.set(machine.state);
      packer.packCanonical();
      machine.state.set(cells);
      if (!areEqual(packer.key, 0, target, 0, target.length)) return;
      moves.push(runner.moveOf(move, ending));
    });
    return moves.reverse();
  };

  const run: Move[] = [];
  /** For each state of the run, and before its start, the moves that have not been tried. */
  const untried: Move[][] = [];
  while (deadEnds.size < MOST_DEAD_ENDS) {
    const state = run.at(-1)?.cells;
    if (untried.length === run.length) {
      const isLast = run.length === path.length;
      const ending = isLast ? runner.finish(state, goal) : undefined;
      if (ending) return [...run, ...ending];
      untried.push(isLast ? [] : movesInto(state, path[run.length]));
      yield;
    }

    const move = untried[run.length].pop();
    if (move) {
      if (deadEnds.size === 0 || !deadEnds.has(String(move.cells))) run.push(move);
    } else {
      if (!state) return undefined;
      deadEnds.add(String(state));
      untried.pop();
      run.pop();
    }
  }
  return undefined;
}
