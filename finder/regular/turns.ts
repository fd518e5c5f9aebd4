/** Shares the time evenly among pieces of work that can be paused. */
import { OutOfRoom } from "../../text/limits.js";

const TURN_MILLISECONDS = 15;

/**
 * Yields undefined at every pause, and the result of each piece as it ends. One that runs out of
 * room is dropped. If all do, the first one's reason is thrown.
 */
export function* inTurns<Result>(
  pieces: readonly Generator<undefined, Result>[],
): Generator<Result | undefined, void> {
  const open = pieces.map((piece) => ({ piece, spent: 0 }));
  const failures: OutOfRoom[] = [];
  // Whole turns are compared, so that short work goes in a fixed order and gives a fixed answer.
  const turnsOf = ({ spent }: { spent: number }): number => Math.floor(spent / TURN_MILLISECONDS);

  while (open.length > 0) {
    const task = open.reduce((best, other) => (turnsOf(other) < turnsOf(best) ? other : best));
    const start = performance.now();
    let step: IteratorResult<undefined, Result | undefined>;
    try {
      step = task.piece.next();
    } catch (error) {
      if (!(error instanceof OutOfRoom)) throw error;
      failures.push(error);
      step = { done: true, value: undefined };
    }
    task.spent += performance.now() - start;
    if (step.done) open.splice(open.indexOf(task), 1);
    yield step.value;
  }
  if (failures.length > 0 && failures.length === pieces.length) throw failures[0];
}

/** The first result that any piece gives. */
export function* firstOf<Result>(
  pieces: readonly Generator<undefined, Result | undefined>[],
): Generator<undefined, Result | undefined> {
  for (const result of inTurns(pieces)) {
    if (result !== undefined) return result;
    yield;
  }
  return undefined;
}
