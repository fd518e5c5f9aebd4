/** What the code that is generated for a finite theory is made with. */
import { OutOfRoom } from "../../text/limits.js";

export type Cells = Uint8Array | Uint16Array | Int32Array;

/** The result of a function's body, in which the given values are constants. */
export function load<Result>(constants: Record<string, unknown>, body: string): Result {
  const source = `"use strict"; const { ${Object.keys(constants).join(", ")} } = given; ${body}`;
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- it holds no text of a user's
    return (new Function("given", source) as (given: unknown) => Result)(constants);
  } catch (error) {
    throw error instanceof EvalError ? new OutOfRoom("code may not be compiled here") : error;
  }
}

/** With a buffer of its own, even a short array has a fixed address that compiled code can keep. */
export function integers(length: number): Int32Array {
  return new Int32Array(new ArrayBuffer(length * Int32Array.BYTES_PER_ELEMENT));
}
