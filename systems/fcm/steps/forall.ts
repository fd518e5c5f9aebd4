/** The effect `forall(j: T) when c { ... }`, as one effect with a condition for each value. */
import { Problem } from "../../../text/problems.js";
import { allOf, type Expr, TRUE } from "../../expression.js";
import { binding, type Context, spend, where } from "../context.js";
import { type Body, expansionOf } from "../ranges/cases.js";
import { readDomain } from "../ranges/domain.js";
import type { Effect, ForallEffect } from "../syntax.js";
import { readCondition } from "../terms/operands.js";
import { Draft } from "./draft.js";
import type { Site } from "./effects.js";
import { neverTakenTest } from "./narrowing.js";

/** Adds one effect that is no `forall` to the draft of its site. */
type AddEffect = (effect: Exclude<Effect, ForallEffect>, site: Site) => void;

export function writeOut(effect: Effect, site: Site, add: AddEffect): void {
  if (effect.kind !== "forall") return add(effect, site);
  if (effect.effects.length === 0) throw new Problem(effect.at, "this 'forall' has no effects");

  const { strain } = site.context.globals.problems;
  strain.enter(effect.at);
  try {
    forEachValue(effect, site, add);
  } finally {
    strain.leave();
  }
}

function forEachValue(effect: ForallEffect, outer: Site, add: AddEffect): void {
  const { at, binder } = effect;
  const { globals } = outer.context;
  const domain = readDomain(binder.type, "a 'forall'", outer.context);
  const expansion = expansionOf(bodyOf(effect, add), domain, outer.context);
  const before = [outer.condition ?? TRUE, ...expansion.preconditions];

  expansion.cases().forEach(({ value, conditions }, position) => {
    spend(at, 1, globals);
    const inRange = allOf([...before, ...conditions]);
    const bound = where(inRange, true, binding(outer.context, binder.name, value));
    const condition = allOf([inRange, conditionOf(effect, bound)]);

    // Effects that never happen are read once, for their errors, and then thrown away.
    const isRuledOut = condition.kind === "constant" && condition.value === 0;
    if (isRuledOut && position > 0) return;
    const draft = isRuledOut ? new Draft() : outer.draft;
    const site = { context: where(condition, true, bound), draft, condition };
    for (const inner of effect.effects) writeOut(inner, site, add);
  });
}

function conditionOf({ condition }: ForallEffect, context: Context): Expr {
  return condition ? readCondition(condition, context) : TRUE;
}

/** One value can stand for many only if the effects are never carried out for any of them. */
function bodyOf(effect: ForallEffect, add: AddEffect): Body {
  const alike: Body["alike"] = (input, context) => {
    const condition = conditionOf(effect, context);
    const draft = new Draft();
    for (const inner of effect.effects) writeOut(inner, { context, draft, condition: TRUE }, add);
    const isNeverTaken = neverTakenTest(effect.at, condition, draft, [], context.globals);

    // How many messages are received matters, even where they are all the same.
    const receives = draft.receives.length > 0;
    return (bounds) => isNeverTaken(input, bounds) && !(receives && bounds.canBe(condition, true));
  };
  return { at: effect.at, binder: effect.binder, alike };
}
