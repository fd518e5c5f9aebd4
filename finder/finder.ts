/** A finite model finder in the style of Mace, for any many-sorted clause set with equality. */
import type { ClauseSet } from "../logic/clauses.js";
import type { Model } from "../logic/model.js";
import { Encoding } from "./encoding.js";
import { laggingSorts, sortsToGrow } from "./growth.js";
import { inferSorts, type SortedClauses, widen } from "./sorts.js";

export interface Found {
  readonly model: Model;
  /** The goals whose denials hold in the model. */
  readonly goals: readonly number[];
}

export class Finder {
  private readonly sorted: SortedClauses;
  private readonly encoding: Encoding;

  constructor(private readonly problem: ClauseSet, bytes: number) {
    this.sorted = inferSorts(problem);
    this.encoding = new Encoding(this.sorted, bytes);
  }

  /** The size being tried for each declared sort that has no fixed one. */
  get sizes(): Record<string, number> {
    const sizes = new Map<string, number>();
    this.sorted.signature.sorts.forEach(({ name, size }, sort) => size ?? sizes.set(name, Math.max(sizes.get(name) ?? 0, this.encoding.sizes[sort])));
    return Object.fromEntries(sizes);
  }

  get satClauses(): number {
    return this.encoding.solver.clauses;
  }

  /**
   * Looks for a model of each goal's denial, smallest first, or for one of all the clauses if there are no goals.
   * It yields undefined wherever it can be stopped. It returns once every goal is done or has no finite model.
   */
  *search(goals: readonly number[] = [], isWanted: (goal: number) => boolean = () => true): Generator<Found | undefined, void> {
    const { encoding, sorted } = this;
    const { sorts } = sorted.signature;
    let pending: (number | undefined)[] = goals.length > 0 ? [...goals] : [undefined];
    const open = (): number[] => pending.flatMap((goal) => (goal !== undefined && isWanted(goal) ? goal : []));
    for (;;) {
      for (let lagging; (lagging = laggingSorts(sorts, encoding.sizes)).length > 0; ) encoding.grow(lagging);
      yield undefined;
      yield* encoding.ground();
      for (const goal of pending) {
        const assumption = encoding.assumption(goal);
        while (pending.includes(goal) && (goal === undefined || isWanted(goal)) && encoding.solver.solve(assumption)) {
          const found = encoding.refine(goal, open());
          if (found) pending = pending.filter((other) => other !== undefined && !found.goals.includes(other));
          yield found && { goals: found.goals, model: widen(this.problem.signature, sorted.signature, found.model) };
        }
      }
      const allows = (goal: number | undefined, larger: readonly number[]): boolean => encoding.solver.solve(encoding.assumption(goal, larger));
      const unfixed = sorts.flatMap(({ size }, sort) => (size === undefined ? sort : []));
      pending = pending.filter((goal) => (goal === undefined || isWanted(goal)) && allows(goal, unfixed));
      const growing = pending.length > 0 ? sortsToGrow(sorts, encoding.sizes, (larger) => pending.some((goal) => allows(goal, larger))) : [];
      if (growing.length === 0) return;
      encoding.grow(growing);
    }
  }
}
