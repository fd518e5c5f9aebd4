/** Puts each answer about a system or a family before the checker, and keeps the verdicts. */
import { checkInFamily, type FamilyClaim } from "../../checker/family.js";
import type { Unsafe, Verdict } from "../../checker/verdict.js";
import type { EngineName } from "../../logic/progress.js";
import type { Budget } from "../../race/budget.js";
import type { Referee } from "../../race/heat.js";
import type { Answer, Task } from "../../race/messages.js";
import {
  close,
  CLOSED,
  isOpen,
  newStandings,
  SHORTENING,
  type Standings,
} from "../../race/standings.js";
import type { Decision, Verdicts } from "../../report/outcomes.js";
import {
  countInstances,
  isOneSmallInstance,
  isOpenFamily,
  leastValues,
  sizesOf,
  valuesOf,
} from "../../systems/instances.js";
import { IN_RANGE } from "../../systems/system.js";
import { describeRun, type Trace } from "../../systems/trace.js";
import type { Diagnostic, InputError } from "../../text/diagnostic.js";
import { traceOf } from "../../translators/indexed/traces.js";
import { constantsOf } from "../../translators/indexed/translation.js";
import { runOfDerivation } from "../../translators/translate.js";
import type { Arena } from "../arena.js";
import { checkedInTime, RejectedAnswer, withinLimits } from "./checking.js";
import { SizeRecords } from "./size-records.js";

/** Once every property has a verdict, shorter traces are sought for this share of the timeout. */
const SHORTENING_SHARE = 0.05;
const LONGEST_SHORTENING_SECONDS = 3600;
/** A family's searches come upon small traces first, so little is gained by waiting for them. */
const FAMILY_SHORTENING = { leastSeconds: 0.04, shareOfTimeTaken: 0.1, mostSeconds: 0.5 };

type AnswerOf<Kind extends Answer["kind"]> = Answer & { readonly kind: Kind };

/** Who found an answer, and what is said of it. */
interface Credit {
  readonly engine: EngineName;
  readonly shortest?: boolean;
  /** For how long a better trace is worth seeking. */
  readonly shortening?: number;
}

export class SystemReferee implements Referee {
  readonly decisions: Map<number, Decision> = new Map();
  readonly standings: Standings;
  /** By goal, why an answer for it could not be checked. */
  private readonly unchecked: Map<number, string> = new Map();
  private readonly sizes: SizeRecords;
  /** By goal, for how many seconds its trace is worth shortening. */
  private readonly shortenings: Map<number, number> = new Map();
  /** The goals that the indexed theory derives by a run that the system cannot take. */
  private readonly misled: Set<number> = new Set();
  /** The goals whose first trace came from the indexed theory. */
  private readonly tracedInFamily: Set<number> = new Set();
  /** Why the first instance that could not be read or translated could not. */
  private refusal?: Diagnostic;
  /** When the last goal got its first verdict, in seconds. */
  private decidedAt: number = Infinity;

  constructor(
    private readonly arena: Arena,
    private readonly goals: readonly number[],
    private readonly budget: Budget,
    private readonly shortens: boolean = true,
  ) {
    this.standings = newStandings(arena.names.length);
    this.sizes = new SizeRecords(arena, this.standings);
  }

  get findings(): Omit<Verdicts, "finish"> {
    const { decisions, unchecked, refusal } = this;
    return { decisions, unchecked, safeAt: this.sizes.safeAt, refusal };
  }

  judge(answer: Answer, engine: EngineName, task?: Task): void {
    const instance = task?.kind === "system" ? task.instance : undefined;
    const values = instance?.values ?? leastValues(this.arena.constants);
    if (answer.kind === "countermodel") this.judgeCountermodel(answer, values, engine);
    else if (answer.kind === "derivation") this.judgeDerivation(answer, values, engine);
    else if (answer.kind === "run") this.judgeRun(answer);
    else if (answer.kind === "reached") close(this.standings, answer.goals);
    else if (answer.kind === "unshortened" && this.decisions.has(answer.goal)) {
      close(this.standings, [answer.goal]);
    }

    if (this.isDecided()) {
      this.decidedAt = Math.min(this.decidedAt, this.budget.elapsedSeconds());
    }
  }

  patience(): number {
    const unsettled = this.goals.filter((goal) => this.standings[goal] !== CLOSED);
    if (unsettled.length === 0) return 0;
    const longest = unsettled.reduce((most, goal) => {
      return Math.max(most, this.shortenings.get(goal) ?? 0);
    }, 0);
    return (this.decidedAt + longest - this.budget.elapsedSeconds()) * 1000;
  }

  needs(task: Task): boolean {
    if (task.kind === "system" && task.instance && isOpenFamily(this.arena.constants)) {
      return this.isOpenAt(task.instance.values);
    }
    if (task.kind === "indexed") return this.goals.some((goal) => this.needsFamily(goal));
    return task.engine === "prover" || this.lacksVerdict();
  }

  lacksVerdict(): boolean {
    return this.goals.some((goal) => isOpen(this.standings, goal));
  }

