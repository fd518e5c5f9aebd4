/** `verify`: from a source text to a checked verdict on each property. This is the pipeline. */
import { systemCertificate } from "../checker/certificates/write.js";
import { type SystemOutcome, type Verdicts, verdictsOn } from "../report/outcomes.js";
import type { Verification } from "../report/results.js";
import { verificationOf } from "../report/verification.js";
import { IN_RANGE } from "../systems/system.js";
import type { Source } from "../text/source.js";
import { bounded, type Context, type Run, spendingOf } from "./context.js";
import { isTheory } from "./formats.js";
import { inquireProperties, type Inquiry } from "./inquiry.js";
import type { VerifyOptions } from "./options.js";
import { withShortInvariants } from "./stages/explain.js";
import { surveySystem } from "./stages/survey.js";
import { raceOnSystem, trackFor } from "./stages/system-race.js";
import { readSystem } from "./subject.js";

/** A theory is already what a system is translated to, so it takes a shorter way. */
export async function verify(
  source: Source,
  options: VerifyOptions,
  context: Context,
): Promise<Run<Verification>> {
  if (isTheory(source)) {
    const { verifyTheory } = await import("./verify-theory.js");
    return verifyTheory(source, options, context);
  }

  return report(await decide(source, options, context), options);
}

async function decide(
  source: Source,
  options: VerifyOptions,
  context: Context,
): Promise<SystemOutcome> {
  const { budget } = context;
  const track = trackFor(source, options, context);
  try {
    // The text becomes a system, and the system a theory: of one size, or of all at once.
    const reading = bounded(context, () => readSystem(source, options, true));
    const subject = bounded(context, () => inquireProperties(source, reading, options, budget));

    // The engines race on the theory, and the checker rules on each answer as it comes.
    const found = await raceOnSystem(track, subject, options, budget);

    // What is safe gets a shorter reason, and a look at whether the system does anything at all.
    const verdicts = options.explain
      ? await withShortInvariants(track, subject.theories.onlyFlat, found, budget)
      : found;
    const wantsSurvey = !options.verdictsOnly && isReassuring(subject, verdicts);
    const survey = wantsSurvey ? await surveySystem(track, subject, verdicts, budget) : undefined;

    return { source, subject, ...verdicts, survey, spending: spendingOf(context) };
  } finally {
    await track.close();
  }
}

/** Whether the verdicts could give false comfort, if the system turned out to do too little. */
function isReassuring({ names, goals }: Inquiry, { decisions }: Verdicts): boolean {
  const safe = goals.filter((goal) => decisions.get(goal)?.verdict.verdict === "safe");
  return safe.length === goals.length || safe.some((goal) => names[goal] !== IN_RANGE);
}

async function report(outcome: SystemOutcome, options: VerifyOptions): Promise<Run<Verification>> {
  const { system, goals } = outcome.subject;
  const result = verificationOf(outcome, options.explain);
  const certificate = options.wantsCertificate
    ? systemCertificate(system, options, verdictsOn(goals, outcome.decisions))
    : undefined;
  if (!options.wantsPage) return { result, certificate };

  const { systemPage } = await import("../report/page/verification.js");
  return { result, certificate, page: await systemPage(outcome, result, options.encoding) };
}
