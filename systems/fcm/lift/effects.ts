/** The effects `x' = e`, `c ! e`, `c ? e` and `forall`, and a copy's own move. */
import { Problem } from "../../../text/problems.js";
import type { Access, Binder, Effect, Term } from "../../schema/schema.js";
import { anyOf, constant, element, equal, located, TRUE } from "../../schema/terms.js";
import { enumType } from "../../types.js";
import { partAt } from "../records.js";
import { readMove } from "../steps/moves.js";
import type { Effect as Syntax, ForallEffect, Move, PlaceEffect, Reference } from "../syntax.js";
import { channelOf, copyOf, indicesOf, withFields } from "./access.js";
import { binding, type Context, type Copy, lookup } from "./context.js";
import { liftAs, liftCondition } from "./operands.js";
import { liftDomain } from "./types.js";
import { boundOver, domainsOf, type LiftedType, shapeOf, termsOf } from "./values.js";

/** `one` and `others` are left out. */
export function liftEffects(effects: readonly Syntax[], context: Context): Effect[] {
  return effects.flatMap((effect) => {
    if (effect.kind === "forall") return liftForall(effect, context);
    if (!("place" in effect)) return [];
    if (effect.kind === "assign") return liftAssignment(effect, context);
    const { place, type } = channelOf(effect.place, context);
    const message = termsOf(liftAs(effect.value, shapeOf(type), context));
    return [{ kind: effect.kind, place, message, at: effect.at }];
  });
}

function liftForall(effect: ForallEffect, outside: Context): Effect[] {
  const { name, type } = effect.binder;
  const { binders, value } = boundOver(name.text, liftDomain(type, outside));
  const context = binding(outside, name.text, value);
  const condition = effect.condition ? liftCondition(effect.condition, context) : TRUE;
  return forEach(binders, condition, liftEffects(effect.effects, context), effect.at);
}

/** There is at least one binder, and the innermost has the condition. */
export function forEach(
  [binder, ...inner]: readonly Binder[],
  condition: Term,
  effects: readonly Effect[],
  at: number,
): Effect[] {
  if (inner.length === 0) return [{ kind: "forall", binder, condition, effects, at }];
  const nested = forEach(inner, condition, effects, at);
  return [{ kind: "forall", binder, condition: TRUE, effects: nested, at }];
}

function liftAssignment({ place, value, at }: PlaceEffect, context: Context): Effect[] {
  const { type, places } = targetOf(place, context);
  const values = isAny(value, type, context) ? [] : termsOf(liftAs(value, shapeOf(type), context));
  return places.map((each, scalar) => ({
    kind: "assign",
    place: each,
    value: values.at(scalar) ?? "any",
    at,
  }));
}

/** Whether the term is the word `any`, and the file gives that no meaning of its own here. */
function isAny(term: PlaceEffect["value"], type: LiftedType, context: Context): boolean {
  if (term.kind !== "reference" || term.owner || term.index || term.name.text !== "any") {
    return false;
  }
  const lists = [type.kind === "enum" ? type.names : undefined, context.self?.process.states];
  if (lists.some((names) => names?.includes("any"))) return false;
  return !lookup(term, context) && !context.globals.enumerations.has("any");
}

/** A place for each scalar of the type. */
interface Target {
  readonly type: LiftedType;
  readonly places: readonly Access[];
}

function targetOf(reference: Reference, context: Context): Target {
  const { whole, fields } = withFields(reference, context);
  const { type, places } = wholeTarget(whole, context);
  const { part, first } = partAt(type, shapeOf(type), fields);
  return { type: part, places: places.slice(first, first + domainsOf(part).length) };
}

function wholeTarget(reference: Reference, context: Context): Target {
  const { text, at } = reference.name;
  const owner = reference.owner ? copyOf(reference.owner, context) : undefined;
  const entity = owner ? owner.members.get(text) : context.scope(text);
  if (owner && !entity) return { type: enumType(owner.process.states), places: [controlOf(owner)] };
  if (entity?.kind !== "variable") throw new Problem(at, `'${text}' is not a variable`);

  const layout = entity.layout();
  const indices = [...(entity.copy?.indices ?? []), ...indicesOf(layout, reference, context)];
  return { type: layout.type, places: layout.arrays.map((of) => ({ of, indices })) };
}

export function controlOf({ process, indices }: Copy): Access {
  if (process.control === undefined) throw new Error("the process has no states");
  return { of: process.control, indices };
}

export function stateOf(copy: Copy): Term {
  const { of, indices } = controlOf(copy);
  return element(of, indices);
}

/** Whether the copy is in a state that the move leaves. */
export function canMove(copy: Copy, move: Move): Term {
  if (move.from === "*") return TRUE;
  const { from } = readMove(move, copy.process);
  return located(anyOf(from.map((state) => equal(stateOf(copy), constant(state)))), move.at);
}

export function destinationOf({ process }: Copy, move: Move): Term {
  return constant(readMove(move, process).to);
}

export function moved(copy: Copy, move: Move): Effect {
  return { kind: "assign", place: controlOf(copy), value: destinationOf(copy, move), at: move.at };
}
