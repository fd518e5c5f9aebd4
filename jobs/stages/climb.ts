/**
 * The ordinary searches on a family's instances, from the smallest up. A size that takes too long
 * is passed over, and has more time in the next round.
 */
import type { Budget } from "../../race/budget.js";
import type { Stage } from "../../race/heat.js";
import { countInstances, smallestFirst } from "../../systems/instances.js";
import { InputError } from "../../text/diagnostic.js";
import type { Arena } from "../arena.js";
import { inTime } from "../context.js";
import type { SystemReferee } from "./referee.js";
import type { Stages } from "./turns.js";

const FIRST_SECONDS = 0.25;
const GROWTH = 4;
/** The first round ends at this many sizes that were too hard, and each later one at more. */
const HARD_SIZES = 4;
/** It also ends this many times its seconds after it has passed over a size. */
const LONGEST_DETOUR = 8;
const MOST_INSTANCES = 1024;

/** What one lane does on an instance. It makes the theories that it needs. */
export type StagesOn = (values: readonly number[]) => readonly Stage[];

/** A size is hopeless if more time would not help. */
type Attempt = "settled" | "cut short" | "hopeless";

export class Climb {
  private readonly hopeless: Set<string> = new Set();

  constructor(
    private readonly arena: Arena,
    private readonly referee: SystemReferee,
    private readonly budget: Budget,
    private readonly stagesOn: StagesOn,
  ) {}

  *[Symbol.iterator](): Stages {
    for (let round = 0; this.budget.remainingMilliseconds() > 0; round++) {
      const isWorthAnother = yield* this.round(round);
      if (!isWorthAnother) return;
    }
  }

  private *round(number: number): Generator<Stage, boolean, boolean> {
    // A single instance has been tried briefly already, before the race.
    const isSingle = countInstances(this.arena.constants) === 1;
    const seconds = FIRST_SECONDS * GROWTH ** (isSingle ? number + 1 : number);
    let [tried, hard, end] = [0, 0, Infinity];
    for (const values of smallestFirst(this.arena.constants)) {
      if (!this.referee.lacksVerdict()) return false;
      const attempt = yield* this.attempt(values, seconds);
      const now = this.budget.elapsedSeconds();
      if (attempt === "hopeless") this.hopeless.add(String(values));
      if (attempt === "cut short") end = Math.min(end, now + LONGEST_DETOUR * seconds);
      if (attempt !== "settled") hard++;
      if (hard === HARD_SIZES * (number + 1) || ++tried === MOST_INSTANCES || now > end) break;
    }
    return end < Infinity;
  }

  private *attempt(values: readonly number[], seconds: number): Generator<Stage, Attempt, boolean> {
    const { arena, referee } = this;
    if (!referee.isOpenAt(values)) return "settled";
    if (this.hopeless.has(String(values))) return "hopeless";

    let stages: readonly Stage[] | undefined;
    try {
      stages = inTime(this.budget.part(seconds), () => this.stagesOn(values));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      referee.noteRefusal(error);
      return "hopeless";
    }
    if (!stages) {
      // While this thread translates it checks no answers, so the family's searches get as long.
      yield { seconds: arena.indexed() ? seconds : 0 };
      return "cut short";
    }

    const isLast = this.countUnsettled() === 1;
    let wasCutShort = false;
    for (const stage of stages) {
      if (yield isLast ? stage : { ...stage, seconds }) wasCutShort = true;
    }
    if (!referee.isOpenAt(values)) return "settled";
    return wasCutShort ? "cut short" : "hopeless";
  }

  private countUnsettled(): number {
    const { constants } = this.arena;
    if (countInstances(constants) > MOST_INSTANCES) return Infinity;
    return [...smallestFirst(constants)].filter((values) => this.referee.isOpenAt(values)).length;
  }
}
