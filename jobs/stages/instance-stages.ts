/** The searches that take one instance, by the lane that runs them. */
import type { FiniteTheory } from "../../logic/finite/theory.js";
import type { EngineName } from "../../logic/progress.js";
import { isFiniteState, type ReachabilityTheory } from "../../logic/reachability/theory.js";
import type { Stage } from "../../race/heat.js";
import type { FiniteTask, SystemTask } from "../../race/messages.js";
import type { EngineChoice } from "../../race/track.js";

/** With more arguments than this, the finder's fixpoints are too large to be of use. */
const WIDEST_FOR_FINDER = 40;

export type ByLane = Readonly<Record<EngineName, readonly Stage[]>>;

/** What is asked about the instance. */
export type Brief = Pick<SystemTask, "goals" | "standings" | "encoding" | "instance">;

/** Where the finder cannot help, or has given up, its thread hunts for bugs. */
export function flatStages(theory: ReachabilityTheory, brief: Brief, choice: EngineChoice): ByLane {
  const task = { kind: "system", theory, ...brief } as const;
  const prover = (role: SystemTask["role"]): Stage => ({
    task: { ...task, engine: "prover", role },
  });
  const finder: Stage = { task: { ...task, engine: "finder" } };
  if (choice !== "race" || brief.encoding === "paper") {
    return { prover: [prover("all")], finder: [finder] };
  }

  const isWide = theory.columns.length + theory.queues.length > WIDEST_FOR_FINDER;
  // On a finite system the finder has no tables to choose, and only repeats the forward search.
  if (isWide || isFiniteState(theory)) {
    return { prover: [prover("prove")], finder: [prover("hunt"), finder] };
  }
  return { prover: [prover("all")], finder: [finder, prover("hunt")] };
}

/** A stage of the prover on a flat theory, with the compiled search for its breadth-first one. */
export function withListing(stage: Stage, finite: FiniteTheory | undefined): Stage {
  const { task } = stage;
  if (!finite || task?.kind !== "system") return stage;
  return { task: { ...task, finite } };
}

export function finiteStage(theory: FiniteTheory, brief: Brief, role: FiniteTask["role"]): Stage {
  const { goals, standings, instance } = brief;
  return { task: { kind: "finite", engine: "prover", theory, goals, standings, instance, role } };
}
