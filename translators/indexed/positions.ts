/** Keeps only the positions that a finished theory reads. Each one costs the searches. */
import {
  type Node,
  type Rewrite,
  rewriteFormula,
  rewriteTerm,
  someNode,
} from "../../logic/indexed/build.js";
import type { Formula, Term } from "../../logic/indexed/formula.js";
import type { Field, IndexedRule, IndexedTheory } from "../../logic/indexed/theory.js";
import { POSITIONS, sortOfPosition } from "./ring.js";
import type { Workspace } from "./workspace.js";

/** The theory comes with its ordinary fields. A hint that alone needs a position is dropped. */
export function withPositions(space: Workspace, theory: IndexedTheory): IndexedTheory {
  if (!space.hasPositions) return theory;
  const { ordinaryFields } = space;
  const used = new Set<number>();
  const isNew = (node: Node): node is Term & { kind: "read" } =>
    node.kind === "read" && node.field >= ordinaryFields && !used.has(node.field);
  const note = (node: Node): boolean => {
    if (isNew(node)) used.add(node.field);
    return false;
  };
  const { initial, rules, goals } = theory;
  for (const node of [initial, ...rules.flatMap(nodesOf), ...goals.map(({ bad }) => bad)]) {
    someNode(node, note);
  }

  const kept = [...used].sort((a, b) => a - b);
  const fields = [...theory.fields, ...kept.map((field) => positionField(space, field))];
  const hints = theory.hints.filter((hint) => !someNode(hint, isNew));
  if (kept.every((field, at) => field === ordinaryFields + at)) return { ...theory, fields, hints };

  const renumber: Rewrite = (leaf) => {
    if (leaf.kind !== "read" || leaf.field < ordinaryFields) return leaf;
    return { ...leaf, field: ordinaryFields + kept.indexOf(leaf.field) };
  };
  return rewritten({ ...theory, fields, hints }, renumber);
}

function positionField(space: Workspace, field: number): Field {
  const sort = sortOfPosition(space, field);
  const position = POSITIONS[(field - space.ordinaryFields) % POSITIONS.length];
  // A file may well have a `next` of its own.
  const isTaken = space.schema.arrays.some(({ name }) => name[0].replace("[", "") === position);
  const word =
    isTaken || space.sorts.length > 1 ? `${position} of ${space.nameOf(sort)}` : position;
  if (position === "before") {
    const range = { kind: "finite", names: ["false", "true"] } as const;
    return { name: [`${word}[`, "][", "]"], dimensions: [sort, sort], range, position };
  }
  const range = { kind: "index", sort, outside: [] } as const;
  if (position === "first" || position === "last") {
    return { name: [word], dimensions: [], range, position };
  }
  return { name: [`${word}[`, "]"], dimensions: [sort], range, position };
}

function nodesOf({ guard, writes, takes, appends }: IndexedRule): Node[] {
  return [
    guard,
    ...writes.flatMap(({ condition, at, value }) => [condition, ...at, value]),
    ...takes.flatMap(({ at, letter }) => [...at, ...letter]),
    ...appends.flatMap(({ condition, at, letter }) => [condition, ...at, ...letter]),
  ];
}

function rewritten(theory: IndexedTheory, rewrite: Rewrite): IndexedTheory {
  const formula = (each: Formula): Formula => rewriteFormula(each, rewrite);
  const terms = (all: readonly Term[]): Term[] => all.map((each) => rewriteTerm(each, rewrite));
  const rules = theory.rules.map((rule) => ({
    ...rule,
    guard: formula(rule.guard),
    writes: rule.writes.map((write) => ({
      ...write,
      condition: formula(write.condition),
      at: terms(write.at),
      value: rewriteTerm(write.value, rewrite),
    })),
    takes: rule.takes.map((take) => ({ ...take, at: terms(take.at), letter: terms(take.letter) })),
    appends: rule.appends.map((append) => ({
      ...append,
      condition: formula(append.condition),
      at: terms(append.at),
      letter: terms(append.letter),
    })),
  }));
  return {
    ...theory,
    initial: formula(theory.initial),
    rules,
    goals: theory.goals.map(({ name, bad }) => ({ name, bad: formula(bad) })),
    hints: theory.hints.map(formula),
  };
}
