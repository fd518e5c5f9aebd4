/**
 * Does one duty at a time: finds the cubes that lead into a lemma, and a lemma for each of them.
 */
import type { Cube } from "../../../logic/indexed/cubes.js";
import type { Formula } from "../../../logic/indexed/formula.js";
import { positionAxioms } from "../../../logic/indexed/positions.js";
import { piecesOf } from "./atoms.js";
import { Cases } from "./cases.js";
import type { CellTable } from "./cells.js";
import { type Condition, Conditions } from "./conditions.js";
import { load, patternOfCube, patternOfDraft } from "./conversion.js";
import { Coverage } from "./coverage.js";
import { Draft } from "./draft.js";
import { Evidence, type Objection } from "./evidence.js";
import { guess } from "./guess.js";
import { MOST_ATOMS } from "./hitting.js";
import { type Lemma, lemmaOf, Lemmas, WHOLE } from "./lemmas.js";
import { matchable } from "./matching.js";
import type { Oracle } from "./oracle.js";
import { wholeQuery } from "./query.js";
import type { Pattern } from "./pattern.js";
import { Preimage } from "./preimage.js";
import type { Example } from "./sample.js";
import { type Then, TooManyCases } from "./terms.js";

/** The images of a lemma that leave more atoms open seldom help to cover a draft. */
const MOST_OPEN_ATOMS = 2;

/** A cube that had to be excluded cannot be. */
export interface Setback {
  readonly objection: Objection;
  readonly pattern?: Pattern;
}

export class Backward {
  readonly table: CellTable;
  readonly lemmas: Lemmas = new Lemmas();
  /** True of the positions, so they have no duties, and are no part of an invariant. */
  readonly axioms: readonly Lemma[];
  private readonly evidence: Evidence;
  private readonly cases: Cases;
  private readonly coverage: Coverage;
  private readonly preimages: readonly Preimage[];

  /** A cube of fewer elements than `guessesFrom` is a lemma as it stands. Guesses need samples. */
  constructor(
    readonly oracle: Oracle,
    private readonly guessesFrom: number,
  ) {
    if (guessesFrom < Infinity) oracle.reach();
    this.table = oracle.table;
    const { theory } = this.table;
    const conditions = new Conditions(this.table);
    this.cases = new Cases(new Draft(this.table), conditions);
    this.coverage = new Coverage(this.cases.draft);
    this.preimages = theory.rules.map((rule) => new Preimage(this.cases, rule));
    this.axioms = this.takeAsGiven(positionAxioms(theory));
    this.evidence = new Evidence(conditions, this.axioms, this.oracle);
  }

  takeAsGiven(cubes: readonly Cube[]): Lemma[] {
    const given = cubes.map((cube) => lemmaOf(matchable(patternOfCube(this.table, cube)), []));
    this.lemmas.standing.push(...given);
    return given;
  }

  /** Makes a lemma of each cube of the formula that may be one. */
  takeHint(hint: Formula): void {
    const { cases } = this;
    cases.reset();
    try {
      cases.formula(hint, true, () => {
        const pattern = patternOfDraft(cases.draft);
        if (pattern && !this.objectionTo(pattern)) this.adopt(pattern);
      });
    } catch (error) {
      if (!(error instanceof TooManyCases)) throw error;
    }
  }

  /** The ways of being bad. The lemma that stands for a goal has a duty for each. */
  alternativesOf(goal: number): readonly Condition[] {
    const bad = this.cases.conditions.of(this.table.theory.goals[goal].bad, true);
    return bad.kind === "any" ? bad.parts : [bad];
  }

  /** Does the next duty of the lemma that stands for the goal. */
  workOnGoal(root: Lemma, goal: number): Setback | undefined {
    const duty = root.pending.pop() ?? 0;
    return this.cover(root, duty, (then) => {
      this.cases.reset();
      this.cases.assume(this.alternativesOf(goal)[duty], then);
    });
  }

  /** Those that lie inside no other. */
  widest(lemmas: readonly Lemma[]): Lemma[] {
    let kept = [...lemmas];
    for (const lemma of lemmas) {
      if (this.wider(lemma, kept)) kept = kept.filter((other) => other !== lemma);
    }
    return kept;
  }

  private wider(lemma: Lemma, among: readonly Lemma[]): Lemma | undefined {
    this.cases.reset();
    load(this.cases.draft, lemma);
    return this.coverage.byOne(among, lemma);
  }

