/** The outcome of `verify` on a system, with an account of what was tried where it is unknown. */
import { isPlain } from "../systems/channels/discipline.js";
import { isOpenFamily } from "../systems/instances.js";
import type { SizeConstant } from "../systems/schema/schema.js";
import { budgetAdvice, lackedMemory, triedBy } from "./effort.js";
import { explanationOf } from "./invariant/explanation.js";
import { type Question, safeVerdictsOn, type SystemOutcome } from "./outcomes.js";
import { meaningOf } from "./phrases.js";
import { overall, type PropertyResult, rounded, type Verification } from "./results.js";
import { smallestFirst } from "./sizes.js";
import { describeVerdict } from "./verdicts.js";
import { warningsOf } from "./warnings.js";

export function verificationOf(outcome: SystemOutcome, explain?: boolean): Verification {
  const { subject, decisions, survey, spending } = outcome;
  const properties = subject.goals.map((goal) => propertyOf(outcome, goal));
  const safe = safeVerdictsOn(subject.goals, decisions);
  return {
    version: 1,
    system: subject.system.name,
    verdict: overall(properties),
    properties,
    invariants: explain ? safe.map((verdict) => explanationOf(subject, verdict)) : undefined,
    unused: survey?.unused,
    warnings: warningsOf(subject, properties, survey),
    seconds: rounded(spending.seconds),
  };
}

function propertyOf(outcome: SystemOutcome, goal: number): PropertyResult {
  const { subject, decisions, finish } = outcome;
  const name = subject.names[goal];
  const decision = decisions.get(goal);
  if (decision) {
    const { engine, seconds, shortest } = decision;
    const { verdict, ...details } = describeVerdict(subject, decision.verdict, shortest);
    const meaning = meaningOf(subject.system, name, verdict);
    return { name, verdict, meaning, engine, seconds: rounded(seconds), ...details };
  }

  const safeSizes = outcome.safeAt.get(goal);
  if (wasGivenUp(outcome)) {
    return {
      name,
      verdict: "unknown",
      seconds: rounded(finish.seconds),
      reason: "the search stopped at the violation",
      safeSizes: safeSizes && smallestFirst(safeSizes),
      advice: ["mend that first, or ask about this one alone, with --property"],
    };
  }
  return {
    name,
    verdict: "unknown",
    seconds: rounded(finish.seconds),
    reason: whyUnknown(outcome, goal),
    safeSizes: safeSizes && smallestFirst(safeSizes),
    obstacle: subject.flat ? undefined : subject.theories.obstaclesTo([goal]).at(0),
    tried: triedBy(finish),
    advice: adviceOn(outcome),
  };
}

/** The race on a program ends soon after its first violation. */
function wasGivenUp({ subject, finish }: SystemOutcome): boolean {
  return subject.system.program !== undefined && finish.cause === "settled";
}

export function whyUnknown(outcome: SystemOutcome, goal: number): string {
  const { subject, finish, unchecked, refusal, spending } = outcome;
  const uncheckable = unchecked.get(goal);
  if (uncheckable !== undefined) return uncheckable;
  if (hasNoTheory(subject)) return "it cannot be translated";
  const isBlocked = !subject.flat && !subject.theories.indexed();
  if (isBlocked && isOpenFamily(subject.theories.constants)) {
    const oneByOne = "its sizes can be searched only one at a time";
    if (!refusal || finish.cause === "timeout") return oneByOne;
    const place = refusal.line === undefined ? "" : ` at line ${refusal.line}`;
    return `${oneByOne}, and one is refused${place}: ${refusal.message}`;
  }
  if (finish.cause === "timeout") return `no answer in ${spending.timeout} s`;
  if (lackedMemory(finish)) return "out of memory";
  return refusal?.message ?? "nothing was left to try";
}

/** A system with an `int`, say, has no flat theories to fall back on. */
function hasNoTheory({ theories }: Question): boolean {
  return !theories.isFlat && !theories.indexed();
}

function adviceOn({ subject, finish, spending }: SystemOutcome): string[] {
  if (hasNoTheory(subject)) return ["rewrite that place, or give the numbers finite types"];

  const advice = budgetAdvice(finish, spending);
  if (finish.finder && !finish.prover) {
    advice.push("use both engines: the finder alone can show only that a property holds");
  }
  if (subject.system.channels.some((channel) => isPlain(channel) && !channel.lossy)) {
    advice.push(
      "try --lossy: with perfect channels the question is undecidable, " +
        "and what is safe with losses is safe without",
    );
  }
  if (subject.goals.length > 1) advice.push("take one property at a time, with --property");
  return [...advice, adviceOnSize(subject.theories.constants)];
}

function adviceOnSize(constants: readonly SizeConstant[]): string {
  const open = constants.filter(({ least, most }) => least < most);
  if (open.length === 0) return "make the system smaller, with --set if it has constants";
  const flags = open.map(({ name, least, most }) => {
    const last = Math.min(least + 2, most - 1);
    return `--set ${name}=${least}${last > least ? `..${last}` : ""}`;
  });
  return `ask about a few sizes, such as ${flags.join(" ")}`;
}
