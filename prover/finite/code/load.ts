/** Compiles generated JavaScript, which sees the given values as constants. */
import { OutOfRoom } from "../../../text/limits.js";

export function load<Result>(constants: Record<string, unknown>, body: string): Result {
  const source = `"use strict"; const { ${Object.keys(constants).join(", ")} } = given; ${body}`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- it holds no text of a user's
    return (new Function("given", source) as (given: unknown) => Result)(constants);
  } catch (error) {
    throw error instanceof EvalError ? new OutOfRoom("code may not be compiled here") : error;
  }
}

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
