/** Each engine on a job, as a search that can be paused. An engine's code is loaded only by the thread that runs it. */
import { named } from "../logic/model.js";
import { clausesOf } from "../logic/reachability-clauses.js";
import { type Answer, CLOSED, type Job, OPEN } from "./messages.js";
import type { EngineStatus } from "./progress.js";

export interface Running {
  /** Yields answers, and undefined where it may be paused. It returns why it has nothing left to try. */
  readonly search: Generator<Answer | undefined, string>;
  readonly status: () => EngineStatus;
}

export function startEngine(job: Job): Promise<Running> {
  return job.engine === "finder" ? startFinder(job) : startProver(job);
}

async function startFinder({ theory, goals, standings, bytes }: Job): Promise<Running> {
  const { Finder } = await import("../finder/finder.js");
  const problem = clausesOf(theory);
  const finder = new Finder(problem, bytes);
  function* search(): Running["search"] {
    for (const found of finder.search(goals, (goal) => Atomics.load(standings, goal) === OPEN)) {
      yield found && { kind: "countermodel", goals: found.goals, countermodel: { kind: "tables", model: named(problem.signature, found.model) } };
    }
    return "no countermodel exists, so a bad state is probably reachable";
  }
  return { search: search(), status: () => ({ clauses: finder.satClauses, sizes: finder.sizes }) };
}

async function startProver({ theory, goals, standings, bytes }: Job): Promise<Running> {
  const { ReachabilityProver } = await import("../prover/reachability/portfolio.js");
  const prover = new ReachabilityProver(theory, goals, (goal) => Atomics.load(standings, goal) !== CLOSED, bytes);
  function* search(): Running["search"] {
    for (const finding of prover.run()) {
      yield finding?.kind === "invariant" ? { kind: "countermodel", goals: finding.goals, countermodel: { kind: "invariant", invariant: finding.invariant } } : finding;
    }
    return [...prover.setbacks].join("; ") || "its searches ended without an answer";
  }
  return { search: search(), status: () => ({ clauses: prover.kept }) };
}
