/** Which searches each thread runs, and for how long. */
import type { FiniteTheory } from "../../logic/finite/theory.js";
import type { EngineName } from "../../logic/progress.js";
import { isFiniteState } from "../../logic/reachability/theory.js";
import type { Budget } from "../../race/budget.js";
import type { Lane, Stage } from "../../race/heat.js";
import type { IndexedTask } from "../../race/messages.js";
import type { EngineChoice, Lanes } from "../../race/track.js";
import {
  countInstances,
  leastValues,
  showSizes,
  sizesOf,
  SMALL_SIZE,
} from "../../systems/instances.js";
import { mayTranslateFlat } from "../../translators/finite/flat/translate.js";
import type { Translation } from "../../translators/translate.js";
import { inTime } from "../context.js";
import type { Inquiry } from "../inquiry.js";
import type { VerifyOptions } from "../options.js";
import { Climb } from "./climb.js";
import {
  type Brief,
  type ByLane,
  finiteStage,
  flatStages,
  withListing,
} from "./instance-stages.js";
import type { SystemReferee } from "./referee.js";
import { inOrder, inTurns, leaving, type Stages } from "./turns.js";

/** The lengths of first turns, in seconds. */
const TURNS = { brief: 0.25, ordinary: 0.5, long: 6 };
/** On a range with no end, the last of the time goes to finding which sizes are safe. */
const LAST_CLIMB = { share: 0.04, mostSeconds: 1 };
/** A small finite system is settled in this time, before its steps would have been compiled. */
const BEFORE_LISTING_SECONDS = 0.1;
/** A program's states are listed on one core and checked on another. Then others may join in. */
const LISTING_ALONE_SECONDS = 0.4;
/** While they are still being listed, bugs that lie deeper are hunted for this part of the time. */
const HUNTING_SHARE = 0.1;

type Searches = IndexedTask["searches"];

/** For the lane that is shared. In a race, the cubes have the other to themselves. */
const FAMILY_SEARCHES: Readonly<Record<EngineChoice, Searches>> = {
  race: ["instances", "regular"],
  prover: ["cubes", "instances"],
  finder: ["regular"],
};

