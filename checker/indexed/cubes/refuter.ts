/**
 * Shows that no state of a case meets a claim and avoids some cubes.
 *
 * The claim and the cubes are instantiated on the named elements. Where that leaves a state, and
 * the state has a cell that is some unnamed element, the case is split on that cell, and the
 * element is named. Every split is exhaustive, so which one is made bears only on speed and reach.
 */
import { MOST_ASSUMED_ELEMENTS } from "../../../logic/indexed/positions.js";
import { Undecided } from "../../cover.js";
import type { Case } from "./case.js";
import type { Pattern } from "./conditions.js";
import type { Grounder } from "./formulas.js";
import { assume, both, FALSE, type Ground, operandsOf, TRUE } from "./ground.js";
import { Lemmas } from "./lemmas.js";
import { Solver } from "./solver.js";

/** It grounds a formula on the elements that are named when it is called. */
export type Claim = () => Ground;

/** How many cases of a disjunction are tried by propagation alone. */
const QUICK_CASES = 24;
/** How many elements may be named on the way to one case, after the solver has been asked. */
const MOST_LATE_NAMES = 8;
const MOST_SOLVER_CALLS = 5000;
/** A cell that the claim has no need of is named as if it were younger by this many elements. */
const UNWANTED = 3.5;

export class Refuter {
  private readonly known: Case;
  private readonly lemmas: Lemmas;
  private readonly solver: Solver;
  private solverCalls = 0;

  constructor(
    private readonly grounder: Grounder,
    excluded: readonly Pattern[],
  ) {
    this.known = grounder.known;
    this.lemmas = new Lemmas(grounder.known, grounder.atoms, excluded);
    this.solver = new Solver(grounder.known, grounder.atoms);
  }

  /** The cubes have been propagated through the trail up to `mark`. */
  refutes(claim: Claim, mark = this.known.trail.length): boolean {
    this.solverCalls = 0;
    return this.refute(claim, mark, 0);
  }

  /**
   * Whether `then` holds in each of some cases that together have all states that meet the claim
   * and avoid the cubes. What they have in common need then not be worked out again.
   */
  inEachCase(claim: Claim, splits: number, then: () => boolean): boolean {
    const { known, grounder, lemmas } = this;
    const mark = known.trail.length;
    grounder.forgetGuides();
    let holds = assume(known, claim()) === FALSE;
    const { split } = grounder;
    if (split && splits > 0) {
      holds ||= split(() => this.inEachCase(claim, splits - 1, then));
    } else {
      const assumed = known.trail.length;
      holds ||= !lemmas.instances(1) || lemmas.contradict(assumed) || then();
    }
    known.undo(mark);
    return holds;
  }

  private refute(claim: Claim, propagated: number, names: number): boolean {
    const { known, grounder } = this;
    const mark = known.trail.length;
    grounder.forgetGuides();
    const formula = claim();
    const { split } = grounder;

    let isRefuted = this.refutesQuickly(formula, propagated, QUICK_CASES);
    if (split) {
      const next = known.trail.length;
      isRefuted ||= split(() => this.refute(claim, next, names));
    } else {
      isRefuted ||= this.refutesFully(claim, formula, names);
    }
    known.undo(mark);
    return isRefuted;
  }

  /** It leaves the case narrowed by what the formula and the cubes force. */
  private refutesQuickly(formula: Ground, propagated: number, cases: number): boolean {
    const { known } = this;
    let rest = assume(known, formula);
    if (rest === FALSE || this.lemmas.contradict(propagated)) return true;
    const mark = known.trail.length;
    rest = assume(known, rest);
    if (rest === FALSE || rest === TRUE) return rest === FALSE;

    const [first, ...others] = operandsOf("and", rest);
    const options = operandsOf("or", first);
    if (options.length > cases) return false;
    const share = Math.floor(cases / options.length);
    const next = known.trail.length;
    return options.every((option) => {
      const isRefuted = this.refutesQuickly(others.reduce(both, option), mark, share);
      known.undo(next);
      return isRefuted;
    });
  }

  private refutesFully(claim: Claim, formula: Ground, names: number): boolean {
    const { known } = this;
    if (++this.solverCalls > MOST_SOLVER_CALLS) throw new Undecided("a step has too many cases");
    const instances = this.lemmas.instances(Infinity);
    const mark = known.trail.length;
    if (!instances || this.solver.contradict(assume(known, formula), instances)) return true;
    const pointer = this.pointerToName();
    known.undo(mark);

    const again = (more: number) => (): boolean => this.refute(claim, mark, names + more);
    const { sorts } = known.theory;
    const small = sorts.findIndex(
      ({ least }, sort) => known.named[sort] < Math.min(least, MOST_ASSUMED_ELEMENTS),
    );
    if (small >= 0 && (!pointer || pointer.rank > UNWANTED)) {
      return known.givenAnother(small, again(0));
    }
    if (!pointer) return false;

    const { cell } = pointer;
    if (!known.given(cell, ~known.unnamed(cell), again(0))) return false;
    return known.givenTarget(cell, () => {
      if (names === MOST_LATE_NAMES) throw new Undecided("a case needs too many elements");
      return again(1)();
    });
  }

  /** The oldest cell that is an unnamed element in the solver's state, so that each gets a turn. */
  private pointerToName(): { cell: number; rank: number } | undefined {
    const { known } = this;
    const { wanted } = this.grounder;
    let best: { cell: number; rank: number } | undefined;
    for (const cell of [...wanted, ...known.trail]) {
      if ((known.masks[cell] & ~known.unnamed(cell)) !== 0) continue;
      const rank = known.ageOf(cell) + (wanted.has(cell) ? 0 : UNWANTED);
      if (!best || rank < best.rank) best = { cell, rank };
    }
    return best;
  }
}
