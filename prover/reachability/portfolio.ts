/**
 * The prover on a reachability theory: the searches of `searches.ts`, which share one thread and
 * each other's results.
 */
import type { ReachabilityTheory } from "../../logic/reachability/theory.js";
import { InputError } from "../../text/diagnostic.js";
import { OutOfRoom } from "../../text/limits.js";
import { Scheduler, type Search } from "../scheduler.js";
import { Board, type Finding, type Standing } from "./board.js";
import type { Assignment, SearchRow, Start } from "./search.js";
import { SEARCHES } from "./searches.js";

/** Two threads may share the work: one tries to prove, and the other hunts for bugs. */
export type Role = "all" | "prove" | "hunt";

export class ReachabilityProver {
  private readonly scheduler: Scheduler<Finding> = new Scheduler();
  private readonly board: Board;

  constructor(
    theory: ReachabilityTheory,
    private readonly goals: readonly number[],
    standing: (goal: number) => Standing,
    bytes: number,
  ) {
    this.board = new Board(theory, goals, standing, bytes);
  }

  /** Clauses kept, over all searches. */
  get kept(): number {
    return this.board.kept;
  }

  /** Why searches ended without an answer. */
  get setbacks(): ReadonlySet<string> {
    return this.board.setbacks;
  }

  /** With `isListed`, the states are left to the search on the finite theory. */
  run(role: Role = "all", isListed: boolean = false): Search<Finding> {
    this.board.isProving = role !== "hunt";
    this.board.forwardIsExact = role !== "hunt";
    if (role !== "hunt" && !isListed) this.startRows(["list"], this.goals);
    this.startRows(role === "all" ? ["prove", "hunt"] : [role], this.goals);
    return this.scheduler.run();
  }

  private startRows(roles: readonly SearchRow["role"][], goals: readonly number[]): void {
    const { board } = this;
    for (const row of SEARCHES) {
      if (!roles.includes(row.role) || !row.appliesTo(board.theory)) continue;
      const taken = goals.filter((goal) => row.takes?.(board, goal) ?? true);
      this.start(row, taken, row.start);
    }
  }

  private start(row: SearchRow, goals: readonly number[], start: Start): void {
    const { board } = this;
    const needsIt = (goal: number): boolean =>
      row.until === "shortest" ? board.isOpen(goal) : board.isUndecided(goal);
    const fork: Assignment["fork"] = (some, other) => {
      this.start(row, some, other);
    };
    const search = this.supervised(start, { board, goals, fork });
    this.scheduler.add(search, () => goals.some(needsIt), row.share);
  }

  /** Records what the search finds. One that passes a limit ends, and the others go on. */
  private *supervised(start: Start, assignment: Assignment): Search<Finding> {
    const { setbacks } = this.board;
    try {
      for (const finding of start(assignment)) {
        if (finding) this.record(finding);
        yield finding;
      }
    } catch (error) {
      if (error instanceof OutOfRoom) setbacks.add(error.message);
      else if (error instanceof InputError) setbacks.add(error.diagnostics[0].message);
      else throw error;
    }
  }

  private record(finding: Finding): void {
    if (finding.kind === "derivation" && !finding.shortest) {
      const { goal } = finding.derivation;
      if (!this.board.derivations.has(goal)) this.startRows(["shorten"], [goal]);
    }
    this.board.record(finding);
  }
}
