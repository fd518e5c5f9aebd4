/** Breadth first through one instance, with one state for each orbit of its symmetry. */
import type { Orbits } from "../../../logic/indexed/orbits.js";
import type { IndexedDerivation } from "../../../logic/indexed/theory.js";
import { StateTable } from "../../reachability/state-table.js";
import type { Search } from "../../scheduler.js";
import type { IndexedAssignment } from "../search.js";
import { initialStates } from "./initial-states.js";
import type { Cells, Instance, Move } from "./instance.js";
import { shorterWords, slotsOfQueues } from "./losses.js";
import { orbitsOf } from "./orbit-list.js";
import { Packing } from "./packing.js";
import { Retracing } from "./retracing.js";
import type { Stepper } from "./stepper.js";
import { Symmetry } from "./symmetry.js";
import { isListed } from "./values.js";

/** The work between two pauses, in cells. */
const STRETCH = 4096;
/** What a step costs beside its cells. */
const STEP_COST = 32;
/** What the instance and its symmetry keep for a slot, however few the states are. */
const BYTES_FOR_A_SLOT = 500;

export class Exploration {
  readonly instance: Instance;
  private readonly symmetry: Symmetry;
  private readonly packing: Packing;
  private readonly table: StateTable;
  private readonly bytesForAState: number;
  private readonly room: Cells;
  /** By element, whether the state in hand lets it be swapped with the one before. */
  private readonly isTwin: Uint8Array;
  private hasTwins: boolean = false;
  private readonly reached: { readonly goal: number; readonly row: number }[] = [];
  private visits: number = 0;

  /** It looks for these goals while they are open. Those that are left were never reached. */
  constructor(
    private readonly assignment: IndexedAssignment,
    private readonly stepper: Stepper,
    public goals: readonly number[],
  ) {
    this.instance = stepper.instance;
    this.symmetry = new Symmetry(this.instance);
    this.packing = new Packing(this.instance, stepper.unchosen);
    // The rows are copied when they grow, and the table of their numbers is mostly empty.
    this.bytesForAState = 6 * (this.packing.length + 2) + 24;
    const capacity = Math.floor(assignment.bytes / this.bytesForAState);
    this.table = new StateTable(this.packing.length, capacity);
    this.room = this.instance.blank();
    this.isTwin = new Uint8Array(this.symmetry.image.length);
  }

  /** A measure of the time that it has taken, which is the same on every run. */
  get work(): number {
    return (this.stepper.tried + this.visits) * (this.instance.width + STEP_COST);
  }

  get bytes(): number {
    const { width, words } = this.instance;
    return this.table.size * this.bytesForAState + width * BYTES_FOR_A_SLOT + words.bytes;
  }

  /** Whether no number has been left out. If it is not lazy, it then ends with an invariant. */
  get isExact(): boolean {
    const { starts, theory, hasOverflowed } = this.instance;
    const triesAllInputs = theory.rules.every(({ parameters }) => parameters.every(isListed));
    return starts.isComplete && triesAllInputs && !hasOverflowed;
  }

  get isLazy(): boolean {
    return this.stepper.unchosen.size > 0;
  }

  *run(): Search<IndexedDerivation> {
    for (const initial of initialStates(this.instance, this.stepper.unchosen)) {
      if (initial) this.add(initial, -1);
      if (this.reached.length > 0) yield* this.derivations();
      if (++this.visits % 64 === 0) yield;
    }

    const state = this.instance.blank();
    let row = 0;
    const isWanted = (move: Move): boolean => !this.hasTwins || this.usesFirstTwins(move);
    const visitor = (_: Move, next: Cells): boolean => {
      this.add(next, row);
      return false;
    };
    for (let pause = 0; row < this.table.size && this.goals.length > 0; row++) {
      this.load(row, state);
      this.findTwins(state);
      this.stepper.visit(state, isWanted, visitor);
      if (this.reached.length > 0) yield* this.derivations();
      if (this.work < pause) continue;

      yield;
      pause = this.work + STRETCH;
      this.goals = this.goals.filter(this.assignment.isOpen);
    }
    if (this.isExact && !this.isLazy) yield* this.addLosses();
  }

  private load(row: number, state: Cells): Cells {
    this.visits++;
    this.packing.unpack(this.table.copy(row), state);
    return state;
  }

  private add(state: Cells, parent: number): void {
    const { table } = this;
    const canonical = this.symmetry.canonical(state, this.room);
    const row = table.size;
    this.packing.pack(canonical, table.row);
    if (table.intern(parent, 0) < row) return;

    this.assignment.tally.kept++;
    if (canonical !== this.room) this.room.set(canonical);
    for (const goal of this.goals) {
      if (!this.stepper.isBad(goal, this.room)) continue;
      this.reached.push({ goal, row });
      this.goals = this.goals.filter((other) => other !== goal);
      this.load(row, this.room);
    }
  }

  private findTwins(state: Cells): void {
    this.hasTwins = false;
    for (let element = 1; element < this.isTwin.length; element++) {
      const isTwin = this.symmetry.areTwins(state, element - 1, element);
      this.isTwin[element] = isTwin ? 1 : 0;
      this.hasTwins ||= isTwin;
    }
  }

  /** A move that passes over an unused twin leads to the same orbit as the one that takes it. */
  private usesFirstTwins(move: Move): boolean {
    const { instance, symmetry } = this;
    const { parameters } = instance.theory.rules[instance.ruleOf(move)];
    const inputs = instance.decoded(move);
    for (let id = 0; id < parameters.length; id++) {
      const range = parameters[id];
      if (range.kind !== "index" || inputs[id] <= 0 || symmetry.bases[range.sort] < 0) continue;
      if (!this.isTwin[symmetry.bases[range.sort] + inputs[id]]) continue;

      let isInTurn = false;
      for (let earlier = 0; earlier < id && !isInTurn; earlier++) {
        const other = parameters[earlier];
        isInTurn = other.kind === "index" && other.sort === range.sort;
        isInTurn &&= inputs[earlier] === inputs[id] - 1;
      }
      if (!isInTurn) return false;
    }
    return true;
  }

  private *derivations(): Search<IndexedDerivation> {
    for (const { goal, row } of this.reached.splice(0)) {
      const path: Cells[] = [];
      for (let at = row; at >= 0; at = this.table.parentOf(at)) {
        path.push(this.load(at, this.instance.blank()));
      }
      if (!this.assignment.isOpen(goal)) continue;
      yield new Retracing(this.stepper, this.symmetry).derivationOf(path.reverse(), goal);
    }
  }

  /** The checker also wants the states that a late loss leads to. */
  private *addLosses(): Search<never> {
    const { instance, table } = this;
    const { queues } = instance.theory;
    const lossy = new Set([...queues.keys()].filter((queue) => queues[queue].lossy));
    const slots = slotsOfQueues(instance, lossy);
    const state = instance.blank();
    for (let row = 0; slots.length > 0 && row < table.size && this.goals.length > 0; row++) {
      for (const slot of slots) {
        for (const shorter of shorterWords(instance.words, this.load(row, state)[slot])) {
          state[slot] = shorter;
          this.add(state, row);
        }
      }
      yield;
    }
  }

  orbits(): Orbits {
    const state = this.instance.blank();
    return orbitsOf(this.instance, this.table.size, (row) => this.load(row, state));
  }
}
