/** Lifts a step: its parameters, its move, its guard and its effects. */
import { Problem } from "../../../text/problems.js";
import { type Domain, Obstacle, type SchemaStep, type Term } from "../../schema/schema.js";
import { allOf, conditional, constant, TRUE } from "../../schema/terms.js";
import type { Binder, StepDeclaration, TypeTerm } from "../syntax.js";
import {
  anyCopy,
  asConstant,
  type Context,
  contextOf,
  type Copy,
  type Entity,
  type Globals,
  type Process,
  withInputs,
} from "./context.js";
import { moveCopies } from "./copies.js";
import { canMove, liftEffects, moved } from "./effects.js";
import { liftCondition } from "./operands.js";
import { canFaultIn, liftDomain, liftType } from "./types.js";
import { type Bound, boundOver, domainsOf, joined, type LiftedType } from "./values.js";

/** A step before any monitor is attached to it, with what a monitor can name of it. */
export interface Watchable {
  readonly name: string;
  readonly copy?: Copy;
  readonly inputs: readonly (Bound & { readonly name: string })[];
  readonly step: Omit<SchemaStep, "monitors">;
}

export function liftStep(
  { name, parameters, move, guard, effects }: StepDeclaration,
  process: Process | undefined,
  globals: Globals,
): Watchable {
  const { copy, binders } = process ? anyCopy(process, globals) : { copy: undefined, binders: [] };
  const isInState = copy && move ? canMove(copy, move) : TRUE;
  const scope = new Map<string, Entity>();
  const context = withInputs(contextOf(globals, copy), scope);
  const inputs = parameters.map((parameter) => {
    const input = liftParameter(parameter, isInState, context);
    scope.set(parameter.name.text, { kind: "parameter", value: () => input.value });
    return { ...input, name: parameter.name.text };
  });

  const condition = guard ? liftCondition(guard, context) : TRUE;
  const own = liftEffects(effects, context);
  const copyEffects = effects.filter((effect) => "move" in effect);
  const moves = moveCopies(copyEffects, context);
  const step = {
    name: process ? joined(process.name, [`.${name.text}`]) : [name.text],
    copy: binders,
    parameters: [
      ...inputs.map((input) => ({ name: input.name, scalars: input.binders })),
      ...moves.parameters,
    ],
    guard: allOf([isInState, condition, ...moves.conditions]),
    effects: [...(copy && move ? [moved(copy, move)] : []), ...own, ...moves.effects],
    at: name.at,
  };
  return { name: name.text, copy, inputs, step };
}

/** The range is evaluated only where the copy is in a state that the step leaves. */
function liftParameter({ name, type }: Binder, isInState: Term, context: Context): Bound {
  const guarded = (domain: Domain): Domain => {
    if (domain.kind !== "span" || !canFaultIn(domain, context)) return domain;
    const low = conditional(isInState, domain.low, constant(1));
    return { kind: "span", low, high: conditional(isInState, domain.high, constant(0)) };
  };
  const guardedType = (part: LiftedType): LiftedType =>
    part.kind === "tuple" ? { ...part, items: part.items.map(guardedType) } : guarded(part);
  return boundOver(
    name.text,
    constantType(type, context) ?? guardedType(liftDomain(type, context)),
  );
}

/**
 * A type that is constant outside the step is that type, even if an earlier parameter has the name
 * of a constant in it.
 */
function constantType(term: TypeTerm, { globals, self }: Context): LiftedType | undefined {
  const outside = asConstant(contextOf(globals, self));
  try {
    const type = liftType(term, outside);
    if (!domainsOf(type).some((domain) => canFaultIn(domain, outside))) return type;
    throw new Obstacle(term.at, "this range may divide by 0 at some size");
  } catch (error) {
    if (error instanceof Problem) return undefined;
    throw error;
  }
}