export class LanePlan {
  private readonly choice: EngineChoice;
  /** The lane that takes turns. The other, if it runs at all, is never interrupted. */
  private readonly shared: EngineName;
  /** Whether the searches on finite theories may be used. */
  private readonly mayList: boolean;
  private isProverClimbing: boolean = false;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly referee: SystemReferee,
    private readonly options: VerifyOptions,
    private readonly budget: Budget,
  ) {
    this.choice = options.engine ?? "race";
    this.shared = this.choice === "prover" ? "prover" : "finder";
    this.mayList = this.choice !== "finder" && options.encoding !== "paper";
  }

  lanes(): Lanes {
    const { flat, theories } = this.inquiry;
    if (flat) return this.onFlat(flat);
    const isOneProgram = theories.hasProgram && theories.isSingle && this.mayList;
    const finite = isOneProgram ? this.finiteAt(leastValues(theories.constants)) : undefined;
    return finite ? this.onProgram(finite) : this.onFamily();
  }

  private brief(values?: readonly number[]): Brief {
    const { goals, theories } = this.inquiry;
    const { encoding } = this.options;
    if (!values) return { goals, encoding, standings: this.referee.standings };
    const instance = { values, name: showSizes(sizesOf(theories.constants, values)) };
    return { goals, encoding, standings: this.referee.standingsAt(values), instance };
  }

  private finiteAt(values: readonly number[]): FiniteTheory | undefined {
    return this.mayList ? this.inquiry.theories.finite(values)?.theory : undefined;
  }

  private onFlat(flat: Translation): Lanes {
    const { system, theories } = this.inquiry;
    const stages = flatStages(flat.theory, this.brief(), this.choice);
    const isListed = this.mayList && mayTranslateFlat(flat.system);
    const ordinary: Lanes = isListed
      ? { ...stages, prover: this.listedLater(stages.prover[0], leastValues(theories.constants)) }
      : stages;
    if (!system.family || this.options.encoding === "paper") return ordinary;
    return { ...ordinary, [this.shared]: this.besideFamily(ordinary[this.shared], flat) };
  }

  private *listedLater(stage: Stage, values: readonly number[]): Stages {
    const wasCutShort = yield { ...stage, seconds: BEFORE_LISTING_SECONDS };
    if (!wasCutShort) return;
    const finite = inTime(this.budget, () => this.finiteAt(values));
    yield withListing(stage, finite);
  }

  /** A proof for every size is one for this size too. */
  private besideFamily(ordinary: Lane, { theory }: Translation): Lane {
    const { choice, budget } = this;
    if (choice !== "race") {
      const family = { lane: this.indexed(choice, FAMILY_SEARCHES[choice]), seconds: TURNS.brief };
      return inTurns(budget, { lane: ordinary, seconds: TURNS.ordinary }, family);
    }

    // On a finite system this lane only hunts, as the family's searches do too.
    const seconds = isFiniteState(theory) ? TURNS.long : TURNS.ordinary;
    const family = { lane: this.indexed("finder", ["cubes", ...FAMILY_SEARCHES.race]), seconds };
    return inTurns(budget, family, { lane: ordinary, seconds: TURNS.ordinary });
  }

  /** Its states are listed. Where they are too many, cubes may prove it, or a hunt find a bug. */
  private onProgram(theory: FiniteTheory): Lanes {
    const { budget } = this;
    const list = finiteStage(theory, this.brief(), "list");
    const hunt = finiteStage(theory, this.brief(), "hunt");
    if (this.choice === "prover") {
      const cubes = { lane: this.indexed("prover", ["cubes"]), seconds: TURNS.ordinary };
      const turns = inTurns(budget, { lane: [list], seconds: TURNS.ordinary }, cubes);
      return { prover: inOrder(turns, [hunt]), finder: [] };
    }

    const rest = { seconds: LISTING_ALONE_SECONDS };
    const firstHunt = { ...hunt, seconds: TURNS.brief };
    const secondHunt = { ...hunt, seconds: HUNTING_SHARE * budget.seconds };
    const cubes = this.indexed("finder", ["cubes"]);
    return {
      prover: [list, hunt],
      finder: inOrder([rest, firstHunt], cubes, [secondHunt]),
    };
  }

  private onFamily(): Lanes {
    const { shared, choice } = this;
    const own = this.indexed(shared, FAMILY_SEARCHES[choice]);
    return {
      prover: inOrder(this.indexed("prover", ["cubes"]), this.climb("prover")),
      finder: [],
      [shared]: this.inquiry.theories.isFlat ? this.withClimb(own) : own,
    };
  }

  private withClimb(family: Lane): Lane {
    const { budget, shared } = this;
    if (countInstances(this.inquiry.theories.constants) === Infinity) {
      const seconds = Math.min(LAST_CLIMB.mostSeconds, LAST_CLIMB.share * budget.seconds);
      return inOrder(leaving(budget, seconds, family), this.climb(shared));
    }
    const climb = { lane: this.climb(shared), seconds: TURNS.ordinary };
    return inTurns(budget, { lane: family, seconds: TURNS.ordinary }, climb);
  }

  /** The theory is made only when the stage's turn has come. */
  private *indexed(engine: EngineName, searches: Searches): Stages {
    const { goals, theories } = this.inquiry;
    const theory = inTime(this.budget, () => theories.indexed())?.theory;
    const { standings } = this.referee;
    if (theory) yield { task: { kind: "indexed", engine, theory, goals, standings, searches } };
  }

  /** Until the prover's lane climbs too, the other has to do its work as well. */
  private climb(lane: EngineName): Lane {
    const { theories } = this.inquiry;
    if (!theories.isFlat) return [];
    return new Climb(theories, this.referee, this.budget, (values) => {
      const stages = this.onInstance(values);
      if (lane === "prover") this.isProverClimbing = true;
      const isAlone = this.choice === "race" && !this.isProverClimbing;
      return isAlone ? [...stages.prover, ...stages.finder] : stages[lane];
    });
  }

  private onInstance(values: readonly number[]): ByLane {
    const { theories } = this.inquiry;
    const brief = this.brief(values);
    const finite = this.finiteAt(values);
    // Many interchangeable copies make a large flat theory, and few states to list.
    const isListBest = finite?.sorts.some(({ size }) => size > SMALL_SIZE) || theories.hasProgram;
    if (finite && isListBest) {
      return {
        prover: [finiteStage(finite, brief, "list")],
        finder: [finiteStage(finite, brief, "hunt")],
      };
    }
    const stages = flatStages(theories.flat(values).theory, brief, this.choice);
    return { ...stages, prover: stages.prover.map((stage) => withListing(stage, finite)) };
  }
}
