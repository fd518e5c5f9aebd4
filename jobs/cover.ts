/** `cover`: for each step of a system, a run that takes it, or a certificate that none does. */
import { systemCertificate } from "../checker/certificates/write.js";
import { coverageOf } from "../report/coverage.js";
import { verdictsOn } from "../report/outcomes.js";
import type { Coverage } from "../report/results.js";
import { refusal } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { bounded, type Context, type Run, spendingOf } from "./context.js";
import { isTheory } from "./formats.js";
import { inquireSteps } from "./inquiry.js";
import type { SearchOptions } from "./options.js";
import { raceOnSystem, trackFor } from "./stages/system-race.js";
import { readSystem } from "./subject.js";

export async function cover(
  source: Source,
  options: SearchOptions,
  context: Context,
): Promise<Run<Coverage>> {
  if (isTheory(source)) {
    const cause = "this is a theory, which has no steps to cover";
    throw refusal(`${cause}; 'verify' warns of its unused clauses`, source.name);
  }

  const { budget } = context;
  const track = trackFor(source, options, context);
  try {
    const reading = bounded(context, () => readSystem(source, options));
    const subject = bounded(context, () => inquireSteps(source, reading, budget));
    const verdicts = await raceOnSystem(track, subject, options, budget);

    const result = coverageOf({ source, subject, ...verdicts, spending: spendingOf(context) });
    if (!options.wantsCertificate) return { result };
    const certified = verdictsOn(subject.goals, verdicts.decisions);
    return { result, certificate: systemCertificate(subject.system, options, certified) };
  } finally {
    await track.close();
  }
}
