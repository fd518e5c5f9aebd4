/** The survey of all a family's instances at once. It names a step or a state of any copy. */
import type { Safe } from "../../checker/verdict.js";
import type { Budget } from "../../race/budget.js";
import type { IndexedSurveyTask } from "../../race/messages.js";
import type { Track } from "../../race/track.js";
import type { Survey } from "../../report/outcomes.js";
import { withoutCopy } from "../../systems/instances.js";
import { STEP_PROBE } from "../../systems/system.js";
import {
  withInitialGoal,
  withStateGoals,
  withStepGoals,
} from "../../translators/indexed/probes.js";
import { type Arena, sideOf } from "../arena.js";
import { SystemReferee } from "./referee.js";

/** `proofs` are the countermodels of the safe verdicts. */
export async function surveyFamily(
  track: Track,
  family: Arena,
  proofs: readonly Safe["countermodel"][],
  budget: Budget,
): Promise<Survey> {
  const translation = family.indexed()?.translation;
  if (!translation) return { unused: { steps: [], states: [], complete: false } };

  const [start, steps, states] = [withInitialGoal, withStepGoals, withStateGoals].map(
    (probed) => probed(translation).theory.goals,
  );
  const theory = { ...translation.theory, goals: [...start, ...steps, ...states] };
  const side = sideOf({ ...translation, theory });
  const names = theory.goals.map(({ name }) => name);
  const arena: Arena = {
    constants: family.constants,
    names,
    isFlat: family.isFlat,
    instance: (values) => family.instance(values),
    flat: (values) => family.flat(values),
    indexed: () => side,
  };

  const goals = [...names.keys()];
  const referee = new SystemReferee(arena, goals, budget);
  const known = proofs.flatMap((proof) =>
    proof.kind === "cubes" && !proof.witnesses ? proof.cubes : [],
  );
  const question = { theory, goals, standings: referee.standings, known };
  const task: IndexedSurveyTask = { kind: "indexed survey", engine: "prover", ...question };
  await track.followUp([task], referee, budget);

  const never = new Set([...referee.decisions.keys()].map((goal) => theory.goals[goal]));
  const namesOf = (probes: typeof steps, prefix: string): string[] =>
    probes
      .filter((goal) => never.has(goal))
      .map(({ name }) => withoutCopy(name.slice(prefix.length)));
  const complete = referee.patience() === 0;
  return {
    unused: { steps: namesOf(steps, STEP_PROBE), states: namesOf(states, ""), complete },
    neverStarts: start.some((goal) => never.has(goal)),
  };
}
