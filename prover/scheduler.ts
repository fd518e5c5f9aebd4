/** Shares one thread among searches that can be paused. */

/** A search yields a finding, or undefined where it may be paused. */
export type Search<Finding> = Generator<Finding | undefined, void>;

interface Task<Finding> {
  readonly search: Search<Finding>;
  readonly share: number;
  readonly isWanted: () => boolean;
  /** Milliseconds spent, divided by the share. */
  charged: number;
}

const SLICE_STEPS = 256;
const SLICE_MILLISECONDS = 20;

export class Scheduler<Finding> {
  private tasks: Task<Finding>[] = [];

  /**
   * A latecomer starts level with the others, and does not get the thread until it has caught up.
   * With a handicap it waits until each of them has had that many milliseconds for each share.
   */
  add(
    search: Search<Finding>,
    isWanted: () => boolean,
    share: number = 1,
    handicap: number = 0,
  ): void {
    const charges = this.tasks.map(({ charged }) => charged);
    const charged = handicap + (charges.length > 0 ? Math.min(...charges) : 0);
    this.tasks.push({ search, share, isWanted, charged });
  }

  *run(): Search<Finding> {
    for (;;) {
      this.tasks = this.tasks.filter(({ isWanted }) => isWanted());
      if (this.tasks.length === 0) return;

      const task = this.tasks.reduce((best, other) =>
        slicesOf(other) < slicesOf(best) ? other : best,
      );
      const result = runSlice(task);
      this.tasks = this.tasks.filter((other) => other !== task);
      if (!result.done) this.tasks.push(task);
      yield result.value ?? undefined;
    }
  }
}

/**
 * Charges are compared in whole slices, so that short runs take turns in a fixed order and give the
 * same answer each time.
 */
function slicesOf({ charged }: Task<unknown>): number {
  return Math.floor(charged / SLICE_MILLISECONDS);
}

/** Runs the search until it ends, finds something or has had its slice, and charges it for that. */
function runSlice<Finding>(task: Task<Finding>): IteratorResult<Finding | undefined, void> {
  const start = performance.now();
  let result = task.search.next();
  for (let steps = 1; steps < SLICE_STEPS && !result.done && !result.value; steps++) {
    if (performance.now() - start >= SLICE_MILLISECONDS) break;
    result = task.search.next();
  }
  task.charged += (performance.now() - start) / task.share;
  return result;
}
