/**
 * A cube does not see the elements that it does not name, so no invariant of cubes can rest on one
 * of those blocking a `forall`. The samples allow for that: in them an element may crash, and is
 * then passed over by every quantifier. A state in which none has crashed is really reachable.
 */
import {
  and,
  equal,
  exists,
  forall,
  not,
  or,
  read,
  value,
  variable,
} from "../../../logic/indexed/build.js";
import { ALWAYS, type Formula, type Term } from "../../../logic/indexed/formula.js";
import { rewriteQuantifiers } from "../../../logic/indexed/quantifiers.js";
import type { Field, IndexedRule, IndexedTheory } from "../../../logic/indexed/theory.js";

interface Crash {
  /** It is 1 for an element that has crashed, and the rule sets it. */
  readonly field: number;
  readonly rule: number;
  /** The fields whose values are seen by every `forall`, and so do not crash. */
  readonly witnesses: readonly number[];
}

export interface Crashing {
  /** The fields and the rules of the given theory come first. */
  readonly theory: IndexedTheory;
  /** By sort. */
  readonly crashes: readonly (Crash | undefined)[];
}

export function withoutCrashes(theory: IndexedTheory): Crashing {
  return { theory, crashes: [] };
}

export function withCrashes(
  theory: IndexedTheory,
  witnessFields: readonly number[] = [],
): Crashing {
  const blocking = new Set<number>();
  for (const { guard } of theory.rules) noteUniversals(guard, blocking);
  const sorts = [...blocking];
  const crashes = theory.sorts.map((_, sort) => {
    const order = sorts.indexOf(sort);
    if (order < 0) return undefined;
    const witnesses = witnessFields.filter((field) => {
      const { range } = theory.fields[field];
      return range.kind === "index" && range.sort === sort;
    });
    return { field: theory.fields.length + order, rule: theory.rules.length + order, witnesses };
  });
  if (sorts.length === 0) return { theory, crashes };

  const isUp = (sort: number, element: Term): Formula => {
    const crash = crashes[sort];
    return crash ? equal(read(crash.field, [element]), value(0)) : ALWAYS;
  };
  const rules = theory.rules.map((rule): IndexedRule => {
    const actors = rule.parameters.map((range, id) => {
      if (range.kind !== "index") return ALWAYS;
      const outside = range.outside.map((code) => equal(variable(id), value(code)));
      return or([...outside, isUp(range.sort, variable(id))]);
    });
    return { ...rule, guard: and([amongSurvivors(rule.guard, isUp), ...actors]) };
  });
  const allUp = sorts.map((sort) => forall([{ id: 0, sort }], isUp(sort, variable(0))));
  const crashing = {
    ...theory,
    fields: [...theory.fields, ...sorts.map(crashField)],
    initial: and([theory.initial, ...allUp]),
    rules: [...rules, ...sorts.map((sort, order) => crashRule(sort, theory.fields.length + order))],
  };
  return { theory: crashing, crashes };
}

function crashField(sort: number): Field {
  const range = { kind: "finite", names: ["false", "true"] } as const;
  return { name: ["crashed[", "]"], dimensions: [sort], range };
}

/** It is never enabled: whoever wants a crash applies it regardless. */
function crashRule(sort: number, field: number): IndexedRule {
  return {
    label: "crash",
    parameters: [{ kind: "index", sort, outside: [] }],
    guard: not(ALWAYS),
    writes: [{ field, each: [], condition: ALWAYS, at: [variable(0)], value: value(1) }],
    takes: [],
    appends: [],
  };
}

function noteUniversals(formula: Formula, sorts: Set<number>): void {
  rewriteQuantifiers(formula, (quantifier, isUniversal) => {
    if (isUniversal) sorts.add(quantifier.variable.sort);
    return quantifier;
  });
}

function amongSurvivors(formula: Formula, isUp: (sort: number, element: Term) => Formula): Formula {
  return rewriteQuantifiers(formula, ({ kind, variable: bound, body }) => {
    const up = isUp(bound.sort, variable(bound.id));
    if (kind === "exists") return exists([bound], and([up, body]));
    return forall([bound], or([not(up), body]));
  });
}
