/** The backward search on cubes, for all the goals together. */
import { OutOfRoom } from "../../../text/limits.js";
import type { Search } from "../../scheduler.js";
import { derivationOf } from "../instances/derivation.js";
import type { IndexedAssignment, IndexedFinding } from "../search.js";
import { Backward, type Setback } from "./backward.js";
import { cubeOf } from "./conversion.js";
import { type Lemma, lemmaOf, WHOLE } from "./lemmas.js";
import { matchable } from "./matching.js";
import { stat, T } from "./tune.js";

/** The samples grow, and the goals are looked over, each time the work has grown by this share. */
const GROWTH = 0.3;
const FIRST_REVIEW = 10;
/** Until then the goals wait for each other, so that one invariant can serve them all. */
const ROUNDS_TOGETHER = 300;

const GAVE_UP = "no invariant that only forbids combinations of elements was within reach";

export function* searchCubes(assignment: IndexedAssignment): Search<IndexedFinding> {
  yield* new CubeSearch(assignment).run();
}

class CubeSearch {
  private readonly backward: Backward;
  private readonly known: readonly Lemma[];
  /** The goals that are still worked on, each with the lemma that stands for it. */
  private readonly roots: Map<Lemma, number> = new Map();
  private hasGivenUp: boolean = false;

  constructor(private readonly assignment: IndexedAssignment) {
    const { theory, goals, bytes, known = [] } = assignment;
    this.backward = new Backward(theory, bytes);
    this.known = this.backward.takeAsGiven(known);
    for (const hint of theory.hints) this.backward.takeHint(hint);
    for (const goal of goals) {
      const root = lemmaOf(matchable({ sorts: [], atoms: [] }), [WHOLE], []);
      this.roots.set(root, goal);
      this.backward.lemmas.addRoot(root);
    }
  }

  *run(): Search<IndexedFinding> {
    const { lemmas, oracle } = this.backward;
    let review = FIRST_REVIEW;
    for (let rounds = 1, lemma = lemmas.next(); lemma; rounds++, lemma = lemmas.next()) {
      yield* this.roots.has(lemma) ? this.workOnGoal(lemma) : this.workOn(lemma);
      this.assignment.tally.kept++;
      for (const [root, goal] of this.roots) if (!this.assignment.isOpen(goal)) this.drop(root);
      if (rounds < review) continue;

      if (rounds >= ROUNDS_TOGETHER) yield* this.settle();
      const stride = Math.ceil(GROWTH * rounds);
      review = rounds + stride;
      yield* oracle.grow(stride * T.grow);
      for (const other of lemmas.standing) this.backward.confirm(other);
    }

    stat("rows", oracle.rows);
    yield* this.settle();
    if (this.hasGivenUp) throw new OutOfRoom(GAVE_UP);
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
    const setback = this.backward.coverGoal(root, this.assignment.theory.goals[goal].bad);
    if (!setback) return;
    this.drop(root);
    const run = this.runInto(goal, setback);
    if (run) yield run;
    else this.hasGivenUp = true;
  }

  /** A cube of the goal has a sampled state. That may not be a bad one, or of a size that counts. */
  private runInto(goal: number, { pattern }: Setback): IndexedFinding | undefined {
    if (!pattern) return undefined;
    const { sorts } = this.assignment.theory;
    for (const { sample, row } of this.backward.oracle.someWitnesses(pattern)) {
      const { instance, rows } = sample;
      if (instance.sizes.some((size, sort) => size < sorts[sort].least)) continue;
      if (instance.sizes.some((size, sort) => sample.survivors(row, sort).length < size)) continue;
      if (!instance.isBad(goal, rows.copy(row, instance.blank()))) continue;
      const { initial, moves } = rows.runTo(row);
      return { kind: "run", derivation: derivationOf(instance, initial, moves, goal) };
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
    // A goal is no cube, and a lemma that lies inside another adds nothing.
    const own = [...closure].filter((lemma) => !this.roots.has(lemma) && !lemma.grounds.has(WHOLE));
    for (const [root] of done) this.drop(root);
    const cubes = own.map((lemma) => cubeOf(table, lemma));
    yield { kind: "cubes", goals: done.map(([, goal]) => goal), cubes };
  }

  private drop(root: Lemma): void {
    this.roots.delete(root);
    this.backward.lemmas.removeRoot(root);
  }
}
