/** Finds the successors of a listed state, and the goals that some state of its orbit may meet. */
import { integers } from "../../logic/finite/compiled.js";
import { FAULTED, TAKEN } from "./code/writer.js";
import type { Listener, Machine } from "./machine.js";
import { packerOf, type Packer } from "./packer.js";
import { areEqual } from "./store.js";
import { countRenamings, MOST_RENAMINGS, renamingsOf, type Symmetry } from "./symmetry.js";

interface Sink {
  offer(key: Int32Array): void;
}

/** The most that any rule does in a state. A fault counts as `LIVELY`. */
const STUCK = 0;
const STUTTERING = 1;
const LIVELY = 2;

/** Moves, and `state` goals, that are run on the same renamings. */
interface Group {
  readonly moves: readonly (() => void)[];
  tests: number[];
}

export class Expander {
  readonly packer: Packer;
  /** The state to expand. */
  readonly listed: Int32Array;
  /** The goals that were met since this was last emptied. One may be there more than once. */
  readonly met: number[] = [];
  /** Set once a fault may have hidden a step, and there were too many renamings to look for it. */
  isInDoubt: boolean = false;
  private readonly plain: Group;
  private readonly ordered: Group;
  private readonly all: Group;
  private readonly orderings: readonly Int32Array[];
  /** The renamings that can matter where `renamed` is 0, unless they are too many. */
  private readonly variants?: readonly Int32Array[];
  /** The renaming of the listed state that moves are being run on. */
  private readonly source: Int32Array;
  private faultGoals: number[] = [];
  private deadlocks: { readonly goal: number; readonly demand: number }[] = [];
  /** By move. */
  private takenGoals: (number[] | undefined)[] = [];
  private activity: number = STUCK;
  private hasFaulted: boolean = false;
  /** Whether the state in memory is the listed one itself. */
  private isListed: boolean = false;

  constructor(
    private readonly machine: Machine,
    private readonly symmetry: Symmetry,
    public sink: Sink,
  ) {
    const { theory } = machine;
    this.packer = packerOf(machine, symmetry.renamed);
    this.listed = integers(this.packer.key.length);
    this.source = integers(this.packer.key.length);

    const moves = machine.moves.slice(theory.starts.length);
    const isOrdered = theory.rules.map(({ ordered }) => this.dependsOn(ordered));
    this.all = { moves, tests: [] };
    this.plain = { moves: moves.filter((_, rule) => !isOrdered[rule]), tests: [] };
    this.ordered = { moves: moves.filter((_, rule) => isOrdered[rule]), tests: [] };
    this.orderings = renamingsOf(theory, symmetry.ordered);
    const sensitive = [...new Set([...symmetry.ordered, ...symmetry.asked])];
    if (countRenamings(theory, sensitive) <= MOST_RENAMINGS) {
      this.variants = renamingsOf(theory, sensitive);
    }
  }

  /** Takes over the machine, and from now on looks for these goals. */
  attend(goals: readonly number[]): void {
    this.plain.tests = [];
    this.ordered.tests = [];
    this.faultGoals = [];
    this.deadlocks = [];
    this.takenGoals = this.machine.moves.map(() => undefined);
    for (const number of goals) {
      const goal = this.machine.theory.goals[number];
      if (goal.kind === "state") {
        (this.dependsOn(goal.test.ordered) ? this.ordered : this.plain).tests.push(number);
      } else if (goal.kind === "fault") {
        this.faultGoals.push(number);
      } else if (goal.kind === "deadlock") {
        this.deadlocks.push({ goal: number, demand: goal.orStutters ? LIVELY : STUTTERING });
      } else {
        for (const move of goal.moves) (this.takenGoals[move] ??= []).push(number);
      }
    }
    this.machine.listen(this.listener);
    this.setRenamed(1);
  }

  start(): void {
    const { machine } = this;
    machine.state.fill(0);
    machine.save();
    this.isListed = false;
    this.activity = LIVELY;
    this.setRenamed(0);
    for (const move of machine.theory.starts.keys()) machine.moves[move]();
    this.setRenamed(1);
  }

  expand(): void {
    const { ordered, deadlocks } = this;
    this.packer.unpack(this.listed);
    this.isListed = true;
    this.hasFaulted = false;
    let activity = this.run(this.plain);
    if (ordered.moves.length + ordered.tests.length > 0) {
      activity = Math.max(activity, this.runOnEach(this.orderings, ordered));
    }
    if (this.hasFaulted && this.symmetry.asked.length > 0) activity = this.runLiterally();
    for (let at = 0; at < deadlocks.length; at++) {
      if (activity < deadlocks[at].demand) this.met.push(deadlocks[at].goal);
    }
  }

  /** The fault may come only of going on to the end of a loop, and hide a step or a deadlock. */
  private runLiterally(): number {
    if (!this.variants) {
      this.isInDoubt = true;
      return LIVELY;
    }
    this.setRenamed(0);
    const activity = this.runOnEach(this.variants, this.all);
    this.setRenamed(1);
    return activity;
  }

  /** Gives the least activity. */
  private runOnEach(renamings: readonly Int32Array[], group: Group): number {
    const { packer } = this;
    let least = LIVELY;
    this.isListed = false;
    for (const renaming of renamings) {
      packer.unpack(this.listed);
      packer.renaming.set(renaming);
      packer.packRenamed();
      this.source.set(packer.key);
      packer.unpack(this.source);
      least = Math.min(least, this.run(group));
    }
    return least;
  }

  private run({ moves, tests }: Group): number {
    const { machine } = this;
    machine.save();
    for (let at = 0; at < tests.length; at++) {
      if (machine.tests[tests[at]]()) this.met.push(tests[at]);
    }
    this.activity = this.deadlocks.length > 0 ? STUCK : LIVELY;
    for (let at = 0; at < moves.length; at++) moves[at]();
    return this.activity;
  }

  private readonly listener: Listener = (move, ending) => {
    if (ending === TAKEN) {
      const goals = this.takenGoals[move];
      if (goals) this.meet(goals);
      if (this.activity !== LIVELY) this.activity = this.stutters() ? STUTTERING : LIVELY;
      if (this.isListed && this.machine.isUnchanged()) return;
      this.packer.packCanonical();
      this.sink.offer(this.packer.key);
    } else if (ending === FAULTED) {
      this.hasFaulted = true;
      this.activity = LIVELY;
      this.meet(this.faultGoals);
    }
    this.machine.restore();
  };

  private meet(goals: readonly number[]): void {
    for (const goal of goals) if (!this.met.includes(goal)) this.met.push(goal);
  }

  private stutters(): boolean {
    const { packer } = this;
    packer.pack();
    return areEqual(packer.key, 0, this.isListed ? this.listed : this.source, 0, packer.key.length);
  }

  private dependsOn(sorts: readonly number[]): boolean {
    return sorts.some((sort) => this.symmetry.ordered.includes(sort));
  }

  private setRenamed(value: 0 | 1): void {
    this.machine.renamed.fill(0);
    for (const sort of this.symmetry.renamed) this.machine.renamed[sort] = value;
  }
}
