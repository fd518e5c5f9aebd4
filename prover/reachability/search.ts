/** What a search of the portfolio is. `searches.ts` lists them. */
import type { ReachabilityTheory } from "../../logic/reachability/theory.js";
import type { Search } from "../scheduler.js";
import type { Board, Finding } from "./board.js";

/** What a search is given. */
export interface Assignment {
  readonly board: Board;
  /** The goals to work on. The search is dropped once none of them needs it. */
  readonly goals: readonly number[];
  /** Starts a further search beside this one, on the terms of the same row. */
  readonly fork: (goals: readonly number[], start: Start) => void;
}

/**
 * A search yields undefined often, so that it can be paused, and yields what it finds. It may give
 * up by returning, or by throwing `OutOfRoom` with the reason. The checker judges every derivation
 * and invariant, but has to take a search's word that a derivation is a shortest.
 */
export type Start = (assignment: Assignment) => Search<Finding>;

export interface SearchRow {
  readonly name: string;
  readonly appliesTo: (theory: ReachabilityTheory) => boolean;
  /**
   * Searches that "list", "prove" and "hunt" start at once, and the last may be given to another
   * thread. One that is to "shorten" starts on a single goal, when that gets a derivation which may
   * not be a shortest.
   */
  readonly role: "list" | "prove" | "hunt" | "shorten";
  /** The part of the goals that it takes. By default, all. */
  readonly takes?: (board: Board, goal: number) => boolean;
  /** Whether a goal needs it only until there is a verdict, or until a trace is a shortest too. */
  readonly until: "verdict" | "shortest";
  /** Its part of the thread's time, against the shares of the others that are running. */
  readonly share: number;
  readonly start: Start;
}
