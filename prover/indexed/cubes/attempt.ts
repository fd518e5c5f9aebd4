/** One try at the goals, all of them together, with one way of guessing. */
import type { IndexedDerivation } from "../../../logic/indexed/theory.js";
import type { Search } from "../../scheduler.js";
import { derivationOf } from "../instances/derivation.js";
import type { IndexedAssignment, IndexedFinding } from "../search.js";
import type { Backward, Setback } from "./backward.js";
import { cubeOf } from "./conversion.js";
import { type Lemma, lemmaOf } from "./lemmas.js";
import { matchable } from "./matching.js";
import { levelOf, wholeQuery } from "./query.js";

/** The samples grow, and the goals are looked over, each time the work has grown by this share. */
const GROWTH = 0.3;
const FIRST_REVIEW = 10;
/** In each sample. */
const STEPS_FOR_A_LEMMA = 40;
/** Until then the goals wait for each other, so that one invariant can serve them all. */
const ROUNDS_TOGETHER = 300;

export class Attempt {
  private readonly known: readonly Lemma[];
  /** The goals that are still worked on, each with the lemma that stands for it. */
  private readonly roots: Map<Lemma, number> = new Map();
  /** The goals that it has given up. */
  readonly abandoned: number[] = [];
  /** The lemmas that it has taken up. */
  rounds: number = 0;
  /** The most elements of one sort that a lemma has had. */
  width: number = 0;

  constructor(
    private readonly assignment: IndexedAssignment,
    private readonly backward: Backward,
  ) {
    const { theory, goals, known = [] } = assignment;
    this.known = this.backward.takeAsGiven(known);
    for (const hint of theory.hints) this.backward.takeHint(hint);
    for (const goal of goals) {
      const duties = [...backward.alternativesOf(goal).keys()].reverse();
      const root = lemmaOf(matchable({ sorts: [], atoms: [] }), duties);
      this.roots.set(root, goal);
      this.backward.lemmas.addRoot(root);
    }
  }

  *run(): Search<IndexedFinding> {
    const { lemmas, oracle } = this.backward;
    let review = FIRST_REVIEW;
    for (let lemma = lemmas.next(); lemma; lemma = lemmas.next()) {
      const rounds = ++this.rounds;
      this.width = Math.max(this.width, levelOf(wholeQuery(lemma)));
      yield* this.roots.has(lemma) ? this.workOnGoal(lemma) : this.workOn(lemma);
      this.assignment.tally.kept++;
      for (const [root, goal] of this.roots) if (!this.assignment.isOpen(goal)) this.drop(root);
      if (rounds < review) continue;

      if (rounds >= ROUNDS_TOGETHER) yield* this.settle();
      const stride = Math.ceil(GROWTH * rounds);
      review = rounds + stride;
      yield* oracle.grow(stride * STEPS_FOR_A_LEMMA);
      for (const other of lemmas.standing) this.backward.confirm(other);
    }

    yield* this.settle();
  }

  private *workOn(lemma: Lemma): Search<IndexedFinding> {
    if (!this.backward.confirm(lemma)) return;
    while (!lemma.hasFallen && lemma.pending.length > 0) {
      this.backward.work(lemma);
      yield undefined;
    }
  }

  private *workOnGoal(root: Lemma): Search<IndexedFinding> {
    const goal = this.roots.get(root) ?? 0;
    let setback: Setback | undefined;
    while (!setback && root.pending.length > 0) {
      setback = this.backward.workOnGoal(root, goal);
      yield undefined;
    }
    if (!setback) return;

    this.drop(root);
    const derivation = this.runInto(goal, setback);
    if (derivation) yield { kind: "run", derivation };
    else this.abandoned.push(goal);
  }

  /**
   * A cube of the goal has a sampled state. That may not be a bad one, or of a size that counts.
   */
  private runInto(goal: number, { pattern }: Setback): IndexedDerivation | undefined {
    if (!pattern) return undefined;
    const { theory } = this.assignment;
    const { sorts } = theory;
    for (const { sample, row } of this.backward.oracle.someExamples(pattern)) {
      const { instance, rows } = sample;
      if (instance.sizes.some((size, sort) => size < sorts[sort].least)) continue;
      if (instance.sizes.some((size, sort) => sample.survivors(row, sort).length < size)) continue;
      if (!instance.isBad(goal, rows.copy(row, instance.blank()))) continue;
      const { initial, moves } = rows.runTo(row);
      // The sample's theory may have more fields and rules, after those of the given one.
      const derivation = derivationOf(instance, initial, moves, goal);
      const facts = derivation.facts.map(({ values, words }) => ({
        values: values.slice(0, theory.fields.length),
        words,
      }));
      return { ...derivation, facts };
    }
    return undefined;
  }

  /** Gives one invariant for the goals that rest only on lemmas whose duties are all done. */
  private *settle(): Search<IndexedFinding> {
    const { lemmas, axioms, table } = this.backward;
    const isDone = (root: Lemma): boolean =>
      [...lemmas.closureOf([root])].every(({ pending }) => pending.length === 0);
    const done = [...this.roots].filter(([root]) => isDone(root));
    if (done.length === 0) return;

    const closure = lemmas.closureOf(done.map(([root]) => root));
    if (this.known.some((lemma) => closure.has(lemma))) {
      for (const lemma of this.known) closure.add(lemma);
    }
    for (const axiom of axioms) closure.delete(axiom);
    const own = this.backward.widest([...closure].filter((lemma) => !this.roots.has(lemma)));
    for (const [root] of done) this.drop(root);
    const cubes = own.map((lemma) => cubeOf(table, lemma));
    yield { kind: "cubes", goals: done.map(([, goal]) => goal), cubes };
  }

  private drop(root: Lemma): void {
    this.roots.delete(root);
    this.backward.lemmas.removeRoot(root);
  }
}
