/** The outcome of `cover`, as a result. */
import type { Verdict } from "../checker/verdict.js";
import { STEP_PROBE } from "../systems/system.js";
import type { Question, SystemOutcome } from "./outcomes.js";
import { type Coverage, rounded, type StepCoverage } from "./results.js";
import { describeVerdict } from "./verdicts.js";
import { whyUnknown } from "./verification.js";

export function describeStep(
  question: Question,
  step: string,
  verdict: Verdict,
  shortest?: boolean,
): StepCoverage {
  const { trace, countermodel } = describeVerdict(question, verdict, shortest);
  return { step, verdict: trace ? "covered" : "never", trace, countermodel };
}

export function coverageOf(outcome: SystemOutcome): Coverage {
  const { system, names, warnings } = outcome.subject;
  const steps = names.map((probe, goal): StepCoverage => {
    const name = probe.slice(STEP_PROBE.length);
    const decision = outcome.decisions.get(goal);
    if (!decision) return { step: name, verdict: "unknown", reason: whyUnknown(outcome, goal) };
    return describeStep(outcome.subject, name, decision.verdict, decision.shortest);
  });

  const count = (wanted: StepCoverage["verdict"]): number =>
    steps.filter(({ verdict }) => verdict === wanted).length;
  return {
    version: 1,
    system: system.name,
    summary: { covered: count("covered"), never: count("never"), unknown: count("unknown") },
    steps,
    warnings,
    seconds: rounded(outcome.spending.seconds),
  };
}
