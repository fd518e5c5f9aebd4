/** The fields that can bear on a goal, among those that a word can hold. */
import { type Node, partsOf } from "../../logic/indexed/build.js";
import type { Formula } from "../../logic/indexed/formula.js";
import type { IndexedTheory } from "../../logic/indexed/theory.js";
import { fits } from "../../logic/indexed/words/layout.js";

function fieldsIn(nodes: readonly Node[]): number[] {
  const all = new Set(nodes);
  const fields = new Set<number>();
  for (const node of all) {
    if (node.kind === "read") fields.add(node.field);
    for (const part of partsOf(node)) all.add(part);
  }
  return [...fields];
}

function conjunctsOf(formula: Formula): Formula[] {
  if (formula.kind === "and") return formula.operands.flatMap(conjunctsOf);
  return formula.kind === "forall" ? conjunctsOf(formula.body) : [formula];
}

/** By field, those that its initial value or a new value can depend on. */
function influences({ fields, rules, initial }: IndexedTheory): Set<number>[] {
  const sources = fields.map(() => new Set<number>());
  for (const conjunct of conjunctsOf(initial)) {
    const related = fieldsIn([conjunct]);
    for (const field of related) for (const other of related) sources[field].add(other);
  }
  for (const { guard, writes } of rules) {
    const guarding = fieldsIn([guard]);
    for (const { field, condition, at, value } of writes) {
      const read = [...guarding, ...fieldsIn([condition, value, ...at])];
      for (const other of read) sources[field].add(other);
    }
  }
  return sources;
}

/** First the fields that the goal reads, then also those that these depend on, and so on. */
export function widening(theory: IndexedTheory, sort: number, goal: number): number[][] {
  const sources = influences(theory);
  const fitting = (fields: readonly number[]): number[] =>
    [...new Set(fields)].filter((field) => fits(theory.fields[field], sort));

  const cones = [fitting(fieldsIn([theory.goals[goal].bad]))];
  for (const cone of cones) {
    const wider = fitting([...cone, ...cone.flatMap((field) => [...sources[field]])]);
    if (wider.length > cone.length) cones.push(wider);
  }
  return cones;
}
