/** How the check of a list ends early. */
import { isStackOverflow } from "../../text/limits.js";
import { Undecided } from "../cover.js";
import type { Rejection } from "../verdict.js";

/** The list is no invariant, for the reason in the message. */
export class Flaw extends Error {}

/** Throws the error again if it is neither a flaw nor a limit. */
export function rejectionFor(error: unknown): Rejection {
  if (error instanceof Flaw) return { verdict: "rejected", reason: error.message };
  if (error instanceof Undecided) return { verdict: "undecided", reason: error.message };
  if (isStackOverflow(error)) return { verdict: "undecided", reason: "a recursion is too deep" };
  if (error instanceof RangeError) return { verdict: "undecided", reason: "the memory ran out" };
  throw error;
}
