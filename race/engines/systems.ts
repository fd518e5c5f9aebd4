/** The engines on a reachability theory. */
import { clausesOf } from "../../logic/encoding/clauses.js";
import type { FiniteTheory } from "../../logic/finite/theory.js";
import { asProblem } from "../../logic/encoding/unsorted.js";
import { clausify } from "../../logic/first-order/clausify/clausify.js";
import { named } from "../../logic/first-order/model.js";
import { isCompact } from "../../logic/reachability/theory.js";
import { Scheduler } from "../../prover/scheduler.js";
import { OutOfRoom } from "../../text/limits.js";
import type { Answer, SystemTask } from "../messages.js";
import { CLOSED, isOpen, standingOf } from "../standings.js";
import { type Answers, answering, fromProver, type Running, type Yielded } from "./running.js";

/** Of the time and the memory of a thread that also searches backward. */
const LISTING_SHARE = 0.75;

export async function findCountermodels(task: SystemTask, bytes: number): Promise<Running> {
  const { Finder } = await import("../../finder/finder.js");
  const { theory, standings, encoding } = task;
  const wanted = task.goals.filter((goal) => !isCompact(theory.goals[goal]));
  if (wanted.length === 0) throw new OutOfRoom("deadlock has too many cases for it");
  const clauses = clausesOf(theory, encoding);
  const finder = new Finder(clauses, bytes);

  const search = answering(
    finder.search(wanted, (goal) => isOpen(standings, goal)),
    ({ goals, model }) => ({
      kind: "countermodel",
      goals,
      countermodel: { kind: "tables", encoding, model: named(clauses.signature, model) },
    }),
    () => ({ reason: "no countermodel exists, so a bad state is probably reachable" }),
  );
  return { search, status: () => ({ clauses: finder.satClauses, sizes: finder.sizes }) };
}

export async function proveReachability(task: SystemTask, bytes: number): Promise<Running> {
  const { ReachabilityProver } = await import("../../prover/reachability/portfolio.js");
  const { theory, goals, standings, role } = task;
  const prover = new ReachabilityProver(
    theory,
    goals,
    (goal) => standingOf(standings, goal),
    bytes,
  );

  const search = answering(prover.run(role, task.finite !== undefined), fromProver, () => ({
    reason: [...prover.setbacks].join("; ") || "its searches ended without an answer",
  }));
  return { search, status: () => ({ clauses: prover.kept }) };
}

/** The compiled search lists the states, and the backward searches share its thread. */
export async function listAndProve(
  task: SystemTask,
  finite: FiniteTheory,
  bytes: number,
): Promise<Running> {
  const { searchFinite } = await import("./finite.js");
  const listing = searchFinite(finite, { ...task, role: "list" }, LISTING_SHARE * bytes);
  const proving = await proveReachability(task, (1 - LISTING_SHARE) * bytes);

  const reasons: string[] = [];
  function* untilItEnds({ search }: Running): Generator<Yielded, void> {
    try {
      reasons.push((yield* search).reason);
    } catch (error) {
      if (!(error instanceof OutOfRoom)) throw error;
      reasons.push(error.message);
    }
  }
  const scheduler = new Scheduler<Answer | Promise<unknown>>();
  scheduler.add(untilItEnds(listing), () => true, LISTING_SHARE / (1 - LISTING_SHARE));
  scheduler.add(untilItEnds(proving), () => true);

  const search = answering(
    scheduler.run(),
    (answer) => answer,
    () => ({ reason: reasons.join("; ") }),
  );
  return { search, status: listing.status };
}

/**
 * Superposition on the paper's theory. "Unsafe" needs a trace that replays, so once a goal is
 * proved, the reachability calculus supplies one.
 */
export async function deriveInPaper(task: SystemTask, bytes: number): Promise<Running> {
  const { SuperpositionProver } = await import("../../prover/superposition/portfolio.js");
  const { theory, goals, standings } = task;
  const clauses = clausesOf(theory, "paper");
  const share = bytes / goals.length;
  const scheduler = new Scheduler<Answer | Promise<unknown>>();
  const provers: { readonly kept: number }[] = [];

  for (const goal of goals) {
    const problem = asProblem(theory.name, clauses, [goal]);
    const prover = new SuperpositionProver(clausify(problem, "proof"), share);
    const tracer = await proveReachability({ ...task, goals: [goal] }, share);
    const isWanted = (): boolean => Atomics.load(standings, goal) !== CLOSED;
    scheduler.add(tracedOnceProved(prover.run(), tracer.search), isWanted);
    provers.push(prover);
  }

  const search = answering(
    scheduler.run(),
    (answer) => answer,
    () => ({ reason: "it found no further proof" }),
  );
  const kept = (): number => provers.reduce((total, prover) => total + prover.kept, 0);
  return { search, status: () => ({ clauses: kept() }) };
}

function* tracedOnceProved(proofs: Iterable<unknown>, traces: Answers): Generator<Yielded, void> {
  for (const proof of proofs) {
    if (proof) {
      yield* traces;
      return;
    }
    yield undefined;
  }
}
