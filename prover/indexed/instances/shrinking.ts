/**
 * Makes a run shorter, and then does without the elements that it does not need. Each guess is
 * replayed, and kept only if it still reaches the goal.
 */
import type { IndexedDerivation, IndexedTheory, Range } from "../../../logic/indexed/theory.js";
import { derivationOf, stateOf } from "./derivation.js";
import { Instance, type Cells, type Move } from "./instance.js";
import { hashOf, randomFrom } from "./random.js";
import type { Demand } from "./starts.js";

export interface Run {
  readonly instance: Instance;
  readonly initial: Cells;
  readonly moves: readonly Move[];
}

type Pausable<Result> = Generator<undefined, Result>;

/** How many steps may be replayed for one run. */
const EFFORT = 400_000;
/** Up to this many moves are cut out at every place, and more only at some. */
const SHORT_CHUNK = 4;

/** It yields where it may be paused. */
export function* shrunk(
  theory: IndexedTheory,
  derivation: IndexedDerivation,
): Pausable<IndexedDerivation> {
  const { sizes, facts, steps, goal } = derivation;
  const instance = new Instance(theory, sizes);
  const initial = stateOf(instance, facts[0]);
  const moves = steps.map(({ rule, inputs }) => instance.moveOf(rule, inputs));
  const run = yield* shrunkRun({ instance, initial, moves }, goal);
  return derivationOf(run.instance, run.initial, run.moves, goal);
}

export function shrunkRun(run: Run, goal: number, effort: number = EFFORT): Pausable<Run> {
  return new Shrinker(goal, effort).shrink(run);
}

class Shrinker {
  constructor(
    private readonly goal: number,
    private effort: number,
  ) {}

  *shrink(given: Run): Pausable<Run> {
    let run = yield* this.shortened(given);
    for (let smaller; (smaller = yield* this.withoutAnElement(run));) {
      run = yield* this.shortened(smaller);
    }
    return run;
  }

  private *shortened(given: Run): Pausable<Run> {
    let run = given;
    for (let before = Infinity; run.moves.length < before && this.effort > 0;) {
      before = run.moves.length;
      run = this.replayed({ ...run, moves: yield* this.shortcuts(run) }, false) ?? run;
      for (const chunk of chunksFor(before)) {
        for (let from = 0; from + chunk <= run.moves.length && this.effort > 0;) {
          const rest = { ...run, moves: run.moves.toSpliced(from, chunk) };
          const shorter = this.replayed(rest, false) ?? (chunk === 1 && this.replayed(rest, true));
          if (shorter) run = shorter;
          else from += chunk > SHORT_CHUNK ? chunk : 1;
          yield;
        }
      }
    }
    return run;
  }

  /** From each state, takes the move that leads furthest along the run. */
  private *shortcuts({ instance, initial, moves }: Run): Pausable<Move[]> {
    const latest = new Map<number, number>([[hashOf(initial), 0]]);
    let state: Cells = initial.slice();
    let next = instance.blank();
    for (const [step, move] of moves.entries()) {
      instance.apply(move, state, next);
      [state, next] = [next, state];
      latest.set(hashOf(state), step + 1);
    }

    const direct: Move[] = [];
    state.set(initial);
    for (let step = 0; step < moves.length;) {
      let [best, furthest] = [moves[step], step + 1];
      for (const move of movesIn(instance, state)) {
        const reached = instance.apply(move, state, next) ? (latest.get(hashOf(next)) ?? 0) : 0;
        if (reached > furthest) [best, furthest] = [move, reached];
        this.effort--;
      }
      if (!instance.isEnabled(best, state)) return [...moves];
      instance.apply(best, state, next);
      [state, next] = [next, state];
      direct.push(best);
      step = furthest;
      yield;
    }
    return direct;
  }

  /**
   * The run up to its first bad state, if it has one. A move that is not enabled is left out, or if
   * `isLenient` gives way to another of its rule.
   */
  private replayed({ instance, initial, moves }: Run, isLenient: boolean): Run | undefined {
    let state: Cells = initial.slice();
    let next = instance.blank();
    const taken: Move[] = [];
    this.effort -= moves.length + 1;
    if (instance.isBad(this.goal, state)) return { instance, initial, moves: taken };

    for (let move of moves) {
      if (!instance.isEnabled(move, state)) {
        if (!isLenient || instance.enabledOf(instance.ruleOf(move), state) === 0) continue;
        move = instance.moves[0];
      }
      if (!instance.apply(move, state, next)) continue;
      taken.push(move);
      if (instance.isBad(this.goal, next)) return { instance, initial, moves: taken };
      const old = state;
      state = next;
      next = old;
    }
    return undefined;
  }

  private *withoutAnElement(run: Run): Pausable<Run | undefined> {
    const { theory, sizes } = run.instance;
    for (const [sort, size] of sizes.entries()) {
      if (size <= theory.sorts[sort].least) continue;
      const smaller = new Instance(theory, sizes.with(sort, size - 1));
      // This is worth a try even when the effort is used up, but only for a while.
      for (let element = size - 1; element >= 0 && this.effort > -EFFORT; element--) {
        for (const guess of projections(run, smaller, sort, element)) {
          const found = this.replayed(guess, false) ?? this.replayed(guess, true);
          if (found) return found;
          yield;
        }
      }
    }
    return undefined;
  }
}

/** The numbers of moves to cut out of a run of this length, from the greatest. */
function* chunksFor(length: number): Generator<number, void> {
  let chunk = Math.ceil(length / 2);
  for (; chunk > SHORT_CHUNK; chunk >>= 1) yield chunk;
  for (; chunk >= 1; chunk--) yield chunk;
}

function movesIn(instance: Instance, state: Cells): Move[] {
  const count = instance.enabled(state);
  return instance.moves.slice(0, count);
}

/** Guesses at the run without one element: its moves are left out, or go to another element. */
function* projections(run: Run, smaller: Instance, sort: number, gone: number): Generator<Run> {
  const { instance } = run;
  const isOfSort = (range: Range | undefined): boolean =>
    range?.kind === "index" && range.sort === sort;
  const lowered = (element: number): number => (element > gone ? element - 1 : element);

  const demands: Demand[] = smaller.slots.flatMap(({ of, range, dimensions, at }, slot) => {
    if (!range) return [];
    const old = at.map((one, index) => (dimensions[index] === sort && one >= gone ? one + 1 : one));
    const value = instance.valueOf(run.initial, of, old);
    if (!isOfSort(range)) return [{ slot, values: [value] }];
    return value === gone ? [] : [{ slot, values: [lowered(value)] }];
  });
  const random = randomFrom(gone);
  const initial = smaller.initialState(random, demands) ?? smaller.initialState(random);
  if (!initial) return;

  for (const heir of new Set([undefined, 0, smaller.sizes[sort] - 1])) {
    const moves = run.moves.flatMap((move) => {
      const rule = instance.ruleOf(move);
      const { parameters } = instance.theory.rules[rule];
      const inputs = instance.inputsOf(move).map((value, id) => {
        if (!isOfSort(parameters[id])) return value;
        return value === gone ? heir : lowered(value);
      });
      return inputs.every((value) => value !== undefined) ? [smaller.moveOf(rule, inputs)] : [];
    });
    yield { instance: smaller, initial, moves };
  }
}