  standingsAt(values: readonly number[]): Standings {
    return isOpenFamily(this.arena.constants) ? this.sizes.standingsAt(values) : this.standings;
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

  /** Where nothing could show `in_range` for all sizes, a bug does not wait for it. */
  private isDecided(): boolean {
    const { arena, decisions, goals } = this;
    if (decisions.size === goals.length) return true;
    if (decisions.size === 0 || countInstances(arena.constants) < Infinity) return false;
    const isMinor = (goal: number): boolean => arena.names[goal] === IN_RANGE && !arena.indexed();
    return goals.every((goal) => decisions.has(goal) || isMinor(goal));
  }

  private judgeCountermodel(
    { goals: claimed, countermodel }: AnswerOf<"countermodel">,
    instance: readonly number[],
    lane: EngineName,
  ): void {
    const { arena, budget } = this;
    const { kind } = countermodel;
    const values = kind === "orbits" ? this.valuesAt(countermodel.orbits.sizes) : instance;
    const isOfOneSize = isOpenFamily(arena.constants) && kind !== "cubes" && kind !== "regular";
    const goals = claimed.filter((goal) =>
      isOfOneSize
        ? isOpen(this.standingsAt(values), goal)
        : this.decisions.get(goal)?.verdict.verdict !== "safe",
    );
    if (goals.length === 0) return;

    const engine = ENGINE_OF[kind] ?? lane;
    const properties = goals.map((goal) => arena.names[goal]);
    const sizes = sizesOf(arena.constants, values);
    const claim: FamilyClaim = { verdict: "safe", properties, countermodel, sizes };
    const result = checkedInTime(budget, engine, () => checkInFamily(arena, claim));
    if (typeof result === "string") {
      for (const goal of goals) this.unchecked.set(goal, result);
    } else if (result.verdict === "safe at one size") {
      const completed = this.sizes.add(result, values, goals);
      for (const [goal, verdict] of completed) this.record(goal, verdict, { engine });
    } else {
      for (const goal of goals) this.record(goal, result, { engine });
    }
  }

  private judgeDerivation(
    { derivation, shortest }: AnswerOf<"derivation">,
    values: readonly number[],
    engine: EngineName,
  ): void {
    const { goal, rules } = derivation;
    const isFamily = isOpenFamily(this.arena.constants);
    // No trace of this instance is shorter, but one of a larger instance may be.
    const isShortest = shortest && !isFamily;
    if (!isShortest && !this.wouldImprove(goal, values, rules.length)) return;

    const shortening = isFamily ? 0 : patiently(this.budget);
    const translation = this.arena.flat(values);
    const trace = describeRun(translation.system, runOfDerivation(translation, derivation));
    this.checkTrace(goal, values, trace, { engine, shortest: isShortest, shortening });
  }

  private judgeRun({ derivation, final }: AnswerOf<"run">): void {
    const { arena, budget } = this;
    const { goal, sizes, steps } = derivation;
    const side = arena.indexed();
    const values = this.valuesAt(sizes);
    if (side && this.wouldImprove(goal, values, steps.length)) {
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
    if (arena.onlyFlat) this.tracedInFamily.delete(goal);
    else close(this.standings, [goal]);
  }

  /** Where the ordinary searches run too, they can go on to show which trace is shortest. */
  private waitAfterFamilyTrace(): number {
    const { arena, budget } = this;
    if (!arena.onlyFlat) return briefly(budget);
    const longest = isOneSmallInstance(arena.constants) ? Infinity : FAMILY_SHORTENING.mostSeconds;
    return Math.min(longest, patiently(budget));
  }

  private valuesAt(sortSizes: readonly number[]): readonly number[] {
    const side = this.arena.indexed();
    return side ? constantsOf(side.translation, sortSizes) : [];
  }

  /** A trace is better if its instance is smaller, or else if it has fewer steps. */
  private wouldImprove(goal: number, values: readonly number[], steps: number): boolean {
    const known = this.decisions.get(goal);
    if (known?.verdict.verdict !== "unsafe") return true;
    const growth = total(values) - total(this.valuesOf(known.verdict));
    return (
      growth < 0 || (growth === 0 && !known.shortest && steps < known.verdict.trace.steps.length)
    );
  }

  private valuesOf({ sizes = {} }: Unsafe): readonly number[] {
    const values = valuesOf(this.arena.constants, sizes);
    return typeof values === "string" ? [] : values;
  }

  private checkTrace(goal: number, values: readonly number[], trace: Trace, credit: Credit): void {
    const { arena } = this;
    const [property, sizes] = [arena.names[goal], sizesOf(arena.constants, values)];
    const result = checkedInTime(this.budget, credit.engine, () =>
      checkInFamily(arena, { verdict: "unsafe", property, trace, sizes }),
    );
    if (typeof result === "string") this.unchecked.set(goal, result);
    else if (result.verdict === "unsafe") this.record(goal, result, credit);
  }

  private record(goal: number, verdict: Verdict, credit: Credit): void {
    const { engine, shortest = false, shortening = 0 } = credit;
    const earlier = this.decisions.get(goal)?.verdict;
    if (earlier && earlier.verdict !== verdict.verdict) {
      throw new RejectedAnswer(`${this.arena.names[goal]} came out both safe and unsafe`);
    }
    this.decisions.set(goal, { verdict, engine, seconds: this.budget.elapsedSeconds(), shortest });
    this.shortenings.set(goal, Math.max(shortening, this.shortenings.get(goal) ?? 0));

    const mayShorten = shortening > 0 && !shortest && this.shortens;
    Atomics.store(this.standings, goal, mayShorten ? SHORTENING : CLOSED);
    this.sizes.closeEverywhere(goal);
  }
}

/** On a family, one thread runs searches of both engines. */
const ENGINE_OF: Partial<Record<string, EngineName>> = {
  cubes: "prover",
  orbits: "prover",
  regular: "finder",
};

function total(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0);
}

function patiently({ seconds }: Budget): number {
  return Math.min(SHORTENING_SHARE * seconds, LONGEST_SHORTENING_SECONDS);
}

function briefly(budget: Budget): number {
  const { leastSeconds, shareOfTimeTaken, mostSeconds } = FAMILY_SHORTENING;
  return Math.max(leastSeconds, Math.min(mostSeconds, shareOfTimeTaken * budget.elapsedSeconds()));
}
