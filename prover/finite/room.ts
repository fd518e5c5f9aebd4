/** Turns the limits of the engine into the end of one search. */
import { OutOfRoom } from "../../text/limits.js";

/** V8 throws a `RangeError` where its stack is full, or an array cannot be had. */
export function* withinRoom<Yield>(search: Generator<Yield, void>): Generator<Yield, void> {
  try {
    yield* search;
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    const isStack = error.message.includes("call stack");
    throw new OutOfRoom(isStack ? "a step is nested too deeply" : "the states outgrew the memory");
  }
}
