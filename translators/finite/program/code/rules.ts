/** The code for starts, rules, invariants and assumptions. */
import {
  type FiniteRule,
  operandsOf,
  type Term,
  type Test,
} from "../../../../logic/finite/theory.js";
import type { Claim, Expression, Rule, Setting } from "../../../../systems/program/program.js";
import { valuesIn } from "../../../../systems/program/types.js";
import { not, register } from "../../terms.js";
import { rootsOf } from "../syntax.js";
import { bindAlias, runToExit } from "./calls.js";
import { conjunctsOf, is } from "./expressions.js";
import { prepared } from "./in-place.js";
import { forAll, junction } from "./loops.js";
import { isTaken } from "./multisets.js";
import { bindValue } from "./places.js";
import { Unit, type Workshop } from "./unit.js";
import { constant } from "./values.js";

type Unordered<Code extends Test> = Omit<Code, "ordered">;

/** `ending` is written after the body. */
export function ruleCode(
  workshop: Workshop,
  rule: Rule,
  ending: (unit: Unit) => void,
): Unordered<FiniteRule> {
  const unit = new Unit(workshop, rule.parameters.length);
  const guard = guardOf(unit, rule, rule.guard ? conjunctsOf(rule.guard, true) : []);
  runToExit(unit, prepared(unit, rule));
  ending(unit);
  return { ...shapeOf(unit, rule), guard, body: unit.code };
}

/** The test that an invariant fails. */
export function violationCode(workshop: Workshop, claim: Claim): Unordered<Test> {
  const unit = new Unit(workshop, claim.parameters.length);
  const guard = guardOf(unit, claim, conjunctsOf(claim.condition, false));
  return { ...shapeOf(unit, claim), guard };
}

/** Writes one routine for them all, and gives what writes a call of it. */
export function assumptionsCode(
  workshop: Workshop,
  assumptions: readonly Claim[],
): (unit: Unit) => void {
  if (assumptions.length === 0) return () => {};
  const unit = new Unit(workshop, 0);
  for (const claim of assumptions) {
    unit.branch(not(holdsFrom(unit, claim, 0)), () => unit.emit({ kind: "abandon" }));
  }
  const { registers, frame, code } = unit;
  const routine = workshop.routines.push({ parameters: 0, registers, frame, body: code }) - 1;
  return (caller) => {
    caller.below = Math.max(caller.below, frame + unit.below);
    caller.checkStack(assumptions[0].at);
    caller.holding({ kind: "call", routine, arguments: [] });
  };
}

/** Whether a claim holds for all values of its parameters from this one on. */
function holdsFrom(unit: Unit, claim: Claim, index: number): Term {
  if (index === claim.parameters.length) {
    const fails = [...entryOf(unit, claim), () => is(unit, claim.condition, false)];
    return not(junction(unit, "and", fails));
  }
  const quantifier = { kind: "type", ...claim.parameters[index] } as const;
  return forAll(unit, quantifier, rootsOf(claim), () => holdsFrom(unit, claim, index + 1));
}

/** Each item of the prelude as a condition. An alias is bound on the way. */
function entryOf(unit: Unit, { prelude }: Setting): (() => Term)[] {
  return prelude.map((item) => () => {
    if (item.kind === "filter") return is(unit, item.condition, true);
    if (item.kind === "choose") return isTaken(unit, item.multiset, item.variable);
    bindAlias(unit, item);
    return 1;
  });
}

function guardOf(
  unit: Unit,
  setting: Setting,
  conjuncts: readonly (readonly [Expression, boolean])[],
): Test["guard"] {
  setting.parameters.forEach(({ variable, over }, index) => {
    const { low, high } = valuesIn(over);
    bindValue(unit, variable, low === high ? constant(low) : { term: register(index), low, high });
  });
  const conditions = conjuncts.map(
    ([part, value]) =>
      () =>
        is(unit, part, value),
  );
  return [...entryOf(unit, setting), ...conditions].flatMap((writeCondition) => {
    const [code, term] = unit.aside(writeCondition);
    const parts = typeof term !== "number" && term.kind === "and" ? operandsOf(term) : [term];
    const required = parts.filter((condition) => condition !== 1);
    return [...code, ...required.map((condition) => ({ kind: "require", condition }) as const)];
  });
}

/** A parameter that is never read needs only one value. */
function shapeOf(unit: Unit, { parameters }: Setting): Omit<Unordered<Test>, "guard"> {
  return {
    parameters: parameters.map(({ variable, over }) => {
      const { low, high } = valuesIn(over);
      return { low, high: unit.used.has(variable) ? high : low };
    }),
    registers: unit.registers,
    frame: unit.frame,
  };
}
