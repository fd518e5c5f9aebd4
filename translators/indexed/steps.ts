/** A step of a schema as rules, with its monitors folded in. */
import { and, either, isAlways, isNever, not, or, variable } from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, NEVER, type Term } from "../../logic/indexed/formula.js";
import type { IndexedRule, Write } from "../../logic/indexed/theory.js";
import type { Effect, SchemaReaction, SchemaStep } from "../../systems/schema/schema.js";
import { isBetween, parameterCoding } from "./binders.js";
import { decode, type Store } from "./codings.js";
import { type Condition, junction, succeeds } from "./conditions.js";
import { Changes } from "./effects.js";
import { reaches, takesOf, type Way, waysOf } from "./enabling.js";
import { afterWrites, pointWrites } from "./places.js";
import { mayTake } from "./queues.js";
import type { Scope } from "./scope.js";
import { simplify, simplifyTerm } from "./simplify.js";
import { endsOf, exactCondition, isInside } from "./terms.js";
import type { Coding } from "./translation.js";
import type { Value } from "./values.js";

export interface TranslatedStep {
  readonly at: number;
  readonly parameters: readonly Coding[];
  readonly rules: readonly IndexedRule[];
  readonly ways: readonly Way[];
  /** Where it violates `in_range`. The parameters are free in it. */
  readonly fault: Formula;
}

/** As a designer would write it, such as `P[i].enter`. */
export function stepName({ name, copy }: SchemaStep): string {
  return name[0] + copy.map((binder, at) => binder.name + name[at + 1]).join("");
}

function isChoice(effect: Effect): boolean {
  return effect.kind === "assign" && effect.value === "any";
}

export function translateStep(scope: Scope, step: SchemaStep): TranslatedStep {
  const binders = [...step.copy, ...step.parameters.flatMap(({ scalars }) => scalars)];
  const { space } = scope;
  // The parameters are the first variables.
  space.begin(step.at, binders.length + step.effects.filter(isChoice).length);
  const parameters: Coding[] = [];
  space.loosen(parameters);
  const addParameter = (coding: Coding): Value =>
    decode(space, coding, variable(parameters.push(coding) - 1));

  const inRanges = binders.map((binder): Condition => {
    const ends = endsOf(scope, binder.domain);
    const value = addParameter(parameterCoding(space, binder.domain, ends));
    scope.bindings.set(binder, value);
    return { fault: ends.fault, holds: isBetween(space, ends, value) };
  });
  const guard = junction("and", [...inRanges, exactCondition(scope, step.guard)]);
  const ways = waysOf(scope, guard, step.effects);

  const choices: Formula[] = [];
  const changes = new Changes(scope, step.effects, (store: Store) => {
    const value = addParameter(store);
    choices.push(isInside(scope, store, value));
    return value;
  });
  const monitors = step.monitors.map((lines) => watching(scope, lines, changes.writes));
  const late = or([changes.fault, ...monitors.map(({ fault }) => fault)]);
  const writes = [...changes.writes, ...monitors.flatMap((monitor) => monitor.writes)];

  space.at = step.at;
  const chosen = and(choices);
  const rules = ways.flatMap((way): IndexedRule | [] => {
    const whole = succeeds(space, junction("and", [...way, { fault: NEVER, holds: chosen }]));
    const guard = and([whole, not(simplify(space, late, whole))]);
    if (isNever(guard)) return [];
    return {
      label: stepName(step),
      parameters: parameters.map(({ range }) => range),
      guard,
      writes: writes.flatMap((write) => leanWrites(scope, write, guard)),
      takes: takesOf(way),
      appends: changes.appends,
    };
  });
  const faults = ways.map((way) => reaches(way, and([chosen, late]), mayTake));
  if (step.doubt) {
    const doubt = junction("and", [...inRanges, exactCondition(scope, step.doubt)]);
    faults.push(doubt.fault, doubt.holds);
  }
  return { at: step.at, parameters, rules, ways, fault: simplify(space, or(faults)) };
}

function leanWrites({ space }: Scope, write: Write, guard: Formula): Write[] {
  if (isAlways(write.condition) && write.value.kind !== "if") return pointWrites(space, write);
  const condition = simplify(space, write.condition, guard);
  if (isNever(condition)) return [];
  const isPoint = write.each.length === 0;
  const value = isPoint ? simplifyTerm(space, write.value, and([guard, condition])) : write.value;
  return pointWrites(space, { ...write, condition, value });
}

/** The first line that fits is taken, and no later one is evaluated. */
function watching(
  outer: Scope,
  lines: readonly SchemaReaction[],
  stepWrites: readonly Write[],
): { readonly fault: Formula; readonly writes: readonly Write[] } {
  const { space, layout } = outer;
  const after = (field: number, at: readonly Term[]): Term =>
    afterWrites(space, layout.fields[field].dimensions, stepWrites, { field, at });
  const scope = { ...outer, after };

  const writes: Write[] = [];
  let noneFits = ALWAYS;
  const translated = lines.map((line) => {
    const guard = exactCondition(scope, line.guard);
    const changes = new Changes(scope, line.effects);
    for (const write of changes.writes) {
      const condition = and([noneFits, guard.holds, write.condition]);
      space.spendOn(condition);
      if (!isNever(condition)) writes.push({ ...write, condition });
    }
    noneFits = and([noneFits, not(guard.holds)]);
    return { guard, fault: changes.fault };
  });
  const fault = translated.reduceRight(
    (later, { guard, fault: own }) => or([guard.fault, either(guard.holds, own, later)]),
    NEVER,
  );
  return { fault, writes };
}
