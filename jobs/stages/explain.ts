/** Trades the countermodels of safe verdicts for the shortest invariants that the time allows. */
import { checkClaim, type Safe, type SafeClaim } from "../../checker/verdict.js";
import { isIndexed } from "../../logic/answers.js";
import type { EngineName } from "../../logic/progress.js";
import { lengthOf } from "../../logic/reachability/invariant.js";
import type { Budget } from "../../race/budget.js";
import type { Referee } from "../../race/heat.js";
import type { Answer, RestatementTask } from "../../race/messages.js";
import type { Track } from "../../race/track.js";
import { type Decision, safeVerdictsOn, type Verdicts } from "../../report/outcomes.js";
import type { Translation } from "../../translators/translate.js";
import { checkedInTime } from "./checking.js";

const SHARE_OF_THE_BUDGET = 0.1;
const LEAST_SECONDS = 2;

export async function withShortInvariants(
  track: Track,
  translation: Translation | undefined,
  verdicts: Verdicts,
  whole: Budget,
): Promise<Verdicts> {
  const proved = provedIn(verdicts.decisions);
  if (!translation || proved.length === 0) return verdicts;

  const budget = whole.part(Math.max(LEAST_SECONDS, SHARE_OF_THE_BUDGET * whole.seconds));
  const referee = new RestatementReferee(translation, new Map(verdicts.decisions), budget);
  const { theory } = translation;
  await track.followUp(
    [{ kind: "restatement", engine: "prover", theory, proved }],
    referee,
    budget,
  );
  return { ...verdicts, decisions: referee.decisions };
}

/** For each safe verdict on the flat theory, its goals, and its invariant if it has one. */
function provedIn(decisions: ReadonlyMap<number, Decision>): RestatementTask["proved"] {
  const goals = [...decisions.keys()];
  return safeVerdictsOn(goals, decisions).flatMap((verdict) => {
    const { countermodel } = verdict;
    if (countermodel.kind !== "invariant" && countermodel.kind !== "tables") return [];
    return {
      goals: goals.filter((goal) => decisions.get(goal)?.verdict === verdict),
      invariant: countermodel.kind === "invariant" ? countermodel.invariant : undefined,
    };
  });
}

/** Tables read worse than any list of facts. */
function length({ countermodel }: Safe): number {
  if (countermodel.kind !== "invariant") return Number.MAX_SAFE_INTEGER;
  return lengthOf(countermodel.invariant);
}

class RestatementReferee implements Referee {
  constructor(
    private readonly translation: Translation,
    readonly decisions: Map<number, Decision>,
    private readonly budget: Budget,
  ) {}

  judge(answer: Answer, engine: EngineName): void {
    if (answer.kind !== "countermodel") return;
    const { goals, countermodel } = answer;
    if (isIndexed(countermodel)) return;
    const { system, theory } = this.translation;
    const properties = goals.toSorted((a, b) => a - b).map((goal) => theory.goals[goal].name);
    const claim: SafeClaim = { verdict: "safe", properties, countermodel };

    const verdict = checkedInTime(this.budget, engine, () => checkClaim(system, theory, claim));
    if (typeof verdict === "string" || verdict.verdict !== "safe") return;
    if (!this.isBetter(verdict, goals)) return;
    for (const [goal, decision] of this.decisions) {
      if (goals.includes(goal)) this.decisions.set(goal, { ...decision, verdict });
    }
  }

  patience(): number {
    return Infinity;
  }

  needs(): boolean {
    return true;
  }

  /** Whether it says no less than each verdict that it would replace, and is no longer than all. */
  private isBetter(verdict: Safe, goals: readonly number[]): boolean {
    const replaced = safeVerdictsOn(goals, this.decisions);
    if (replaced.some(({ properties }) => properties.length > goals.length)) return false;
    return length(verdict) <= replaced.reduce((total, other) => total + length(other), 0);
  }
}
