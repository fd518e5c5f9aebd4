/** The outcome of `check`, as a result. */
import type { Settings } from "../checker/certificates/write.js";
import type { Solved } from "../checker/solution.js";
import type { SafeAtSize, Verdict } from "../checker/verdict.js";
import type { Problem } from "../logic/first-order/problem.js";
import { STEP_PROBE } from "../systems/system.js";
import { describeStep } from "./coverage.js";
import type { Question } from "./outcomes.js";
import { meaningOf } from "./phrases.js";
import {
  type Checking,
  overall,
  type PropertyResult,
  rounded,
  type StepCoverage,
} from "./results.js";
import { smallestFirst } from "./sizes.js";
import { goallessWarnings, theoryVerdict } from "./theory-verification.js";
import { describeVerdict } from "./verdicts.js";
import { warningsOf } from "./warnings.js";

/** A result, but for its times. */
export type Ruling = Omit<Checking, "version" | "seconds">;

export interface Accepted {
  /** By property. */
  readonly verdicts: ReadonlyMap<string, Verdict>;
  readonly parts: readonly SafeAtSize[];
}

const SILENCE = { verdict: "unknown", reason: "the certificate says nothing of it" } as const;

export function checkingOf(ruling: Ruling, elapsedSeconds: number): Checking {
  const seconds = rounded(elapsedSeconds);
  const properties = ruling.properties.map((property) => ({ ...property, seconds }));
  return { version: 1, ...ruling, properties, seconds };
}

export function rejected(system: string, reason: string): Ruling {
  return { system, accepted: false, verdict: "unknown", reason, properties: [], warnings: [] };
}

/** The certificate was shown neither right nor wrong. */
export function unfinished(system: string, reason: string): Ruling {
  return { ...rejected(system, reason), unfinished: true };
}

export function acceptedTheory(system: string, problem: Problem, solved: Solved): Ruling {
  const property = { ...theoryVerdict(problem, solved), seconds: 0 };
  const warnings = goallessWarnings(problem, solved);
  return { system, accepted: true, verdict: property.verdict, properties: [property], warnings };
}

export function acceptedCoverage(question: Question, { verdicts }: Accepted): Ruling {
  const { system, names, warnings } = question;
  const steps = names.map((probe): StepCoverage => {
    const [step, verdict] = [probe.slice(STEP_PROBE.length), verdicts.get(probe)];
    return verdict ? describeStep(question, step, verdict) : { step, ...SILENCE };
  });
  return {
    system: system.name,
    accepted: true,
    verdict: "unknown",
    properties: [],
    steps,
    warnings,
  };
}

/** Unless properties were `named`, all that the certificate speaks of are listed too. */
export function acceptedProperties(question: Question, accepted: Accepted, named: boolean): Ruling {
  const { system, names, goals } = question;
  const properties: PropertyResult[] = [];
  for (const [goal, name] of names.entries()) {
    const verdict = accepted.verdicts.get(name);
    const isListed = goals.includes(goal) || (verdict && !named);
    if (!isListed) continue;
    properties.push({
      name,
      ...(verdict ? describeVerdict(question, verdict) : partlyShown(name, accepted)),
      meaning: verdict && meaningOf(system, name, verdict.verdict),
      seconds: 0,
    });
  }

  const warnings = warningsOf(question, properties);
  return {
    system: system.name,
    accepted: true,
    verdict: overall(properties),
    properties,
    warnings,
  };
}

function partlyShown(name: string, { parts }: Accepted): Omit<PropertyResult, "name" | "seconds"> {
  const own = parts.filter(({ properties }) => properties.includes(name));
  if (own.length === 0) return SILENCE;
  const safeSizes = smallestFirst(own.map(({ sizes }) => sizes));
  return { verdict: "unknown", reason: "the certificate leaves out some sizes", safeSizes };
}

/**
 * The tail of a rejection, where the certificate was made for something else. Its flags are never
 * applied, since they could turn the system into a safe one.
 */
export function mismatchOf(
  made: Settings & { readonly name: string },
  system: string,
  given: Settings,
): string {
  if (made.name !== system) return `; it was made for the system ${made.name}`;
  if (flagsOf(made) === flagsOf(given)) return "";
  return `; it was made with ${flagsOf(made) || "no flags"}`;
}

function flagsOf({ set = {}, lossy }: Settings): string {
  const flags = Object.entries(set).map(([name, value]) => `--set ${name}=${String(value)}`);
  return [...flags.sort(), ...(lossy ? ["--lossy"] : [])].join(" ");
}
