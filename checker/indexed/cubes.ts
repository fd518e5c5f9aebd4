/**
 * Checks a quantified invariant: no initial state is in a cube, no rule leads from a state in no
 * cube into one, and no state in no cube is bad. It shares no code with the searches.
 */
import type { Cube } from "../../logic/indexed/cubes.js";
import { positionAxioms } from "../../logic/indexed/positions.js";
import type { IndexedRule, IndexedTheory } from "../../logic/indexed/theory.js";
import { Atoms } from "./cubes/atoms.js";
import { Case, FIRST_ELEMENT } from "./cubes/case.js";
import {
  atomOf,
  cellOf,
  type Condition,
  filledMask,
  type Filling,
  type Pattern,
  patternOf,
} from "./cubes/conditions.js";
import { Grounder } from "./cubes/formulas.js";
import { assume, both, FALSE, type Ground, literal, TRUE } from "./cubes/ground.js";
import { Refuter } from "./cubes/refuter.js";
import { NO_VARIABLES } from "./cubes/scope.js";
import { isBelow, misfit } from "./cubes/shape.js";
import { Step } from "./cubes/step.js";
import { undecidedAtLimits } from "./limits.js";

/** How many cells, beside its parameters, a rule is split on once for all the cubes. */
const SHARED_SPLITS = 2;

/** Why the cubes do not show the goals, if they do not. Throws `Undecided` at its own limits. */
export function cubesFlaw(
  theory: IndexedTheory,
  goals: readonly number[],
  cubes: readonly Cube[],
): string | undefined {
  if (!goals.every((goal) => isBelow(goal, theory.goals.length))) {
    return "it is about a property that the system does not have";
  }
  return undecidedAtLimits(
    () => misfit(theory, cubes) ?? new Obligations(theory, cubes).flaw(goals),
  );
}

class Obligations {
  private readonly known: Case;
  private readonly grounder: Grounder;
  private readonly patterns: Pattern[];
  /** It knows only what holds in every state. */
  private readonly anywhere: Refuter;
  /** It takes the state to be in no cube. */
  private readonly inside: Refuter;

  constructor(
    private readonly theory: IndexedTheory,
    cubes: readonly Cube[],
  ) {
    this.known = new Case(theory);
    this.grounder = new Grounder(this.known, new Atoms(this.known));
    this.patterns = cubes.map((cube) => patternOf(theory, cube));
    const axioms = positionAxioms(theory).map((cube) => patternOf(theory, cube));
    this.anywhere = new Refuter(this.grounder, axioms);
    this.inside = new Refuter(this.grounder, [...axioms, ...this.patterns]);
  }

  flaw(goals: readonly number[]): string | undefined {
    const { theory, patterns, grounder } = this;
    const initial = patterns.findIndex((pattern) => !this.missesInitial(pattern));
    if (initial >= 0) return `cube ${initial + 1} may hold in an initial state`;

    for (const goal of goals) {
      const { name, bad } = theory.goals[goal];
      if (!this.inside.refutes(() => grounder.formula(bad, NO_VARIABLES, true))) {
        return `a state in no cube may violate ${name}`;
      }
    }

    for (const rule of theory.rules) {
      const entered = this.enteredBy(rule);
      if (entered) return `${rule.label} may lead into cube ${patterns.indexOf(entered) + 1}`;
    }
    return undefined;
  }

  private missesInitial(pattern: Pattern): boolean {
    const { known, grounder } = this;
    const needsLetter = (condition: Condition): boolean =>
      condition.kind === "word" && condition.letters.length > 0;
    if (pattern.conditions.some(needsLetter)) return true;

    return this.whereverPlaced(pattern, [], (filling) => {
      const mark = known.trail.length;
      const isMissed =
        assume(known, this.before(pattern, filling)) === FALSE ||
        this.anywhere.refutes(
          () => grounder.formula(this.theory.initial, NO_VARIABLES, true),
          mark,
        );
      known.undo(mark);
      return isMissed;
    });
  }

  /** A cube that the rule may lead into. */
  private enteredBy(rule: IndexedRule): Pattern | undefined {
    const step = new Step(this.grounder, rule);
    const targets = this.patterns.filter(({ conditions }) =>
      conditions.some((condition) => step.mayBringAbout(condition)),
    );
    if (targets.length === 0) return undefined;

    const enabled = (): Ground => {
      const formula = step.enabled();
      step.visitPlaces();
      return formula;
    };
    let entered: Pattern | undefined;
    this.inside.inEachCase(enabled, rule.parameters.length + SHARED_SPLITS, () => {
      entered = targets.find(
        (pattern) =>
          !this.whereverPlaced(pattern, [], (filling) => this.misses(step, pattern, filling)),
      );
      return entered === undefined;
    });
    return entered;
  }

  /** Whether the step cannot lead into the cube at these elements. */
  private misses(step: Step, pattern: Pattern, filling: Filling): boolean {
    const { known } = this;
    const after = (): Ground => every(pattern, (condition) => step.after(condition, filling));
    const mark = known.trail.length;
    const rest = assume(known, after());
    const isMissed =
      rest === FALSE ||
      this.before(pattern, filling) === TRUE ||
      this.inside.refutes(() => both(after(), step.enabled()), mark);
    known.undo(mark);
    return isMissed;
  }

  private before(pattern: Pattern, filling: Filling): Ground {
    const { known, grounder } = this;
    return every(pattern, (condition) =>
      condition.kind === "member"
        ? literal(known, cellOf(known, condition, filling), filledMask(condition, filling))
        : grounder.atom(atomOf(known, grounder.atoms, condition, filling)),
    );
  }

  /** Whether the claim holds for all distinct elements, named or not, that could fill the slots. */
  private whereverPlaced(
    pattern: Pattern,
    filling: Filling,
    claim: (filling: Filling) => boolean,
  ): boolean {
    const { known } = this;
    const { sorts, elements } = pattern;
    if (filling.length === sorts.length) {
      const short = elements.findIndex((count, sort) => known.named[sort] < count);
      if (short < 0) return claim(filling);
      return known.givenAnother(short, () => this.whereverPlaced(pattern, filling, claim));
    }

    const sort = sorts[filling.length];
    const placed = (code: number): boolean =>
      this.whereverPlaced(pattern, [...filling, code], claim);
    for (let code = FIRST_ELEMENT; code < FIRST_ELEMENT + known.named[sort]; code++) {
      const isTaken = filling.some((other, slot) => other === code && sorts[slot] === sort);
      if (!isTaken && !placed(code)) return false;
    }
    return known.givenAnother(sort, placed);
  }
}

function every({ conditions }: Pattern, ground: (condition: Condition) => Ground): Ground {
  let result = TRUE;
  for (let i = 0; i < conditions.length && result !== FALSE; i++) {
    result = both(result, ground(conditions[i]));
  }
  return result;
}
