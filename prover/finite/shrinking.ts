/**
 * Makes a run shorter. It takes shortcuts between its states, and cuts out a stretch of moves or
 * those of one process. Each guess is replayed, and kept only if it still reaches the goal.
 */
import type { Move } from "../../logic/finite/theory.js";
import { mixed } from "../indexed/instances/random.js";
import { TAKEN } from "./code/writer.js";
import { ruleOf, type Machine } from "./machine.js";
import type { Runner, State } from "./runner.js";

type Pausable<Result> = Generator<undefined, Result>;

/** How many steps may be replayed for one run, and for how many cells of state all told. */
const MOST_STEPS = 200_000;
const MOST_CELLS = 40_000_000;
/** Up to this many moves are cut out at every place, and more only at some. */
const SHORT_STRETCH = 4;

/** The given moves need no cells, and must lead to a state from which `runner` can finish. */
export function* shrunk(
  machine: Machine,
  runner: Runner,
  moves: readonly Move[],
  goal: number,
): Pausable<Move[]> {
  const shrinker = new Shrinker(machine, runner, goal);
  const run = shrinker.replayed([], moves);
  if (!run) throw new Error("a walk cannot be replayed");
  const short = yield* shrinker.shrink(run);
  return [...short, ...(runner.finish(short.at(-1)?.cells, goal) ?? [])];
}

class Shrinker {
  private effort: number;

  constructor(
    private readonly machine: Machine,
    private readonly runner: Runner,
    private readonly goal: number,
  ) {
    this.effort = Math.min(MOST_STEPS, MOST_CELLS / machine.state.length);
  }

  *shrink(given: Move[]): Pausable<Move[]> {
    let run = given;
    for (let before = Infinity; run.length < before && this.effort > 0;) {
      before = run.length;
      run = this.replayed([], yield* this.shortcuts(run)) ?? run;
      run = yield* this.withoutActors(run);
      for (let stretch = run.length >> 1; stretch >= 1;) {
        run = yield* this.withoutStretches(run, stretch);
        stretch = stretch > 2 * SHORT_STRETCH ? stretch >> 1 : Math.min(stretch - 1, SHORT_STRETCH);
      }
    }
    return run;
  }

  /**
   * The kept moves, and then those of the others that can still be taken, if that meets the goal.
   * A move may take other inputs, since an entry of a bag may now lie elsewhere.
   */
  replayed(kept: readonly Move[], others: readonly Move[]): Move[] | undefined {
    const { runner } = this;
    const run = [...kept];
    for (const { move, inputs } of others) {
      let taken: Move | undefined;
      let likeness = -1;
      const visit = (_: number, ending: number): void => {
        const same = inputs.filter((input, at) => input === this.machine.inputs[at]).length;
        if (ending !== TAKEN || same <= likeness || same < inputs.length - this.leeway) return;
        taken = runner.moveOf(move, ending);
        likeness = same;
      };
      runner.each(run.at(-1)?.cells, visit, [move]);
      if (taken) run.push(taken);
    }
    this.effort -= others.length + 1;
    return runner.finish(run.at(-1)?.cells, this.goal) && run;
  }

  /** How many inputs of a move may change. */
  private get leeway(): number {
    return this.machine.theory.bags.length > 0 ? 1 : 0;
  }

  /** Inputs with one value in one range are likely to name one process. */
  private *withoutActors(given: Move[]): Pausable<Move[]> {
    const actorsOf = ({ move, inputs }: Move): string[] =>
      ruleOf(this.machine.theory, move).parameters.map(({ low, high }, at) =>
        [low, high, inputs[at]].join(),
      );
    let run = given;
    for (const actor of new Set(given.slice(1).flatMap(actorsOf))) {
      if (this.effort <= 0) break;
      const others = run.slice(1).filter((move) => !actorsOf(move).includes(actor));
      if (others.length < run.length - 1) run = this.replayed([run[0]], others) ?? run;
      yield;
    }
    return run;
  }

  /** From the end, since what is left to replay is then short, and already shrunk. */
  private *withoutStretches(given: Move[], stretch: number): Pausable<Move[]> {
    let run = given;
    const stride = stretch > SHORT_STRETCH ? stretch : 1;
    for (let end = run.length; end > stretch && this.effort > 0;) {
      run = this.replayed(run.slice(0, end - stretch), run.slice(end)) ?? run;
      end = Math.min(end - stride, run.length);
      yield;
    }
    return run;
  }

  /** From each state, the move that leads furthest along the run, as far as hashes tell. */
  private *shortcuts(run: readonly Move[]): Pausable<Move[]> {
    const { machine, runner } = this;
    const places = new Map(run.map(({ cells }, at) => [hashOf(cells), at]));
    const moves: Move[] = [];
    for (let reached = -1; reached < run.length - 1;) {
      const state = run[reached]?.cells;
      let best = run[++reached];
      runner.each(state, (move, ending) => {
        const place = ending === TAKEN ? places.get(hashOf(machine.state)) : undefined;
        if (place === undefined || place <= reached) return;
        best = runner.moveOf(move, ending);
        reached = place;
      });
      moves.push(best);
      yield;
    }
    return moves;
  }
}

function hashOf(state: State = []): number {
  let hash = 0;
  for (let at = 0; at < state.length; at++) hash = mixed(hash, state[at]);
  return hash;
}
