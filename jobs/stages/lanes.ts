/** Which searches each thread runs, and for how long. */
import type { EngineName } from "../../logic/progress.js";
import { isFiniteState } from "../../logic/reachability/theory.js";
import type { Budget } from "../../race/budget.js";
import type { Lane, Stage } from "../../race/heat.js";
import type { IndexedTask, SystemTask } from "../../race/messages.js";
import type { EngineChoice, Lanes } from "../../race/track.js";
import { countInstances, showSizes, sizesOf } from "../../systems/instances.js";
import type { Translation } from "../../translators/translate.js";
import { inTime } from "../context.js";
import type { Inquiry } from "../inquiry.js";
import type { VerifyOptions } from "../options.js";
import { Climb } from "./climb.js";
import type { SystemReferee } from "./referee.js";
import { inOrder, inTurns, leaving, type Stages } from "./turns.js";

/** With more arguments than this, the finder's fixpoints are too large to be of use. */
const WIDEST_FOR_FINDER = 40;
/** The lengths of first turns, in seconds. */
const TURNS = { brief: 0.25, ordinary: 0.5, long: 6 };
/** On a range with no end, the last of the time goes to finding which sizes are safe. */
const LAST_CLIMB = { share: 0.04, mostSeconds: 1 };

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
  private isProverClimbing: boolean = false;

  constructor(
    private readonly inquiry: Inquiry,
    private readonly referee: SystemReferee,
    private readonly options: VerifyOptions,
    private readonly budget: Budget,
  ) {
    this.choice = options.engine ?? "race";
    this.shared = this.choice === "prover" ? "prover" : "finder";
  }

  lanes(): Lanes {
    const { flat, system } = this.inquiry;
    if (!flat) return this.onFamily();
    const ordinary = this.onInstance(flat);
    if (!system.family || this.options.encoding === "paper") return ordinary;
    return { ...ordinary, [this.shared]: this.besideFamily(ordinary[this.shared], flat) };
  }

  /** Where the finder cannot help, or has given up, its thread hunts for bugs. */
  private onInstance(
    { theory }: Translation,
    instance?: SystemTask["instance"],
  ): Record<EngineName, Stage[]> {
    const { referee, choice } = this;
    const { goals } = this.inquiry;
    const { encoding } = this.options;
    const standings = instance ? referee.standingsAt(instance.values) : referee.standings;
    const task = { kind: "system", theory, goals, standings, encoding, instance } as const;
    const prover = (role: SystemTask["role"]): Stage => ({
      task: { ...task, engine: "prover", role },
    });
    const finder: Stage = { task: { ...task, engine: "finder" } };
    if (choice !== "race" || encoding === "paper") {
      return { prover: [prover("all")], finder: [finder] };
    }

    const isWide = theory.columns.length + theory.queues.length > WIDEST_FOR_FINDER;
    // On a finite system the finder has no tables to choose, and only repeats the forward search.
    if (isWide || isFiniteState(theory)) {
      return { prover: [prover("prove")], finder: [prover("hunt"), finder] };
    }
    return { prover: [prover("all")], finder: [finder, prover("hunt")] };
  }

  /** A proof for every size is one for this size too. */
  private besideFamily(ordinary: readonly Stage[], { theory }: Translation): Lane {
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
    return new Climb(theories, this.referee, this.budget, (translation, values) => {
      const name = showSizes(sizesOf(theories.constants, values));
      const stages = this.onInstance(translation, { values, name });
      if (lane === "prover") this.isProverClimbing = true;
      const isAlone = this.choice === "race" && !this.isProverClimbing;
      return isAlone ? [...stages.prover, ...stages.finder] : stages[lane];
    });
  }
}
