/**
 * After a safe verdict, looks for what can never happen. Whatever is reported has a countermodel
 * that the checker has accepted.
 */
import { checkSolution } from "../../checker/solution.js";
import type { Safe } from "../../checker/verdict.js";
import { OutOfTime } from "../../host/host.js";
import { isIndexed } from "../../logic/answers.js";
import type { Model } from "../../logic/first-order/model.js";
import type { Problem } from "../../logic/first-order/problem.js";
import { questionOf, type Usage, usageOf } from "../../logic/first-order/usage.js";
import type { EngineName } from "../../logic/progress.js";
import type { Budget } from "../../race/budget.js";
import type { Referee } from "../../race/heat.js";
import type { Answer, SurveyTask, UsageTask } from "../../race/messages.js";
import { close, newStandings, OPEN, type Standings } from "../../race/standings.js";
import type { Track } from "../../race/track.js";
import { safeVerdictsOn, type Survey, type Verdicts } from "../../report/outcomes.js";
import type { Unused } from "../../report/results.js";
import { smallestFirst, withoutCopy } from "../../systems/instances.js";
import type { System } from "../../systems/system.js";
import { InputError } from "../../text/diagnostic.js";
import { stateGoals, withStepGoals } from "../../translators/probes.js";
import type { Translation } from "../../translators/translate.js";
import { type Arena, arenaOf } from "../arena.js";
import type { Inquiry } from "../inquiry.js";
import { checkedInTime } from "./checking.js";
import { SystemReferee } from "./referee.js";

const SHARE_OF_THE_BUDGET = 0.02;
const LEAST_SECONDS = 0.2;
const MOST_SECONDS = 5;
/** The survey of a family is held to this share of the time that its verdicts took. */
const FAMILY_SHARE = 0.1;
/** A family of few steps can mostly be surveyed whole, so it is worth a longer wait. */
const LEAST_FAMILY_SECONDS = { small: 0.6, large: 0.1 };
const FEW_STEPS = 30;

const UNSURVEYED: Unused = { steps: [], states: [], complete: false };

function shareOf(whole: Budget): Budget {
  const seconds = Math.min(MOST_SECONDS, SHARE_OF_THE_BUDGET * whole.seconds);
  return whole.part(Math.max(LEAST_SECONDS, seconds));
}

/** A survey is an extra, so what it cannot prepare in time, or at all, it goes without. */
function prepared<T>(budget: Budget, prepare: () => T): T | undefined {
  try {
    return budget.within(prepare);
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof InputError) return undefined;
    throw error;
  }
}

/** The goals are that each step is taken, in order, and then that each state is entered. */
function withProbes(translation: Translation): Translation {
  const { theory, ...rest } = withStepGoals(translation);
  const goals = [...theory.goals, ...stateGoals(translation.system)];
  return { ...rest, theory: { ...theory, goals } };
}

/** It takes the theory that gave the verdicts, since the other may be too hard. */
export async function surveySystem(
  track: Track,
  { system, theories, goals }: Inquiry,
  { decisions }: Verdicts,
  whole: Budget,
): Promise<Survey> {
  const budget = shareOf(whole);
  const proofs = safeVerdictsOn(goals, decisions).map(({ countermodel }) => countermodel);
  const listed = theories.hasProgram ? untakenInLists(system, proofs) : undefined;
  if (listed) return { unused: listed };
  const single = theories.hasProgram ? undefined : theories.onlyFlat;
  if (single && !proofs.some(isIndexed)) return { unused: await surveyFlat(track, single, budget) };
  const indexed = theories.indexed();
  if (!indexed && theories.hasProgram) return { unused: UNSURVEYED };
  if (!indexed) return { unused: await surveyEachSize(track, theories, budget) };

  const { surveyFamily } = await import("./family-survey.js");
  const least = LEAST_FAMILY_SECONDS[indexed.theory.rules.length <= FEW_STEPS ? "small" : "large"];
  const seconds = Math.max(least, FAMILY_SHARE * whole.elapsedSeconds());
  return surveyFamily(track, theories, proofs, budget.part(seconds));
}

/**
 * The checker has seen each step that a listed state takes. Undefined unless some proof lists the
 * states of every instance. A program's moves are its steps.
 */
