/**
 * Random walks through one instance. A state that shows something new is kept, and later walks set
 * out from the kept states that have been used least. Rules that have seldom fired are preferred.
 * When nothing new turns up any more, all is forgotten, and the rules get other weights.
 */
import type { IndexedTheory, Range } from "../../../logic/indexed/theory.js";
import { Instance, type Cells, type Move } from "./instance.js";
import { Novelty } from "./novelty.js";
import { turnsOf } from "./parts.js";
import { randomFrom, type Random } from "./random.js";
import type { Run } from "./shrinking.js";

interface Camp {
  readonly state: Cells;
  /** The camp before it, and the moves from there. An initial state has neither. */
  readonly from: Camp | undefined;
  readonly moves: readonly Move[];
}

/** The work between two pauses, and that of a step beside its cells and loops. */
const STRETCH = 8192;
const STEP_COST = 32;
/** A walk ends after so many steps without news, times a random factor with a heavy tail. */
const PATIENCE = 4;
const TAIL = 0.75;
const LONGEST_WALK = 2 ** 16;
/** The part of the walks that start from a new initial state. */
const FRESH_STARTS = 0.05;
/** A round ends after so many steps without news, and as many as the news took. This grows. */
const FIRST_WAIT = 4000;
/** Camps that have been used this often are alike. */
const MOST_USES = 100;
const BYTES_FOR_A_CAMP = 400;

export class Walker {
  steps: number = 0;
  /** A measure of the time that it has taken, which is the same on every run. */
  work: number = 0;
  private readonly stepCost: number;
  private instance: Instance;
  private novelty: Novelty;
  private readonly random: Random;
  /** By the number of walks that have set out from them. */
  private camps: Camp[][] = [[]];
  private campCount: number = 0;
  /** The walk in hand: its last camp, its moves from there, and where they have led. */
  private camp: Camp | undefined;
  private moves: Move[] = [];
  private state: Cells;
  private next: Cells;
  private patience: number = 0;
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
    private readonly sizes: readonly number[],
    private readonly bytes: number,
    seed: number,
  ) {
    this.instance = new Instance(theory, sizes);
    this.novelty = new Novelty(this.instance);
    this.stepCost = stepCostOf(this.instance);
    this.state = this.instance.blank();
    this.next = this.instance.blank();
    this.random = randomFrom(seed);
    this.firings = new Float64Array(theory.rules.length);
    this.biases = new Float64Array(theory.rules.length).fill(1);
    this.weights = this.biases.slice();
  }

  /** Walks on for a while. If it meets a state that is bad for a goal, it gives the way there. */
  walk(goals: readonly number[]): { readonly run: Run; readonly goal: number } | undefined {
    for (const pause = this.work + STRETCH; this.work < pause;) {
      this.steps++;
      this.work += this.stepCost;
      if (!this.step() && !this.setOut()) continue;
      for (const goal of goals) {
        if (this.instance.isBad(goal, this.state)) return { run: this.runSoFar(), goal };
      }
    }
    return undefined;
  }

  /** False if the walk is over. */
  private step(): boolean {
    const { instance, state, next, moves } = this;
    const count = moves.length < this.patience ? instance.enabled(state) : 0;
    if (count === 0) return false;

    const move = this.chooseAmong(count);
    if (!instance.apply(move, state, next)) return false;
    moves.push(move);
    if (this.novelty.advance(state, next) > 0) {
      this.camp = { state: next.slice(), from: this.camp, moves };
      this.camps[0].push(this.camp);
      this.campCount++;
      this.movesKept += moves.length;
      this.lastNews = this.steps;
      this.moves = [];
    }
    this.work += this.novelty.changes * instance.width;
    this.state = next;
    this.next = state;
    return !this.isFull();
  }

  /** Starts another walk. False if no initial state was found for it. */
  private setOut(): boolean {
    if (this.isStale() || this.isFull()) this.startRound();
    this.camp = this.nextCamp();
    this.moves = [];
    this.patience = 0;
    if (!this.camp) return false;

    this.patience = Math.min(PATIENCE / (1 - this.random()) ** TAIL, LONGEST_WALK);
    this.state.set(this.camp.state);
    this.novelty.start(this.state);
    return true;
  }

  private nextCamp(): Camp | undefined {
    const { camps, random } = this;
    if (this.campCount === 0 || random() < FRESH_STARTS) {
      const state = this.instance.initialState(random);
      if (!state) this.work += STRETCH;
      return state && { state, from: undefined, moves: [] };
    }
    const uses = camps.findIndex(({ length }) => length > 0);
    const leastUsed = camps[uses];
    const place = Math.floor(random() * leastUsed.length);
    const chosen = leastUsed[place];
    leastUsed[place] = leastUsed[leastUsed.length - 1];
    leastUsed.pop();
    (camps[Math.min(uses + 1, MOST_USES)] ??= []).push(chosen);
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
    const wait = FIRST_WAIT * Math.sqrt(this.round + 1) + this.lastNews - this.roundStart;
    return this.steps - this.lastNews > wait;
  }

  private isFull(): boolean {
    const { width, words } = this.instance;
    const kept = this.campCount * (BYTES_FOR_A_CAMP + 8 * width) + 8 * this.movesKept;
    return kept + words.bytes > this.bytes;
  }

  private startRound(): void {
    const { theory, words } = this.instance;
    if (words.size > 1) {
      this.instance = new Instance(theory, this.sizes);
      this.novelty = new Novelty(this.instance);
    }
    this.novelty.forget();
    this.camps = [[]];
    this.campCount = 0;
    this.movesKept = 0;
    this.round++;
    this.roundStart = this.lastNews = this.steps;

    // Some bugs need a rule that undoes progress to keep still for long (Groce and others 2012).
    const spread = [0, 4, 12][this.round % 3];
    this.firings.fill(0);
    this.biases.set(this.biases.map(() => 2 ** (-spread * this.random())));
    this.weights.set(this.biases);
  }

  private runSoFar(): Run {
    const legs: (readonly Move[])[] = [this.moves];
    let initial = this.state;
    for (let camp = this.camp; camp; camp = camp.from) {
      legs.push(camp.moves);
      initial = camp.state;
    }
    return { instance: this.instance, initial, moves: legs.reverse().flat() };
  }
}

/** Loops that test something seldom run to their end, so only a part of their turns count. */
function stepCostOf({ theory, sizes, width }: Instance): number {
  const choicesOf = (range: Range): number => (range.kind === "index" ? sizes[range.sort] : 2);
  const turns = [
    ...theory.goals.map(({ bad }) => turnsOf(bad, sizes)),
    ...theory.rules.map(({ parameters, guard }) =>
      parameters.reduce((all, range) => all * choicesOf(range), 1 + turnsOf(guard, sizes)),
    ),
  ];
  return STEP_COST + width + turns.reduce((sum, count) => sum + count ** (2 / 3), 0);
}
