/**
 * Random walks through one instance. A state that shows something new is kept, and later walks set
 * out from the kept states that have been used least. Rules that have seldom fired are preferred.
 * When nothing new turns up any more, all is forgotten, and the rules get other weights.
 */
import type { IndexedTheory } from "../../../logic/indexed/theory.js";
import { Instance, type Cells, type Move } from "./instance.js";
import { Novelty } from "./novelty.js";
import { randomFrom, type Random } from "./random.js";
import type { Run } from "./shrinking.js";

interface Camp {
  readonly state: Cells;
  /** The camp before it, and the moves from there. An initial state has neither. */
  readonly from: Camp | undefined;
  readonly moves: readonly Move[];
  uses: number;
}

/** A walk ends after so many steps without news, times a power of 2 that is seldom large. */
const PATIENCE = 8;
const LONGEST_WALK = 2 ** 16;
/** The part of the walks that start from a new initial state. */
const FRESH_STARTS = 0.05;
/** So many steps without news end the first round. Later rounds wait longer. */
const FIRST_WAIT = 2000;
const BYTES_FOR_A_CAMP = 400;
const BYTES_FOR_A_WORD = 120;

export class Walker {
  steps: number = 0;
  private instance: Instance;
  private novelty: Novelty;
  private readonly random: Random;
  private camps: Camp[] = [];
  /** By rule. */
  private readonly firings: Float64Array;
  private readonly biases: Float64Array;
  private readonly weights: Float64Array;
  private round: number = 0;
  private roundStart: number = 0;
  private lastNews: number = 0;
  private movesKept: number = 0;

  constructor(
    theory: IndexedTheory,
    readonly sizes: readonly number[],
    private readonly bytes: number,
    seed: number,
  ) {
    this.instance = new Instance(theory, sizes);
    this.novelty = new Novelty(this.instance);
    this.random = randomFrom(seed);
    this.firings = new Float64Array(theory.rules.length);
    this.biases = new Float64Array(theory.rules.length).fill(1);
    this.weights = this.biases.slice();
  }

  get width(): number {
    return this.instance.width;
  }

  /** One walk. It ends early at a state that is bad for one of the goals, and gives the way there. */
  walk(goals: readonly number[]): { readonly run: Run; readonly goal: number } | undefined {
    if (this.isStale()) this.startRound();
    this.steps++;
    let camp = this.nextCamp();
    if (!camp) return undefined;

    const { instance, novelty } = this;
    let state: Cells = camp.state.slice();
    let next = instance.blank();
    let moves: Move[] = [];
    const patience = Math.min(PATIENCE / (1 - this.random()), LONGEST_WALK);
    novelty.start(state);
    for (;;) {
      for (const goal of goals) {
        if (instance.isBad(goal, state)) return { run: this.runTo(camp, moves), goal };
      }
      const count = moves.length < patience ? instance.enabled(state) : 0;
      if (count === 0) return undefined;

      const move = this.chooseAmong(count);
      this.steps++;
      if (!instance.apply(move, state, next)) return undefined;
      moves.push(move);
      if (novelty.advance(state, next) > 0) {
        camp = { state: next.slice(), from: camp, moves, uses: 0 };
        this.camps.push(camp);
        this.movesKept += moves.length;
        this.lastNews = this.steps;
        moves = [];
      }
      const old = state;
      state = next;
      next = old;
    }
  }

  private nextCamp(): Camp | undefined {
    const { camps, random } = this;
    if (camps.length === 0 || random() < FRESH_STARTS) {
      const state = this.instance.initialState(random);
      if (!state) this.steps += this.instance.width;
      return state && { state, from: undefined, moves: [], uses: 0 };
    }
    const one = camps[Math.floor(random() * camps.length)];
    const recent = camps[Math.floor((1 - random() ** 3) * (camps.length - 0.5))];
    const chosen = recent.uses <= one.uses ? recent : one;
    chosen.uses++;
    return chosen;
  }

  /** Chooses a rule by its weight, and then one of its moves. Those of a rule lie together. */
  private chooseAmong(count: number): Move {
    const { weights, random } = this;
    const { moves } = this.instance;
    let total = 0;
    let chosen = 0;
    for (let from = 0, to = 1; from < count; from = to++) {
      const rule = moves[from] % weights.length;
      while (to < count && moves[to] % weights.length === rule) to++;
      total += weights[rule];
      const share = (random() * total) / weights[rule];
      if (share < 1) chosen = from + Math.floor(share * (to - from));
    }
    const rule = moves[chosen] % weights.length;
    weights[rule] = this.biases[rule] / Math.sqrt(++this.firings[rule] + 1);
    return moves[chosen];
  }

  private isStale(): boolean {
    const { instance, camps, steps, lastNews } = this;
    const kept = camps.length * (BYTES_FOR_A_CAMP + 8 * instance.width) + 8 * this.movesKept;
    const wait = FIRST_WAIT * Math.sqrt(this.round + 1) + (lastNews - this.roundStart) / 4;
    return steps - lastNews > wait || kept + instance.words.size * BYTES_FOR_A_WORD > this.bytes;
  }

  private startRound(): void {
    const { theory, words } = this.instance;
    if (words.size > 1) {
      this.instance = new Instance(theory, this.sizes);
      this.novelty = new Novelty(this.instance);
    }
    this.novelty.forget();
    this.camps = [];
    this.movesKept = 0;
    this.round++;
    this.roundStart = this.lastNews = this.steps;

    // Some bugs need a rule that undoes progress to keep still for long (Groce and others 2012).
    const spread = [0, 4, 12][this.round % 3];
    this.firings.fill(0);
    this.biases.set(this.biases.map(() => 2 ** (-spread * this.random())));
    this.weights.set(this.biases);
  }

  private runTo(last: Camp, moves: readonly Move[]): Run {
    const legs = [moves];
    let camp = last;
    for (; camp.from; camp = camp.from) legs.push(camp.moves);
    return { instance: this.instance, initial: camp.state, moves: legs.reverse().flat() };
  }
}