function untakenInLists(
  { steps }: System,
  proofs: readonly Safe["countermodel"][],
): Unused | undefined {
  for (const proof of proofs) {
    const parts = proof.kind === "size by size" ? proof.parts : [{ countermodel: proof }];
    const lists = parts.flatMap(({ countermodel }) =>
      countermodel.kind === "states" ? [new Set(countermodel.unused)] : [],
    );
    if (lists.length < parts.length) continue;
    const untaken = steps.filter((_, move) => lists.every((unused) => unused.has(move)));
    return { steps: untaken.map(({ name }) => name), states: [], complete: true };
  }
  return undefined;
}

/** What no copy uses at any size of a range. */
async function surveyEachSize(track: Track, family: Arena, budget: Budget): Promise<Unused> {
  const used = new Set<string>();
  const found = { steps: new Set<string>(), states: new Set<string>(), complete: true };
  for (const values of smallestFirst(family.constants)) {
    const translation = prepared(budget, () => family.flat(values));
    if (!translation) return UNSURVEYED;
    const { steps, states, complete } = await surveyFlat(track, translation, budget);

    const { system } = translation;
    const unused = new Set([...steps, ...states]);
    for (const { name } of [...system.steps, ...stateGoals(system)]) {
      if (!unused.has(name)) used.add(withoutCopy(name));
    }
    for (const step of steps) found.steps.add(withoutCopy(step));
    for (const state of states) found.states.add(withoutCopy(state));
    found.complete &&= complete;
    if ([...found.steps, ...found.states].every((name) => used.has(name))) break;
  }
  const left = (names: Set<string>): string[] => [...names].filter((name) => !used.has(name));
  return { steps: left(found.steps), states: left(found.states), complete: found.complete };
}

async function surveyFlat(track: Track, translation: Translation, budget: Budget): Promise<Unused> {
  const probed = prepared(budget, () => withProbes(translation));
  if (!probed) return UNSURVEYED;

  const { system, theory } = probed;
  const goals = [...theory.goals.keys()];
  const referee = new SystemReferee(arenaOf(probed), goals, budget);
  const { standings } = referee;
  const task: SurveyTask = { kind: "survey", engine: "prover", theory, goals, standings };
  if (goals.length > 0) await track.followUp([task], referee, budget);

  const unused = goals.filter((goal) => referee.decisions.get(goal)?.verdict.verdict === "safe");
  const isStep = (goal: number): boolean => goal < system.steps.length;
  return {
    steps: unused.filter(isStep).map((goal) => system.steps[goal].name),
    states: unused.filter((goal) => !isStep(goal)).map((goal) => theory.goals[goal].name),
    complete: referee.patience() === 0,
  };
}

/**
 * The statements, by number, whose premises never hold. `model` is the countermodel that made the
 * theory safe.
 */
export async function surveyTheory(
  track: Track,
  problem: Problem,
  model: Model,
  whole: Budget,
): Promise<number[]> {
  const budget = shareOf(whole);
  const usage = prepared(budget, () => usageOf(problem, model));
  if (!usage?.groups.length) return [];

  const referee = new UsageReferee(usage, budget);
  const { standings } = referee;
  const taskOf = (engine: EngineName): UsageTask => ({ kind: "usage", engine, usage, standings });
  await track.followUp([taskOf("prover"), taskOf("finder")], referee, budget);

  const statements = [...referee.unused].flatMap((group) => usage.groups[group].statements);
  return statements.sort((a, b) => a - b);
}

class UsageReferee implements Referee {
  readonly unused: Set<number> = new Set();
  readonly standings: Standings;

  constructor(
    private readonly usage: Usage,
    private readonly budget: Budget,
  ) {
    this.standings = newStandings(usage.groups.length);
  }

  judge(answer: Answer, engine: EngineName): void {
    if (answer.kind === "reached") close(this.standings, answer.goals);
    if (answer.kind !== "countermodel" || answer.countermodel.kind !== "tables") return;

    const { goals } = answer;
    const { model } = answer.countermodel;
    const result = checkedInTime(this.budget, engine, () =>
      checkSolution(questionOf(this.usage, goals), { kind: "model", model }),
    );
    if (typeof result === "string") return;
    for (const goal of goals) this.unused.add(goal);
    close(this.standings, goals);
  }

  patience(): number {
    return this.standings.includes(OPEN) ? Infinity : 0;
  }

  needs(): boolean {
    return true;
  }
}
