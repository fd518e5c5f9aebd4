/**
 * Goals of many alternatives tend to be a designer's own invariant, which lacks few lemmas. Those
 * are found soonest with no samples and no guesses.
 */
import { countAlternatives } from "../../../logic/indexed/theory.js";
import type { Search } from "../../scheduler.js";
import type { IndexedAssignment, IndexedFinding } from "../search.js";
import { Attempt } from "./attempt.js";
import { Backward } from "./backward.js";
import { CellTable } from "./cells.js";
import { withoutCrashes } from "./crashes.js";
import { Oracle } from "./oracle.js";

const MOST_LEMMAS_FOR_AN_ALTERNATIVE = 1.3;

export function* searchExactCubes(assignment: IndexedAssignment): Search<IndexedFinding> {
  const { theory, goals, bytes } = assignment;
  const alternatives = goals.reduce((sum, goal) => sum + countAlternatives(theory.goals[goal]), 0);
  const mostLemmas = MOST_LEMMAS_FOR_AN_ALTERNATIVE * alternatives;
  const oracle = new Oracle(new CellTable(theory), withoutCrashes(theory), bytes);
  const backward = new Backward(oracle, Infinity);
  for (const finding of new Attempt(assignment, backward).run()) {
    yield finding;
    if (backward.lemmas.standing.length > mostLemmas) return;
  }
}
