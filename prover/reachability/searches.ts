/** Every search of the portfolio. Searches that have had the same time take turns in this order. */
import {
  hasNaturals,
  isCompact,
  isFiniteState,
  type ReachabilityTheory,
} from "../../logic/reachability/theory.js";
import type { SearchRow } from "./search.js";
import { searchBreadthFirst } from "./searches/breadth-first.js";
import { huntBackward, huntForward } from "./searches/deep-bugs.js";
import { shorten } from "./searches/shortening.js";
import { needsDeadCounter, searchSmallestFirst } from "./searches/smallest-first.js";
import { searchStuckStates } from "./searches/stuck-states.js";

const always = (): boolean => true;
const isInfiniteState = (theory: ReachabilityTheory): boolean => !isFiniteState(theory);

export const SEARCHES: readonly SearchRow[] = [
  {
    name: "forward, through a finite state space",
    appliesTo: isFiniteState,
    role: "list",
    until: "shortest",
    share: 9,
    start: searchBreadthFirst,
  },
  {
    // These are refuted at once, and should not wait for the others.
    name: "backward, from goals that need a counter which is never positive",
    appliesTo: always,
    role: "prove",
    takes: needsDeadCounter,
    until: "verdict",
    share: 3,
    start: searchSmallestFirst,
  },
  {
    name: "backward, smallest patterns first",
    appliesTo: always,
    role: "prove",
    takes: (board, goal) => !needsDeadCounter(board, goal),
    until: "verdict",
    share: 3,
    start: searchSmallestFirst,
  },
  {
    name: "backward, from a compact deadlock",
    appliesTo: isInfiniteState,
    role: "prove",
    takes: ({ theory }, goal) => isCompact(theory.goals[goal]),
    until: "verdict",
    share: 2,
    start: searchStuckStates,
  },
  {
    name: "forward, through an infinite state space",
    appliesTo: isInfiniteState,
    role: "prove",
    until: "shortest",
    share: 1,
    start: searchBreadthFirst,
  },
  {
    name: "forward, novel states first",
    appliesTo: always,
    role: "hunt",
    until: "verdict",
    share: 1,
    start: huntForward,
  },
  {
    name: "backward, toward the initial states",
    appliesTo: hasNaturals,
    role: "hunt",
    until: "verdict",
    share: 1,
    start: huntBackward,
  },
  {
    name: "backward, breadth first",
    appliesTo: always,
    role: "shorten",
    until: "shortest",
    share: 3,
    start: shorten,
  },
];
