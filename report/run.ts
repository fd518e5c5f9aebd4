/** `verify` and `solve` from a source to a result, for the command line and the library alike. */
import type { Budget } from "../race/budget.js";
import { isTheory } from "../race/formats.js";
import type { ReadOptions } from "../race/subject.js";
import type { TrackOptions } from "../race/track.js";
import type { EncodingOptions } from "../race/verify.js";
import type { Source } from "../text/source.js";
import { type Certificate, certificateOf, theoryCertificateOf } from "./certificate.js";
import type { Solution, Verification } from "./results.js";
import type { SolutionOptions } from "./solution.js";
import { verificationOf } from "./verification.js";

export interface Run<Result> {
  readonly result: Result;
  /** Undefined if there is no verdict. It can be large, so it is made only on request. */
  readonly certificate: () => Certificate | undefined;
}

/** The code for theories is loaded only if the source is one. */
export async function runVerify(source: Source, budget: Budget, options: ReadOptions & TrackOptions & EncodingOptions): Promise<Run<Verification>> {
  if (isTheory(source)) {
    const outcome = await (await import("../race/solve.js")).solveSource(source, budget, options);
    return { result: (await import("./solution.js")).theoryVerificationOf(outcome), certificate: () => theoryCertificateOf(outcome) };
  }
  const outcome = await (await import("../race/verify.js")).verifySource(source, budget, options);
  return { result: verificationOf(outcome), certificate: () => certificateOf(outcome, options) };
}

export async function runSolve(source: Source, budget: Budget, options: ReadOptions & TrackOptions & SolutionOptions): Promise<Run<Solution>> {
  const outcome = await (await import("../race/solve.js")).solveSource(source, budget, options);
  return { result: (await import("./solution.js")).solutionOf(outcome, options), certificate: () => theoryCertificateOf(outcome) };
}
