/**
 * Random walks through real states. Each walk gives the rules weights of its own, so that some fill
 * what others drain, as in swarm testing (Groce and others 2012). Walks begin at states that showed
 * something new, and now and then all of those are forgotten.
 */
import type { Cells } from "../../logic/finite/compiled.js";
import type { Move } from "../../logic/finite/theory.js";
import { randomFrom, type Random } from "../indexed/instances/random.js";
import { FAULTED, TAKEN } from "./code/writer.js";
import { inputsOf, type Listener, type Machine } from "./machine.js";
import { Novelty } from "./novelty.js";

/** A run, from its end. */
interface Trail {
  readonly before?: Trail;
  readonly move: number;
  readonly inputs: readonly number[];
  readonly length: number;
}

interface Outpost {
  readonly trail: Trail;
  readonly cells: Cells;
  /** The walks that began here since one of them found something new. */
  failures: number;
}

/** A run that may meet one of the goals, in its last state or by one more move. */
interface Lead {
  readonly moves: readonly Move[];
  readonly state?: Cells;
}

/** A walk has from 2 to the first of these powers of steps to 2 to the second. */
const SHORT_WALK = [2, 6] as const;
const LONG_WALK = [5, 11] as const;
/** One walk in this many is a long one, and pays no heed to what is new. */
const LONG_WALK_ODDS = 16;
/** The outposts are forgotten after this many walks in vain at first, and more each time. */
const FIRST_PATIENCE = 200;
const PATIENCE_GROWTH = 1.3;
const MOST_OUTPOSTS = 20_000;
const LONGEST_RUN = 20_000;
/** An outpost is the best of this many that are drawn. */
const DRAWS = 4;
/** The bytes of an outpost, without its cells. */
const OUTPOST_BYTES = 2000;

export class Walker {
  private readonly random: Random;
  private readonly novelty: Novelty;
  private readonly mostOutposts: number;
  private outposts: Outpost[] = [];
  private patience: number = FIRST_PATIENCE;
  private walksInVain: number = 0;
  /** By move. */
  private readonly weights: Float64Array;
  private readonly isSought: Uint8Array;
  private seeksFault: boolean = false;
  private seeksDeadlock: boolean = false;
  private tests: readonly (() => boolean)[] = [];

  /** The run so far, and the state at its end. */
  private trail?: Trail;
  private readonly cells: Cells;
  private stepsLeft: number = 0;
  private origin?: Outpost;
  private isLong: boolean = false;

  /** Of the moves that were taken from the state in hand: their weight, and the one chosen. */
  private total: number = 0;
  private chosen: number = 0;
  private readonly chosenInputs: Float64Array;
  private readonly chosenCells: Cells;
  private isLead: boolean = false;

  constructor(
    private readonly machine: Machine,
    bytes: number,
    seed: number,
  ) {
    this.random = randomFrom(seed);
    this.novelty = new Novelty(machine.theory);
    this.mostOutposts = Math.min(MOST_OUTPOSTS, bytes / (OUTPOST_BYTES + machine.state.byteLength));
    this.weights = new Float64Array(machine.moves.length);
    this.isSought = new Uint8Array(machine.moves.length);
    this.cells = machine.state.slice();
    this.chosenCells = machine.state.slice();
    this.chosenInputs = machine.inputs.slice();
  }

  /** Takes over the machine, and from now on looks for these goals. */
  attend(numbers: readonly number[]): void {
    const { machine } = this;
    const goals = numbers.map((number) => machine.theory.goals[number]);
    this.tests = numbers.filter((_, at) => goals[at].kind === "state").map((n) => machine.tests[n]);
    this.seeksFault = goals.some(({ kind }) => kind === "fault");
    this.seeksDeadlock = goals.some(({ kind }) => kind === "deadlock");
    this.isSought.fill(0);
    for (const goal of goals) {
      if (goal.kind === "taken") for (const move of goal.moves) this.isSought[move] = 1;
    }
    machine.listen(this.listener);
  }

