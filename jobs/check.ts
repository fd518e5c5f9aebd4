/** `check`: holds a stored certificate against a system or a theory that has been read afresh. */
import { checkStored } from "../checker/certificates/check.js";
import {
  readCertificate,
  readTheoryCertificate,
  type StoredCertificate,
} from "../checker/certificates/read.js";
import { type FlatGround, joinSizes } from "../checker/family.js";
import { checkSolution } from "../checker/solution.js";
import {
  checkClaim,
  type Claim,
  propertiesOf,
  type Rejection,
  type SafeAtSize,
  type Verdict,
} from "../checker/verdict.js";
import { type Files, OutOfTime } from "../host/host.js";
import { isCompact } from "../logic/reachability/theory.js";
import { hasWideColumn, mixesSorts } from "../logic/reachability/width.js";
import type { Budget } from "../race/budget.js";
import {
  type Accepted,
  acceptedCoverage,
  acceptedProperties,
  acceptedTheory,
  checkingOf,
  mismatchOf,
  rejected,
  type Ruling,
  unfinished,
} from "../report/checking.js";
import type { Checking } from "../report/results.js";
import {
  DEADLOCK,
  IN_RANGE,
  type Reading,
  STEP_PROBE,
  type System,
  withDeadlock,
} from "../systems/system.js";
import { InputError } from "../text/diagnostic.js";
import { shortName, type Source } from "../text/source.js";
import { withStepGoals } from "../translators/probes.js";
import { IN_FULL, translate } from "../translators/translate.js";
import { blameOf, withCertificate } from "./blame.js";
import { bounded, type Context } from "./context.js";
import { isTheory } from "./formats.js";
import { inquireProperties, inquireSteps, type Inquiry, withRangeSettled } from "./inquiry.js";
import { naming } from "./naming.js";
import { propertiesAsked, type ReadOptions } from "./options.js";
import { problemOf } from "./problem.js";
import { readSystem } from "./subject.js";

export interface CheckOptions extends ReadOptions {
  /** The certificate's file, for messages. */
  readonly file?: Source;
  /** A property that was asked for, and that the certificate leaves out, is merely unknown. */
  readonly mayBePartial?: boolean;
}

/** `data` is the certificate, as parsed JSON. */
export function check(
  source: Source,
  data: unknown,
  options: CheckOptions,
  context: Context,
): Checking {
  const { host, budget } = context;
  const rule = (): Ruling =>
    isTheory(source)
      ? checkTheory(source, data, options, host.files)
      : checkSystem(source, data, options, budget);

  const blame = withCertificate(blameOf(source, options, host.files), options.file);

  let ruling: Ruling;
  try {
    ruling = bounded(context, () => naming((options.file ?? source).name, rule, blame));
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    ruling = unfinished(source.name, `the check was not done in ${budget.seconds} s`);
  }
  return checkingOf(ruling, budget.elapsedSeconds());
}

function checkTheory(source: Source, data: unknown, options: CheckOptions, files: Files): Ruling {
  const name = shortName(source.name);
  const problem = problemOf(source, options, files);
  const claim = readTheoryCertificate(data, options.file?.name);
  if (typeof claim === "string") return rejected(name, claim);

  const solved = checkSolution(problem, claim);
  return "reason" in solved ? rejected(name, solved.reason) : acceptedTheory(name, problem, solved);
}

