/** Puts each answer about a system or a family before the checker. A ledger keeps the verdicts. */
import { checkInFamily, type FamilyClaim } from "../../checker/family.js";
import type { Rejection, SafeAtSize, Verdict } from "../../checker/verdict.js";
import type { EngineName } from "../../logic/progress.js";
import type { Budget } from "../../race/budget.js";
import type { Referee } from "../../race/heat.js";
import { type Answer, instanceOf, type Task } from "../../race/messages.js";
import { close, isOpen, SHORTENING, type Standings } from "../../race/standings.js";
import type { Decision, Verdicts } from "../../report/outcomes.js";
import { isOneSmallInstance, isOpenFamily, leastValues, sizesOf } from "../../systems/instances.js";
import type { Trace } from "../../systems/trace.js";
import type { Diagnostic, InputError } from "../../text/diagnostic.js";
import { traceOf } from "../../translators/indexed/traces.js";
import { constantsOf } from "../../translators/indexed/translation.js";
import type { Arena } from "../arena.js";
import { checkedInTime, withinLimits } from "./checking.js";
import { traceOfDerivation, traceOfFiniteDerivation } from "./instance-traces.js";
import { type Aims, type Credit, Ledger } from "./ledger.js";
import { Listings } from "./listings.js";

/** Once every property has a verdict, shorter traces are sought for this share of the timeout. */
const SHORTENING_SHARE = 0.05;
const LONGEST_SHORTENING_SECONDS = 3600;
/** A family's searches come upon small traces first, so little is gained by waiting for them. */
const FAMILY_SHORTENING = { leastSeconds: 0.04, shareOfTimeTaken: 0.1, mostSeconds: 0.5 };

type AnswerOf<Kind extends Answer["kind"]> = Answer & { readonly kind: Kind };

export class SystemReferee implements Referee {
  readonly decisions: ReadonlyMap<number, Decision>;
  readonly standings: Standings;
  private readonly ledger: Ledger;
  private readonly listings: Listings;
  /** By goal, why an answer for it could not be checked. */
  private readonly unchecked: Map<number, string> = new Map();
  /** The goals that the indexed theory derives by a run that the system cannot take. */
  private readonly misled: Set<number> = new Set();
  /** The goals whose first trace came from the indexed theory. */
  private readonly tracedInFamily: Set<number> = new Set();
  /** Why the first instance that could not be read or translated could not. */
  private refusal?: Diagnostic;

  constructor(
    private readonly arena: Arena,
    private readonly goals: readonly number[],
    private readonly budget: Budget,
    aims: Aims = { shortens: true, endsAtViolation: false },
  ) {
    this.ledger = new Ledger(arena, goals, budget, aims);
    this.decisions = this.ledger.decisions;
    this.standings = this.ledger.standings;
    this.listings = new Listings(arena, budget);
  }

  get findings(): Omit<Verdicts, "finish"> {
    const { decisions, unchecked, refusal } = this;
    return { decisions, unchecked, safeAt: this.ledger.sizes.safeAt, refusal };
  }

  judge(answer: Answer, engine: EngineName, task?: Task): void {
    const values = (task && instanceOf(task)?.values) ?? leastValues(this.arena.constants);
    if (answer.kind === "countermodel") this.judgeCountermodel(answer, values, engine);
    else if (answer.kind === "derivation") this.judgeDerivation(answer, values, engine);
    else if (answer.kind === "finite derivation") this.judgeFiniteDerivation(answer, values);
    else if (answer.kind === "run") this.judgeRun(answer);
    else if (answer.kind === "instalment" && task) {
      this.listings.take(task, answer.instalment, values, this.namesOf(this.goals));
    } else if (answer.kind === "all listed" && task) this.judgeList(answer, values, task);
    else if (answer.kind === "reached") close(this.standings, answer.goals);
    else if (answer.kind === "unshortened" && this.decisions.has(answer.goal)) {
      close(this.standings, [answer.goal]);
    }
  }

