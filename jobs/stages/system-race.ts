/** The race on a system: from its theories to a checked verdict on each goal that gets one. */
import type { Finish } from "../../logic/progress.js";
import type { Budget } from "../../race/budget.js";
import { Track } from "../../race/track.js";
import type { Verdicts } from "../../report/outcomes.js";
import type { Source } from "../../text/source.js";
import type { Context } from "../context.js";
import type { Inquiry } from "../inquiry.js";
import type { EngineOptions, VerifyOptions } from "../options.js";
import { LanePlan } from "./lanes.js";
import { SystemReferee } from "./referee.js";

/** While a text this long is read, both threads have time to boot. */
const LONG_TO_READ = 10_000;

/** Its threads boot while the source is read. The caller must close it. */
export function trackFor(source: Source, { engine }: EngineOptions, context: Context): Track {
  return new Track(context, engine, source.text.length > LONG_TO_READ);
}

export async function raceOnSystem(
  track: Track,
  inquiry: Inquiry,
  options: VerifyOptions,
  budget: Budget,
): Promise<Verdicts> {
  const { theories, flat, goals } = inquiry;
  if (theories.isSearchedAlone) track.prepare(flat?.theory.rules ?? []);
  else {
    track.prepare(theories.indexed()?.theory.rules ?? []);
    track.startTogether();
  }

  const referee = new SystemReferee(theories, goals, budget, {
    shortens: !options.verdictsOnly,
    // Murphi's users expect the first error at once, and seldom have a model that is sound past it.
    endsAtViolation: theories.hasProgram && theories.aim === "properties",
  });
  const finish: Finish =
    goals.length > 0
      ? await track.run(new LanePlan(inquiry, referee, options, budget).lanes(), referee)
      : { cause: "settled", seconds: budget.elapsedSeconds() };
  return { ...referee.findings, finish };
}
