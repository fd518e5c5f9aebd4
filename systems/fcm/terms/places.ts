/** A reference as a place: a variable to assign, or a channel. */
import { Problem } from "../../../text/problems.js";
import { suggestion } from "../../../text/words.js";
import { binary, constant, sum } from "../../expression.js";
import type { Place } from "../../system.js";
import { enumType, scalarsOf, type Type } from "../../types.js";
import type { Context } from "../context.js";
import { partAt } from "../records.js";
import { asMonitor, type Copy, type Entity, UnknownName, type VariableEntity } from "../scope.js";
import type { Name, Reference } from "../syntax.js";
import { type Choice, choose, copyOf, elementIndex, noMember, only, withFields } from "./access.js";

export interface Target {
  readonly type: Type;
  /** One for each scalar of the type. */
  readonly places: readonly Place[];
  readonly entity: VariableEntity;
}

export function variableTarget(reference: Reference, context: Context): Target {
  const { whole, fields } = withFields(reference, context);
  const { type, places, entity } = wholeTarget(whole, context);
  const { part, first } = partAt(type, type, fields);
  return { type: part, places: places.slice(first, first + scalarsOf(part).length), entity };
}

function wholeTarget(reference: Reference, context: Context): Target {
  const { options: entities, index: copyIndex } = variableOf(reference, context);
  const layouts = entities.map((entity) => entity.layout());
  const [first] = layouts;

  // The arrays of all the copies that may be meant are laid end to end.
  const all = layouts.length > 1 ? layouts.flatMap((layout) => layout.elements) : first.elements;
  const start = binary("*", copyIndex, constant(first.elements.length));
  const position = sum([start, elementIndex(first.index, reference, context)]);
  const { options: elements, index } = choose(all, position);

  const places = scalarsOf(first.type).map((_, scalar) => ({
    index,
    options: elements.map((slots) => slots[scalar]),
  }));
  return { type: first.type, entity: entities[0], places };
}

function variableOf({ owner, name }: Reference, context: Context): Choice<VariableEntity> {
  if (owner) {
    const { options: copies, index } = copyOf(owner, context);
    return { options: copies.map((copy) => memberVariable(copy, name)), index };
  }
  const entity = context.scope.lookup(name.text);
  if (!entity) throw new UnknownName(name, context.scope.names());
  return only(asVariable(entity, name));
}

function memberVariable(copy: Copy, name: Name): VariableEntity {
  const entity = copy.members.own.get(name.text);
  if (entity) return asVariable(entity, name);
  if (copy.process.states.includes(name.text)) throw notAssignable(name, "state");
  if (name.text === "state" && copy.control) return controlVariable(copy, name);
  return noMember(copy, name);
}

function controlVariable({ process, control }: Copy, { at }: Name): VariableEntity {
  if (control?.kind !== "variable" || asMonitor(process)) {
    const what = process.crowd ? "a process with any number of copies" : "a monitor";
    throw new Problem(at, `the state of ${what} cannot be assigned; it moves by 'a -> b'`);
  }
  const layout = { type: enumType(process.states), elements: [[control.slot]] };
  return { kind: "variable", layout: () => layout, controlOf: process };
}

function asVariable(entity: Entity, name: Name): VariableEntity {
  if (entity.kind === "variable") return entity;
  throw notAssignable(name, entity.kind === "let" ? "'let'" : entity.kind);
}

function notAssignable({ text, at }: Name, what: string): Problem {
  return new Problem(at, `'${text}' is a ${what}, and only a variable can be assigned`);
}

export function channelPlace(
  reference: Reference,
  context: Context,
): { place: Place; type: Type; unordered: boolean } {
  const { text, at } = reference.name;
  const { scope } = context.globals;
  const entity = reference.owner ? undefined : scope.lookup(text);
  if (entity?.kind !== "channel") {
    if (context.scope.lookup(text)) throw new Problem(at, `'${text}' is not a channel`);
    throw new Problem(at, `unknown channel '${text}'${suggestion(text, scope.namesOf("channel"))}`);
  }
  const layout = entity.layout();
  const position = elementIndex(layout.index, reference, context);
  const { options, index } = choose(layout.elements, position);
  return {
    place: { index, options: options.flat() },
    type: layout.type,
    unordered: entity.unordered,
  };
}