  patience(): number {
    return this.ledger.patience();
  }

  needs(task: Task): boolean {
    const instance = instanceOf(task);
    if (instance && isOpenFamily(this.arena.constants)) return this.isOpenAt(instance.values);
    if (task.kind === "indexed") return this.goals.some((goal) => this.needsFamily(goal));
    const onlyHunts = task.kind === "finite" && task.role === "hunt";
    return (task.engine === "prover" && !onlyHunts) || this.lacksVerdict();
  }

  work(): boolean {
    return this.listings.work();
  }

  forget(task: Task): void {
    this.listings.remove(task);
  }

  lacksVerdict(): boolean {
    return this.goals.some((goal) => isOpen(this.standings, goal));
  }

  standingsAt(values: readonly number[]): Standings {
    if (!isOpenFamily(this.arena.constants)) return this.standings;
    return this.ledger.sizes.standingsAt(values);
  }

  /** Whether some goal has no verdict, and is not known to be safe in this instance. */
  isOpenAt(values: readonly number[]): boolean {
    const standings = this.standingsAt(values);
    return this.goals.some((goal) => isOpen(standings, goal));
  }

  noteRefusal({ diagnostics }: InputError): void {
    this.refusal ??= diagnostics[0];
  }

  /** A trace that the ordinary searches found is left to them, since they can show it shortest. */
  private needsFamily(goal: number): boolean {
    if (this.standings[goal] === SHORTENING) return this.tracedInFamily.has(goal);
    return isOpen(this.standings, goal) && !(this.arena.isFlat && this.misled.has(goal));
  }

  private namesOf(goals: readonly number[]): string[] {
    return goals.map((goal) => this.arena.names[goal]);
  }

  private judgeCountermodel(
    { goals: claimed, countermodel }: AnswerOf<"countermodel">,
    instance: readonly number[],
    lane: EngineName,
  ): void {
    const { arena } = this;
    const { kind } = countermodel;
    const values = kind === "orbits" ? this.valuesAt(countermodel.orbits.sizes) : instance;
    const goals = this.stillToShow(claimed, values, kind === "cubes" || kind === "regular");
    const [properties, sizes] = [this.namesOf(goals), sizesOf(arena.constants, values)];
    const claim: FamilyClaim = { verdict: "safe", properties, countermodel, sizes };
    this.checkSafe(goals, values, ENGINE_OF[kind] ?? lane, () => checkInFamily(arena, claim));
  }

  private judgeList(answer: AnswerOf<"all listed">, values: readonly number[], task: Task): void {
    const check = this.listings.remove(task);
    if (!check) throw new Error("a search has listed all the states, and has sent none");
    const goals = this.stillToShow(answer.goals, values, false);
    check.close();
    this.checkSafe(goals, values, "prover", () => check.conclude(this.namesOf(goals)));
  }

  /** The claimed goals for which a proof, of all the instances or of this one, would be news. */
  private stillToShow(
    claimed: readonly number[],
    values: readonly number[],
    isOfAllSizes: boolean,
  ): number[] {
    if (isOpenFamily(this.arena.constants) && !isOfAllSizes) {
      return claimed.filter((goal) => isOpen(this.standingsAt(values), goal));
    }
    return claimed.filter((goal) => this.decisions.get(goal)?.verdict.verdict !== "safe");
  }

  private checkSafe(
    goals: readonly number[],
    values: readonly number[],
    engine: EngineName,
    check: () => Verdict | SafeAtSize | Rejection,
  ): void {
    if (goals.length === 0) return;
    const { ledger } = this;
    const result = checkedInTime(this.budget, engine, check);
    if (typeof result === "string") {
      for (const goal of goals) this.unchecked.set(goal, result);
    } else if (result.verdict === "safe at one size") {
      const completed = ledger.sizes.add(result, values, goals);
      for (const [goal, verdict] of completed) ledger.record(goal, verdict, { engine });
    } else {
      for (const goal of goals) ledger.record(goal, result, { engine });
    }
  }

