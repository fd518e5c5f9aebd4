/**
 * Checks, state by state, that the renamings of a list are closed under the rules, and notes which
 * goals they meet. A rule or a test commutes with the renaming of a sort in which it is not
 * `ordered`. So it is run on the renamings in its `ordered` sorts, and mostly on one state alone.
 */
import type { FiniteTheory, Test } from "../../logic/finite/theory.js";
import { FAULTED, TAKEN } from "./code.js";
import { type Cells, Layout } from "./layout.js";
import { type Machine, machineOf, type Observer } from "./machine.js";
import { Members } from "./members.js";
import { Renamings } from "./renamings.js";
import { Snapshot } from "./snapshot.js";
import type { Rows } from "./table.js";

/** The most that any rule does in a state. A fault counts as `LIVELY`. */
const STUCK = 0;
const STUTTERING = 1;
const LIVELY = 2;

/** The rules and the tests that are run on the same renamings. */
interface Group {
  readonly renamings: Renamings;
  readonly moves: number[];
  readonly goals: number[];
}

export class Closure implements Observer {
  /** How many states, from the first, have passed. */
  checked: number = 0;
  readonly members: Members;
  /** By move. */
  private readonly isTaken: Uint8Array;
  /** By goal, for those that have a test. */
  private readonly isMet: Uint8Array;
  private faults: number = 0;
  /** The least activity of any state. It begins at the most that a goal asks for. */
  private leastActivity: number;

  private readonly layout: Layout;
  private readonly machine: Machine;
  private readonly groups: readonly Group[];
  /** All rules, for the renamings in each sort that any is `ordered` in. */
  private readonly together: Group;
  /** All rules, for the renamings that can matter where `renamed` is 0. */
  private readonly literally: Group;

  private readonly listed: Cells;
  /** The state in the machine's memory, without the stack. */
  private readonly current: Cells;
  private readonly source: Snapshot;
  /** The most that a move has done on the source so far. */
  private activity: number = STUCK;

  /** `reasonFor` says that the state after a move is not listed. */
  constructor(
    private readonly theory: FiniteTheory,
    renamed: readonly number[],
    rows: Rows,
    goals: readonly number[],
    reasonFor: (move: number) => string,
  ) {
    const layout = (this.layout = new Layout(theory, renamed));
    this.members = new Members(layout, rows, reasonFor);
    this.machine = machineOf(theory, layout, this);
    this.isTaken = new Uint8Array(this.machine.moves.length);
    this.isMet = new Uint8Array(theory.goals.length);
    this.leastActivity = goals.reduce((most, goal) => Math.max(most, this.demandOf(goal)), STUCK);

    this.groups = groupsOf(theory, layout, goals);
    const moves = theory.rules.map((_, rule) => theory.starts.length + rule);
    const ordered = renamed.filter((sort) =>
      theory.rules.some((rule) => rule.ordered.includes(sort)),
    );
    const sensitive = [...ordered, ...this.machine.asked];
    this.together = { renamings: new Renamings(layout, ordered), moves, goals: [] };
    this.literally = { renamings: new Renamings(layout, sensitive), moves, goals: [] };

    this.listed = layout.newCells();
    this.current = this.machine.memory.subarray(0, theory.cells.length);
    this.source = new Snapshot(this.current);
  }

  checkStarts(): void {
    this.machine.setRenamed(0);
    this.source.load(this.layout.newCells());
    for (const move of this.theory.starts.keys()) this.machine.moves[move]();
    this.members.settle();
  }

  /** Goes on up to this many states, from the first. */
  checkUpTo(end: number): void {
    for (; this.checked < end; this.checked++) this.expand(this.checked);
    this.members.settle();
  }

  private expand(row: number): void {
    const { machine, faults } = this;
    this.members.read(row, this.listed);

    // Each renaming is at least as active as the least that any one group finds.
    machine.setRenamed(1);
    let activity = STUCK;
    for (const group of this.groups) activity = Math.max(activity, this.run(group));

    if (this.faults > faults && machine.asked.length > 0) {
      // The fault may come only of going on to the end of a loop, and hide a step or a deadlock.
      this.faults = faults;
      machine.setRenamed(0);
      activity = this.run(this.literally);
    } else if (activity < this.leastActivity) {
      activity = this.run(this.together);
    }
    this.leastActivity = Math.min(this.leastActivity, activity);
  }

  /** Whether what has been checked meets a goal. It must be one of those that were given. */
  meets(number: number): boolean {
    const goal = this.theory.goals[number];
    switch (goal.kind) {
      case "state":
        return this.isMet[number] === 1;
      case "fault":
        return this.faults > 0;
      case "deadlock":
        return this.leastActivity < this.demandOf(number);
      case "taken":
        return goal.moves.some((move) => this.isTaken[move] === 1);
    }
  }

  unusedMoves(): number[] {
    return [...this.isTaken.keys()].filter((move) => this.isTaken[move] === 0);
  }

  met(goal: number): void {
    this.isMet[goal] = 1;
  }

  moved(move: number, ending: number): void {
    if (ending === TAKEN) {
      this.isTaken[move] = 1;
      this.checkSuccessor(move);
    } else if (ending === FAULTED) {
      this.faults++;
      this.activity = LIVELY;
    }
    this.source.restore();
  }

  private checkSuccessor(move: number): void {
    const { layout, current, source } = this;
    layout.sortBags(current);

    const isStart = move < this.theory.starts.length;
    if (!isStart && source.isUnchanged()) {
      this.activity = Math.max(this.activity, STUTTERING);
    } else {
      this.activity = LIVELY;
      this.members.require(current, move);
    }
  }

  /** Gives the least activity among the group's renamings of the listed state. */
  private run({ renamings, moves, goals }: Group): number {
    const { machine, isMet } = this;
    let least = LIVELY;
    renamings.some(this.listed, (state) => {
      this.source.load(state);
      this.activity = STUCK;
      for (const goal of goals) if (isMet[goal] === 0) machine.tests[goal]();
      for (const move of moves) machine.moves[move]();
      least = Math.min(least, this.activity);
      return false;
    });
    return least;
  }

  /** The activity that each state needs, for this goal not to be met. */
  private demandOf(number: number): number {
    const goal = this.theory.goals[number];
    if (goal.kind !== "deadlock") return STUCK;
    return goal.orStutters ? LIVELY : STUTTERING;
  }
}

function groupsOf(theory: FiniteTheory, layout: Layout, goals: readonly number[]): Group[] {
  const groups = new Map<string, Group>();
  const groupOf = ({ ordered }: Test): Group => {
    const sorts = layout.renamed.filter((sort) => ordered.includes(sort));
    const known = groups.get(sorts.join());
    const group = known ?? { renamings: new Renamings(layout, sorts), moves: [], goals: [] };
    groups.set(sorts.join(), group);
    return group;
  };

  for (const [at, rule] of theory.rules.entries()) {
    groupOf(rule).moves.push(theory.starts.length + at);
  }
  for (const number of goals) {
    const goal = theory.goals[number];
    if (goal.kind === "state") groupOf(goal.test).goals.push(number);
  }
  return [...groups.values()];
}
