/** From a source text to a checked verdict on each property. */
import type { Source } from "../text/source.js";
import { type Budget, OutOfTime } from "./budget.js";
import { type Decision, SystemReferee } from "./referee.js";
import { type ReadOptions, type Subject, subjectOf } from "./subject.js";
import { type Finish, Track, type TrackOptions } from "./track.js";

export interface Outcome {
  readonly source: Source;
  /** Undefined if the time ran out while the system was being read. */
  readonly subject?: Subject;
  /** By goal. A goal without one is unknown. */
  readonly decisions: ReadonlyMap<number, Decision>;
  readonly unchecked: ReadonlyMap<number, string>;
  readonly finish: Finish;
  readonly budget: Budget;
}

export interface EncodingOptions {
  /** "paper" writes a system's theory as Lisitsa's paper does. */
  readonly encoding?: "default" | "paper";
}

export async function verifySource(source: Source, budget: Budget, options: ReadOptions & TrackOptions & EncodingOptions): Promise<Outcome> {
  const track = new Track(budget, options);
  try {
    const subject = budget.within(() => subjectOf(source, options));
    const { theory, goals } = subject;
    const referee = new SystemReferee(subject, goals, budget);
    const job = { kind: "system", theory, goals, standings: referee.standings, encoding: options.encoding } as const;
    const finish = await track.run({ prover: [{ job: { ...job, engine: "prover" } }], finder: [{ job: { ...job, engine: "finder" } }] }, referee);
    return { source, subject, decisions: referee.decisions, unchecked: referee.unchecked, finish, budget };
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return { source, decisions: new Map(), unchecked: new Map(), finish: { cause: "timeout", ...track.progress() }, budget };
  } finally {
    await track.close();
  }
}