  private judgeDerivation(
    { derivation, shortest }: AnswerOf<"derivation">,
    values: readonly number[],
    engine: EngineName,
  ): void {
    const { goal, rules } = derivation;
    const credit = this.creditInInstance(engine, shortest);
    if (!credit.shortest && !this.ledger.wouldImprove(goal, values, rules.length)) return;
    this.checkTrace(goal, values, traceOfDerivation(this.arena, values, derivation), credit);
  }

  private judgeFiniteDerivation(
    { derivation, shortest }: AnswerOf<"finite derivation">,
    values: readonly number[],
  ): void {
    const { goal } = derivation;
    const trace = traceOfFiniteDerivation(this.arena, values, derivation);
    const credit = this.creditInInstance("prover", shortest);
    if (!credit.shortest && !this.ledger.wouldImprove(goal, values, trace.steps.length)) return;
    this.checkTrace(goal, values, trace, credit);
  }

  /** Where no trace of an instance is shorter, one of a larger instance still may be. */
  private creditInInstance(engine: EngineName, shortest: boolean): Credit {
    if (isOpenFamily(this.arena.constants)) return { engine, shortest: false, shortening: 0 };
    return { engine, shortest, shortening: patiently(this.budget) };
  }

  private judgeRun({ derivation, final }: AnswerOf<"run">): void {
    const { arena, budget } = this;
    const { goal, sizes, steps } = derivation;
    const side = arena.indexed();
    const values = this.valuesAt(sizes);
    if (side && this.ledger.wouldImprove(goal, values, steps.length)) {
      const run = withinLimits(budget, "prover", () =>
        traceOf(side.translation, derivation, arena),
      );
      if (run === undefined) return void this.misled.add(goal);
      if (typeof run === "string") return void this.unchecked.set(goal, run);
      if (!this.decisions.has(goal)) this.tracedInFamily.add(goal);
      const shortening = this.waitAfterFamilyTrace();
      this.checkTrace(goal, values, run.trace, { engine: "prover", shortening });
    }
    if (!final || !this.decisions.has(goal) || !this.tracedInFamily.has(goal)) return;
    if (arena.isSearchedAlone) this.tracedInFamily.delete(goal);
    else close(this.standings, [goal]);
  }

  /** Where the ordinary searches run too, they can go on to show which trace is shortest. */
  private waitAfterFamilyTrace(): number {
    const { arena, budget } = this;
    if (!arena.isSearchedAlone) return briefly(budget);
    const longest = isOneSmallInstance(arena.constants) ? Infinity : FAMILY_SHORTENING.mostSeconds;
    return Math.min(longest, patiently(budget));
  }

  private valuesAt(sortSizes: readonly number[]): readonly number[] {
    const side = this.arena.indexed();
    return side ? constantsOf(side.translation, sortSizes) : [];
  }

  private checkTrace(goal: number, values: readonly number[], trace: Trace, credit: Credit): void {
    const { arena } = this;
    const [property, sizes] = [arena.names[goal], sizesOf(arena.constants, values)];
    const result = checkedInTime(this.budget, credit.engine, () =>
      checkInFamily(arena, { verdict: "unsafe", property, trace, sizes }),
    );
    if (typeof result === "string") this.unchecked.set(goal, result);
    else if (result.verdict === "unsafe") this.ledger.record(goal, result, credit);
  }
}

/** On a family, one thread runs searches of both engines. */
const ENGINE_OF: Partial<Record<string, EngineName>> = {
  cubes: "prover",
  orbits: "prover",
  regular: "finder",
};

function patiently({ seconds }: Budget): number {
  return Math.min(SHORTENING_SHARE * seconds, LONGEST_SHORTENING_SECONDS);
}

function briefly(budget: Budget): number {
  const { leastSeconds, shareOfTimeTaken, mostSeconds } = FAMILY_SHORTENING;
  return Math.max(leastSeconds, Math.min(mostSeconds, shareOfTimeTaken * budget.elapsedSeconds()));
}
