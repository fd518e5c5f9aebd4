/** How every answer of an engine is put before the checker. */
import type { Checked, Rejection } from "../../checker/verdict.js";
import { OutOfTime } from "../../host/host.js";
import type { EngineName } from "../../logic/progress.js";
import type { Budget } from "../../race/budget.js";
import { isAllocationFailure } from "../../race/exhaustion.js";
import { InputError } from "../../text/diagnostic.js";

/** An answer that comes just before the time is up may still be checked. */
const GRACE_MILLISECONDS = 200;

/** An engine's answer did not stand up. That is a fault of the program, and never a verdict. */
export class RejectedAnswer extends Error {
  override readonly name: string = "RejectedAnswer";
}

/** Gives what the checker accepted, or why it could not tell. Throws if it rejects the answer. */
export function checkedInTime<Accepted extends Checked>(
  budget: Budget,
  engine: EngineName,
  check: () => Accepted | Rejection,
): Accepted | string {
  const result = withinLimits(budget, engine, check);
  if (typeof result === "string" || !("reason" in result)) return result;
  if (result.verdict === "rejected") {
    throw new RejectedAnswer(`the checker rejected the ${engine}'s answer: ${result.reason}`);
  }
  return notChecked(engine, result.reason);
}

/** Does some work on an answer, or says which limit stood in the way. */
export function withinLimits<T>(budget: Budget, engine: EngineName, work: () => T): T | string {
  try {
    return budget.within(work, GRACE_MILLISECONDS);
  } catch (error) {
    return notChecked(engine, obstacleOf(error));
  }
}

function notChecked(engine: EngineName, reason: string): string {
  return `the ${engine} found an answer, but it could not be checked: ${reason}`;
}

function obstacleOf(error: unknown): string {
  if (error instanceof OutOfTime) return "the time ran out";
  if (isAllocationFailure(error)) return "the memory ran out";
  if (error instanceof InputError) return error.diagnostics[0].message;
  throw error;
}
