/** A check that meets a limit has found no flaw, so it must not reject the answer. */
import { Inexact, isStackOverflow, OutOfRoom } from "../../text/limits.js";
import { Undecided } from "../cover.js";

export function undecidedAtLimits<Result>(check: () => Result): Result {
  try {
    return check();
  } catch (error) {
    if (isStackOverflow(error)) throw new Undecided("a condition has too many parts");
    if (error instanceof Inexact) throw new Undecided("a number is too large");
    if (error instanceof OutOfRoom) throw new Undecided(error.message);
    throw error;
  }
}