function checkSystem(source: Source, data: unknown, options: CheckOptions, budget: Budget): Ruling {
  const stored = readCertificate(data, options.file?.name);
  const claimed = typeof stored === "string" ? [] : stored.claims.flatMap(propertiesOf);
  const isCoverage = claimed.some((name) => name.startsWith(STEP_PROBE));

  const reading = readSystem(source, options, !isCoverage);
  const inquiry = isCoverage
    ? inquireSteps(source, reading, budget)
    : inquireProperties(source, withClaimed(reading, claimed), options, budget);
  const { system } = inquiry;
  if (typeof stored === "string") return rejected(system.name, stored);

  const accepted = checkClaims(inquiry, stored, options, budget);
  if ("accepted" in accepted) return accepted;
  const asked = propertiesAsked(options);
  const missing = asked.find((name) => !accepted.verdicts.has(name));
  if (missing && !options.mayBePartial) {
    const gap = claimed.includes(missing) ? "leaves out some sizes of" : "says nothing of";
    return rejected(system.name, `it ${gap} ${missing}`);
  }

  if (isCoverage) return acceptedCoverage(inquiry, accepted);
  const question = claimed.includes(IN_RANGE) ? inquiry : withRangeSettled(inquiry, options);
  return acceptedProperties(question, accepted, asked.length > 0);
}

/** A system has the property `deadlock` only on request, and a claim about it is one. */
function withClaimed(reading: Reading, claimed: readonly string[]): Reading {
  if (!claimed.includes(DEADLOCK)) return reading;
  return { ...reading, system: withDeadlock(reading.system) };
}

/** What the checker accepts, or the ruling on the first claim that it does not. */
function checkClaims(
  { system, theories }: Inquiry,
  stored: StoredCertificate,
  options: CheckOptions,
  budget: Budget,
): Accepted | Ruling {
  const verdicts = new Map<string, Verdict>();
  const parts: SafeAtSize[] = [];
  for (const claim of stored.claims) {
    const result = checkStored(theories, claim, checkFlat, budget.bytes);
    if ("reason" in result) {
      const reason = result.reason + mismatchOf(stored.system, system.name, options);
      return (result.verdict === "undecided" ? unfinished : rejected)(system.name, reason);
    }
    if (result.verdict === "safe at one size") parts.push(result);
    else for (const name of propertiesOf(result)) verdicts.set(name, result);
  }

  for (const name of new Set(parts.flatMap(({ properties }) => properties))) {
    const whole = joinSizes(theories.constants, name, parts);
    if (whole && !verdicts.has(name)) verdicts.set(name, whole);
  }
  return { verdicts, parts };
}

function checkFlat(ground: FlatGround, claim: Claim): Verdict | Rejection {
  return checkOnListedValues(ground, claim) ?? checkInEitherForm(ground, claim);
}

/**
 * A stored countermodel may be one of the listed cases of `deadlock`, however long those took to
 * list. So where the compact form cannot confirm it, they are listed with no allowance on the work.
 */
function checkInEitherForm({ system, theory }: FlatGround, claim: Claim): Verdict | Rejection {
  const verdict = checkClaim(system, theory, claim);
  const isInDoubt =
    claim.verdict === "safe" &&
    "reason" in verdict &&
    (verdict.verdict === "undecided" || claim.countermodel.kind === "tables");
  if (!isInDoubt || !theory.goals.some(isCompact)) return verdict;
  return checkInFull(system, claim) ?? verdict;
}

/** The same for a countermodel that may be of a theory which lists the values of a wide column. */
function checkOnListedValues({ system, theory }: FlatGround, claim: Claim): Verdict | undefined {
  if (claim.verdict !== "safe" || !hasWideColumn(theory)) return undefined;
  const { countermodel } = claim;
  const mayNeedThem =
    countermodel.kind === "tables" ||
    (countermodel.invariant.tracking === "finite" && mixesSorts(theory));
  const verdict = mayNeedThem ? checkInFull(system, claim) : undefined;
  return verdict && "reason" in verdict ? undefined : verdict;
}

/** Against the theory that lists all its cases. Undefined if that is past a limit. */
function checkInFull(system: System, claim: Claim): Verdict | Rejection | undefined {
  try {
    const full = translate(system, IN_FULL);
    const isCoverage = propertiesOf(claim).some((name) => name.startsWith(STEP_PROBE));
    return checkClaim(system, (isCoverage ? withStepGoals(full) : full).theory, claim);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