  /** Takes up to this many steps, and stops at a lead. */
  walk(steps: number): Lead | undefined {
    let lead: Lead | undefined;
    for (let step = 0; step < steps && !lead; step++) lead = this.step();
    return lead;
  }

  /** Of this walk, or of a new one. */
  private step(): Lead | undefined {
    if (this.stepsLeft <= 0) this.begin();
    const { machine, trail, cells } = this;
    const { moves } = machine;
    const starts = machine.theory.starts.length;
    machine.state.set(cells);
    machine.save();
    this.total = 0;
    this.isLead = trail !== undefined && this.tests.some((test) => test());
    const end = trail ? moves.length : starts;
    for (let move = trail ? starts : 0; move < end; move++) moves[move]();

    this.stepsLeft = this.total === 0 ? 0 : this.stepsLeft - 1;
    // Moves that only reorder a bag look like progress here, so every walk's end is a lead.
    const mayBeStuck = this.total === 0 || (this.stepsLeft === 0 && machine.theory.bags.length > 0);
    const isLead = this.isLead || (this.seeksDeadlock && mayBeStuck);
    const lead = isLead ? leadOf(trail, cells) : undefined;
    if (this.total > 0) this.takeChosen();
    return lead;
  }

  private readonly listener: Listener = (move, ending) => {
    const { machine } = this;
    if (ending === FAULTED && this.seeksFault) this.isLead = true;
    if (ending === TAKEN) {
      if (this.isSought[move] === 1) this.isLead = true;
      if (this.trail && machine.isUnchanged()) return;
      const weight = this.weights[move];
      this.total += weight;
      if (this.random() * this.total < weight) {
        this.chosen = move;
        this.chosenInputs.set(machine.inputs);
        this.chosenCells.set(machine.state);
      }
    }
    machine.restore();
  };

  private takeChosen(): void {
    const { chosen: move, trail: before, cells, outposts } = this;
    const inputs = inputsOf(this.machine, move, this.chosenInputs);
    const trail = (this.trail = { before, move, inputs, length: (before?.length ?? 0) + 1 });
    cells.set(this.chosenCells);
    if (this.isLong || !this.novelty.advance(cells)) return;
    if (outposts.length >= this.mostOutposts || trail.length > LONGEST_RUN) return;

    outposts.push({ trail, cells: cells.slice(), failures: 0 });
    if (this.origin) this.origin.failures = 0;
    this.walksInVain = 0;
  }

  private begin(): void {
    const { random, weights } = this;
    if (++this.walksInVain > this.patience) {
      this.outposts = [];
      this.novelty.forget();
      this.walksInVain = 0;
      this.patience *= PATIENCE_GROWTH;
    }
    this.isLong = random() * LONG_WALK_ODDS < 1;
    const [least, most] = this.isLong ? LONG_WALK : SHORT_WALK;
    this.stepsLeft = Math.ceil(2 ** (least + random() * (most - least)));
    const spread = 16 * random() ** 2;
    for (let move = 0; move < weights.length; move++) weights[move] = 2 ** (spread * random());

    this.origin = random() < (this.isLong ? 1 / 2 : 1 / 16) ? undefined : this.drawOutpost();
    this.trail = this.origin?.trail;
    if (this.origin) this.cells.set(this.origin.cells);
    else this.cells.fill(0);
    this.novelty.take(this.cells);
  }

  /** It favours those that were found late, and those that have seldom failed. */
  private drawOutpost(): Outpost | undefined {
    const { outposts, random } = this;
    let best: Outpost | undefined;
    for (let draw = 0; draw < DRAWS && outposts.length > 0; draw++) {
      const outpost = outposts[outposts.length - 1 - Math.floor(outposts.length * random() ** 2)];
      if (!best || outpost.failures < best.failures) best = outpost;
    }
    if (best) best.failures++;
    return best;
  }
}

function leadOf(last: Trail | undefined, cells: Cells): Lead {
  const moves: Move[] = [];
  for (let trail = last; trail; trail = trail.before) moves.push(trail);
  return { moves: moves.reverse(), state: last && cells.slice() };
}
