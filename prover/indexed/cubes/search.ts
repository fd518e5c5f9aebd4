/** The backward search on cubes, for all the goals together. */
import type { Cube } from "../../../logic/indexed/cubes.js";
import { OutOfRoom } from "../../../text/limits.js";
import type { Search } from "../../scheduler.js";
import { derivationOf } from "../instances/derivation.js";
import type { IndexedAssignment, IndexedFinding } from "../search.js";
import { Backward, type Setback } from "./backward.js";
import { cubeOf } from "./conversion.js";
import { type Lemma, lemmaOf, WHOLE } from "./lemmas.js";
import { matchable } from "./matching.js";
import { T, stat } from "./tune.js";

export function* searchCubes(assignment: IndexedAssignment): Search<IndexedFinding> {
  const { theory, goals, isOpen, bytes, tally } = assignment;
  const backward = new Backward(theory, bytes);
  const { lemmas, oracle } = backward;
  for (const hint of theory.hints) backward.takeHint(hint);
  const roots = new Map<Lemma, number>();
  for (const goal of goals) {
    const root = lemmaOf(matchable({ sorts: [], atoms: [] }), [WHOLE], []);
    roots.set(root, goal);
    lemmas.addRoot(root);
  }

  let rounds = 0;
  let nextGrowth = 10;
  for (let lemma = lemmas.next(); lemma; lemma = lemmas.next()) {
    const goal = roots.get(lemma);
    if (goal !== undefined) {
      const setback = backward.coverGoal(lemma, theory.goals[goal].bad);
      if (!setback) continue;
      roots.delete(lemma);
      lemmas.removeRoot(lemma);
      if (setback.objection !== true) {
        const { sample, row } = setback.objection;
        const { initial, moves } = sample.rows.runTo(row);
        yield { kind: "run", derivation: derivationOf(sample.instance, initial, moves, goal) };
      }
      continue;
    }
    if (!backward.confirm(lemma)) continue;
    while (!lemma.hasFallen && lemma.pending.length > 0) {
      backward.work(lemma);
      yield undefined;
    }
    if (++rounds >= nextGrowth) {
      const step = Math.ceil(rounds * 0.3);
      nextGrowth = rounds + step;
      oracle.grow(step * T.grow);
      for (const other of lemmas.standing) backward.confirm(other);
    }
  }
  stat("rows", oracle.rows);
  if (roots.size === 0) return;
  const closure = [...lemmas.closureOf([...roots.keys()])].filter((lemma) => !roots.has(lemma) && !backward.axioms.includes(lemma) && !lemma.grounds.has(WHOLE));
  yield { kind: "cubes", goals: [...roots.values()], cubes: closure.map((lemma) => cubeOf(backward.table, lemma)) };
}
