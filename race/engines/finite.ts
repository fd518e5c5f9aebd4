/** The prover on a finite theory. */
import type { FiniteTheory } from "../../logic/finite/theory.js";
import type { EngineStatus } from "../../logic/progress.js";
import { searchStates } from "../../prover/finite/breadth-first.js";
import { huntStates } from "../../prover/finite/hunt.js";
import type { FiniteSearch } from "../../prover/finite/search.js";
import type { FiniteTask } from "../messages.js";
import { standingOf } from "../standings.js";
import { answering, type Running } from "./running.js";

/** The checker keeps a copy of each listed state, for which the rest is left. */
const SHARE_OF_THE_MEMORY = 0.6;

const SEARCHES: Readonly<Record<FiniteTask["role"], FiniteSearch>> = {
  list: searchStates,
  hunt: huntStates,
};

type Question = Pick<FiniteTask, "goals" | "standings" | "role">;

export function searchFinite(theory: FiniteTheory, question: Question, bytes: number): Running {
  const { goals, standings, role } = question;
  const tally = { states: 0, bytes: 0 };
  const start = performance.now();
  const findings = SEARCHES[role]({
    theory,
    goals,
    standing: (goal) => standingOf(standings, goal),
    bytes: SHARE_OF_THE_MEMORY * bytes,
    tally,
  });

  const search = answering(
    findings,
    (finding) => finding,
    () => ({ reason: "its search of the states has ended" }),
  );
  const status = (): EngineStatus => {
    const { states } = tally;
    const seconds = (performance.now() - start) / 1000;
    return { clauses: states, kept: { states }, rate: Math.round(states / seconds) };
  };
  return { search, status };
}
