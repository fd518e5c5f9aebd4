/** The lists of states that searches are still sending. They are checked as they come. */
import { ListCheck } from "../../checker/finite/list-check.js";
import type { Instalment } from "../../logic/finite/states.js";
import type { Budget } from "../../race/budget.js";
import type { Task } from "../../race/messages.js";
import type { Arena } from "../arena.js";
import { withinLimits } from "./checking.js";

/** The race hears nothing from its threads for this long at a time. */
const SLICE_SECONDS = 0.04;

export class Listings {
  private readonly checks: Map<Task, ListCheck> = new Map();
  /** Those that have met a limit. What is left of them waits for the end, which will say so. */
  private readonly stalled: WeakSet<ListCheck> = new WeakSet();

  constructor(
    private readonly arena: Arena,
    private readonly budget: Budget,
  ) {}

  take(
    task: Task,
    instalment: Instalment,
    values: readonly number[],
    properties: readonly string[],
  ): void {
    if (instalment.offset === 0) {
      this.checks.set(task, new ListCheck(this.arena, values, properties));
    }
    this.checks.get(task)?.take(instalment);
  }

  /** Gives the check of the task's list, and keeps it no longer. */
  remove(task: Task): ListCheck | undefined {
    const check = this.checks.get(task);
    this.checks.delete(task);
    return check;
  }

  /** Checks for a while, and tells whether there is more to do at once. */
  work(): boolean {
    const ready = [...this.checks.values()].filter((check) => !this.stalled.has(check));
    return ready.map((check) => this.advance(check)).includes(true);
  }

  private advance(check: ListCheck): boolean {
    const slice = this.budget.part(SLICE_SECONDS);
    const hasMore = withinLimits(this.budget, "prover", () => {
      while (check.advance()) if (slice.remainingMilliseconds() === 0) return true;
      return false;
    });
    if (typeof hasMore === "string") this.stalled.add(check);
    return hasMore === true;
  }
}
