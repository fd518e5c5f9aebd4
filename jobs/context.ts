/** What a job runs with, and what it hands back. */
import type { Certificate } from "../checker/certificates/write.js";
import { type Host, OutOfTime } from "../host/host.js";
import { Budget } from "../race/budget.js";
import { ThreadPool } from "../race/pool.js";
import type { RaceContext } from "../race/track.js";
import type { Spending } from "../report/outcomes.js";
import { refusal } from "../text/diagnostic.js";

export const DEFAULT_TIMEOUT_SECONDS = 60;
const DEFAULT_MEGABYTES = 4096;
const LEAST_MEGABYTES = 64;
const MEGABYTE = 2 ** 20;

/** The host and the budget, and perhaps a signal, a listener for progress, and warm threads. */
export interface Context extends RaceContext {
  /** How long work on the input may go on before the job has to move to a bounded heap. */
  readonly trial?: Budget;
}

export class TrialOver extends Error {}

export interface Limits {
  /** In seconds. */
  readonly timeout?: number;
  /** In megabytes. */
  readonly memory?: number;
}

export interface Run<Result> {
  readonly result: Result;
  /** Where it was wanted, and there is a verdict to certify. */
  readonly certificate?: Certificate;
  /** The HTML report, where it was wanted. */
  readonly page?: string;
}

/** For each of this many jobs that run at once. */
export function defaultMegabytes(host: Host, jobs: number): number {
  const share = Math.floor(host.machineBytes() / MEGABYTE / 2 / jobs);
  return Math.max(LEAST_MEGABYTES, Math.min(DEFAULT_MEGABYTES, share));
}

/** `start` is a reading of the host's clock. By default the budget starts now. */
export function contextOf(host: Host, limits: Limits, start?: number): Context {
  const { timeout = DEFAULT_TIMEOUT_SECONDS, memory = defaultMegabytes(host, 1) } = limits;
  if (!(timeout > 0)) throw refusal("the timeout must be a number of seconds above 0");
  if (!(memory >= LEAST_MEGABYTES)) {
    throw refusal(`the memory must be at least ${LEAST_MEGABYTES} megabytes`);
  }

  const bytes = Math.min(memory * MEGABYTE, host.machineBytes());
  return { host, budget: new Budget(host.clock, timeout, bytes, start) };
}

/** Threads that stay warm from one job to the next, for a context's `pool`. */
export function warmThreads(host: Host): ThreadPool {
  return new ThreadPool(host);
}

/** For work whose time and memory grow with the input. Throws `OutOfTime` or `TrialOver`. */
export function bounded<T>({ budget, trial }: Context, work: () => T): T {
  if (!trial) return budget.within(work);
  try {
    return trial.within(work);
  } catch (error) {
    const hasTimeLeft = budget.remainingMilliseconds() > 0;
    throw error instanceof OutOfTime && hasTimeLeft ? new TrialOver() : error;
  }
}

export function spendingOf({ budget }: Context): Spending {
  return {
    seconds: budget.elapsedSeconds(),
    timeout: budget.seconds,
    megabytes: Math.round(budget.bytes / MEGABYTE),
  };
}

/** Undefined if the work is not done within the budget. */
export function inTime<T>(budget: Budget, work: () => T): T | undefined {
  try {
    return budget.within(work);
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}
