/** Fills a sample by random walks, which favour the rules that have seldom fired. */
import type { Cells, Instance, Move } from "../instances/instance.js";
import type { Rows } from "./rows.js";
import type { Sample } from "./sample.js";

const LONGEST_WORD = 4;
const WALK_LENGTH = 30;
/** The share of walks that set out from a new initial state, and that begin with a crash. */
const FRESH_STARTS = 0.1;
const CRASHES = 0.15;
/** Of the other walks, the share whose start is drawn by its values, and not by its last rule. */
const UNUSUAL_STARTS = 0.8;
const CELLS_TO_DRAW_BY = 12;
/** A move may lose its place to one whose rule has fired less: how often, and how likely. */
const MOST_RIVALS = 3;
const RIVALRY = 0.7;

export class Walker {
  /** The share of recent steps that found a new state. */
  freshness: number = 1;
  private readonly fired: Float64Array;
  /** By rule, the rows in which it has led to a new state. */
  private readonly arrivals: number[][];
  private readonly seenRules: number[] = [];
  private readonly queueSlots: number[] = [];
  private readonly instance: Instance;
  private readonly rows: Rows;
  private state: Cells;
  private next: Cells;

  constructor(
    private readonly sample: Sample,
    private readonly random: () => number,
  ) {
    const { instance, rows } = sample;
    this.instance = instance;
    this.rows = rows;
    const { theory, sizes } = instance;
    this.fired = new Float64Array(theory.rules.length).fill(1);
    this.arrivals = theory.rules.map(() => []);
    this.state = instance.blank();
    this.next = instance.blank();
    for (const [queue, { dimensions }] of theory.queues.entries()) {
      const start = instance.queueSlotOf(queue, new Array<number>(dimensions.length).fill(0));
      const length = dimensions.reduce((product, sort) => product * sizes[sort], 1);
      for (let slot = start; slot < start + length; slot++) this.queueSlots.push(slot);
    }
  }

  explore(steps: number): void {
    const before = this.rows.count;
    for (let left = steps; left > 0;) {
      const row = this.startingRow();
      if (row === undefined) break;
      left -= 1 + this.walk(this.random() < CRASHES ? this.afterCrash(row) : row, WALK_LENGTH);
    }
    this.freshness = (this.rows.count - before) / steps;
  }

  /** Gives the number of steps that it took. */
  walk(from: number, length: number): number {
    const { instance, rows } = this;
    let row = from;
    rows.copy(row, this.state);
    for (let step = 0; step < length; step++) {
      const move = this.chosenMove();
      if (move === undefined) return step;
      if (!instance.apply(move, this.state, this.next) || this.isCrowded(this.next)) continue;

      const count = rows.count;
      row = rows.add(this.next, row, move);
      if (row === count) this.noteArrival(instance.ruleOf(move), row);
      [this.state, this.next] = [this.next, this.state];
    }
    return length;
  }

  private afterCrash(row: number): number {
    const { sizes } = this.instance;
    const sort = Math.floor(this.random() * sizes.length);
    if (sizes.length === 0) return row;
    return this.sample.crash(row, sort, Math.floor(this.random() * sizes[sort]));
  }

  private noteArrival(rule: number, row: number): void {
    if (this.arrivals[rule].push(row) === 1) this.seenRules.push(rule);
  }

  private startingRow(): number | undefined {
    const { random, seenRules, rows } = this;
    if (seenRules.length > 0 && random() > FRESH_STARTS) {
      if (random() < UNUSUAL_STARTS) {
        return this.sample.columns.unusualRow(random, CELLS_TO_DRAW_BY);
      }
      const arrivals = this.arrivals[seenRules[Math.floor(random() * seenRules.length)]];
      return arrivals[Math.floor(random() * arrivals.length)];
    }
    const initial = this.instance.initialState(random);
    if (initial) return rows.add(initial);
    return rows.count > 0 ? Math.floor(random() * rows.count) : undefined;
  }

  private chosenMove(): Move | undefined {
    const { instance, fired, random } = this;
    const count = instance.enabled(this.state);
    if (count === 0) return undefined;

    let move = instance.moves[Math.floor(random() * count)];
    for (let round = 0; round < MOST_RIVALS && random() < RIVALRY; round++) {
      const rival = instance.moves[Math.floor(random() * count)];
      if (fired[instance.ruleOf(rival)] < fired[instance.ruleOf(move)]) move = rival;
    }
    fired[instance.ruleOf(move)]++;
    return move;
  }

  private isCrowded(state: Cells): boolean {
    const { words } = this.instance;
    return this.queueSlots.some((slot) => words.codesOf(state[slot]).length > LONGEST_WORD);
  }
}
