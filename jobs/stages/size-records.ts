/** What is known of the single instances of a family, while there is no verdict on them all. */
import { joinSizes } from "../../checker/family.js";
import type { Safe, SafeAtSize } from "../../checker/verdict.js";
import { close, CLOSED, newStandings, OPEN, type Standings } from "../../race/standings.js";
import { countInstances, type Sizes } from "../../systems/instances.js";
import type { Arena } from "../arena.js";

export class SizeRecords {
  /** By goal, the instances in which it is safe. */
  readonly safeAt: Map<number, Sizes[]> = new Map();
  /** Kept only where they may add up to a verdict, since they can be large. */
  private readonly parts: SafeAtSize[] = [];
  private readonly standings: Map<string, Standings> = new Map();

  /** `whole` are the standings of the family. */
  constructor(
    private readonly arena: Arena,
    private readonly whole: Standings,
  ) {}

  /** In these, a goal is closed once the family has a verdict or the instance is safe. */
  standingsAt(values: readonly number[]): Standings {
    let standings = this.standings.get(String(values));
    if (!standings) {
      standings = newStandings(this.whole.length);
      standings.set(this.whole.map((standing) => (standing === OPEN ? OPEN : CLOSED)));
      this.standings.set(String(values), standings);
    }
    return standings;
  }

  closeEverywhere(goal: number): void {
    for (const standings of this.standings.values()) close(standings, [goal]);
  }

  /** Gives the verdicts that the part completes, by goal. */
  add(part: SafeAtSize, values: readonly number[], goals: readonly number[]): Map<number, Safe> {
    const { constants, names } = this.arena;
    const needed = countInstances(constants);
    close(this.standingsAt(values), goals);
    if (needed < Infinity) this.parts.push(part);

    const verdicts = new Map<number, Safe>();
    for (const goal of goals) {
      const shown = [...(this.safeAt.get(goal) ?? []), part.sizes];
      this.safeAt.set(goal, shown);
      const verdict = shown.length >= needed && joinSizes(constants, names[goal], this.parts);
      if (verdict) verdicts.set(goal, verdict);
    }
    return verdicts;
  }
}