  /** Does the lemma's next duty. The lemma may fall by it. */
  work(lemma: Lemma): void {
    const rule = lemma.pending.pop() ?? WHOLE;
    if (rule === WHOLE) return this.begin(lemma);

    const setback = this.cover(lemma, rule, (then) => this.preimages[rule].each(lemma, then));
    if (!setback) return;
    if (!this.refute(lemma, rule, setback)) this.evidence.giveUpOn(lemma);
    this.lemmas.fell(lemma);
  }

  /** Whether it still has no state in the samples. If it has one, it falls. */
  confirm(lemma: Lemma): boolean {
    if (!lemma.marks) return true;
    if (this.oracle.example(wholeQuery(lemma), lemma.marks)) {
      this.lemmas.fell(lemma);
      return false;
    }
    lemma.marks = this.oracle.marks();
    return true;
  }

  /** A lemma that lies inside another has no duties of its own. */
  private begin(lemma: Lemma): void {
    const wider = this.wider(lemma, this.lemmas.standing);
    if (wider && !wider.grounds.has(WHOLE)) return this.lemmas.discharge(lemma, WHOLE, [wider]);

    for (let rule = this.preimages.length - 1; rule >= 0; rule--) {
      const preimage = this.preimages[rule];
      if (lemma.atoms.some((atom) => preimage.mayMakeTrue(atom))) lemma.pending.push(rule);
    }
  }

  /** `each` calls back with each cube to cover in the draft. */
  private cover(lemma: Lemma, rule: number, each: (then: Then) => void): Setback | undefined {
    const grounds = new Set<Lemma>();
    let setback: Setback | undefined;
    const isCovered = (): boolean => {
      const ground = setback ? undefined : this.coverage.byOne(this.lemmas.standing);
      if (ground) grounds.add(ground);
      return Boolean(setback ?? ground);
    };
    const coverCase = (): void => {
      if (isCovered()) return;
      const found = this.groundsForDraft();
      if ("objection" in found) setback = found;
      else for (const ground of found) grounds.add(ground);
    };

    // The cases of a `forall` multiply, so it pays to look hard before the first are made.
    const isNeedless = (isFirst: boolean): boolean => {
      if (isCovered()) return true;
      if (!isFirst) return false;
      const { coverage, lemmas } = this;
      const together = coverage.bySeveral(coverage.remainders(lemmas.standing, MOST_OPEN_ATOMS));
      for (const ground of together ?? []) grounds.add(ground);
      return together !== undefined;
    };

    try {
      each(() => this.cases.universals(isNeedless, coverCase));
    } catch (error) {
      if (!(error instanceof TooManyCases)) throw error;
      setback ??= { objection: true };
    }
    if (!setback) this.lemmas.discharge(lemma, rule, [...grounds]);
    return setback;
  }

  /** For a draft that no single lemma holds: the lemmas that do, with a new one if need be. */
  private groundsForDraft(): readonly Lemma[] | Setback {
    const { coverage } = this;
    const remainders = coverage.remainders(this.lemmas.standing, MOST_OPEN_ATOMS);
    const together = coverage.bySeveral(remainders);
    if (together) return together;

    const pattern = patternOfDraft(this.cases.draft);
    if (!pattern) return [];
    const objection = this.objectionTo(pattern);
    if (objection) return { objection, pattern };
    if (pattern.sorts.length < this.guessesFrom) return [this.adopt(pattern)];

    // What the other lemmas say of these states gives the guess more atoms to choose from.
    const { seen, used } = coverage.whileEscaping(remainders, () =>
      patternOfDraft(this.cases.draft),
    );
    const grounds = [this.adopt(guess(this.table, this.evidence, seen ?? pattern)), ...used];
    return coverage.bySeveral(coverage.remainders(grounds, MOST_ATOMS)) ?? grounds;
  }

  private objectionTo(pattern: Pattern): Objection | undefined {
    return this.evidence.against({ ...pattern, atoms: piecesOf(this.table, pattern) }, false);
  }

  private adopt(pattern: Pattern): Lemma {
    const lemma = lemmaOf(matchable(pattern), [WHOLE], this.oracle.marks());
    this.lemmas.standing.push(lemma);
    return lemma;
  }

  /** Tries to take the rule from states of the cube, until a sample has a state of the lemma. */
  private refute(lemma: Lemma, rule: number, { objection, pattern }: Setback): boolean {
    if (objection === true || !pattern) return false;
    const { oracle } = this;
    const leadsIn = (example: Example): boolean => {
      oracle.follow(example, rule);
      return oracle.example(wholeQuery(lemma), lemma.marks) !== undefined;
    };
    const examples: Example[] = [];
    for (const example of oracle.someExamples(pattern)) {
      if (leadsIn(example)) return true;
      examples.push(example);
    }
    return examples.some((example) => leadsIn(oracle.isolated(example, pattern)));
  }
}
