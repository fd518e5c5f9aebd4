/** The value of a name, `a[i]` or `P.x`. Names are resolved as in `terms/references.ts`. */
import { Problem } from "../../../text/problems.js";
import type { Term } from "../../schema/schema.js";
import { constant, equal } from "../../schema/terms.js";
import { partAt } from "../records.js";
import type { Indexed, Reference } from "../syntax.js";
import { fits, type Shape } from "../typed.js";
import { copyOf, indicesOf, requireState, requiringCopy, withFields } from "./access.js";
import {
  type Context,
  type Copy,
  type Entity,
  globalScope,
  type LetEntity,
  lookup,
  type VariableEntity,
} from "./context.js";
import { boolean, mapTerms, shapeOf, termsOf, type Value, valueAs } from "./values.js";

export function liftReference(reference: Reference, context: Context, hint?: Shape): Value {
  if (!reference.owner) return liftWhole(reference, context, hint);
  const { whole, fields } = withFields(reference, context);
  const value = liftWhole(whole, context);
  return partAt(value, value, fields).part;
}

function liftWhole(reference: Reference, context: Context, hint?: Shape): Value {
  if (reference.owner) return liftOwned(reference.owner, reference, context);
  const counted = context.counted && liftMember(context.counted, reference, context);
  if (counted) return counted;

  const literal = expectedLiteral(reference, hint);
  const entity = lookup(reference, context);
  if (!entity) return literal ?? liftUndeclared(reference, context, hint);
  if (literal && (entity.kind === "process" || entity.kind === "channel")) return literal;
  const value = liftEntity(entity, reference, context);
  return literal && !fits(value, literal) ? literal : value;
}

function expectedLiteral({ name, index }: Indexed, hint?: Shape): Value | undefined {
  if (index || hint?.kind !== "enum" || !hint.names?.includes(name.text)) return undefined;
  return enumValue(hint.names, name.text);
}

function enumValue(names: readonly string[], name: string): Value {
  return { kind: "enum", names, term: constant(names.indexOf(name)) };
}

/** A name that no scope holds: a state of this process, a name in an enumeration, or `deadlock`. */
function liftUndeclared(reference: Indexed, context: Context, hint?: Shape): Value {
  const { text, at } = reference.name;
  const { self, globals } = context;
  const enumerations = globals.enumerations.get(text) ?? [];
  if (self && (hint?.kind === "bool" || enumerations.length === 0)) {
    const own = liftMember(self, reference, context);
    if (own) return own;
  }
  const isAmbiguous = enumerations.length > 1 && !hint;
  if (enumerations.length > 0 && !isAmbiguous) return enumValue(enumerations[0], text);
  if (text === "deadlock" && !context.constant) return boolean({ kind: "deadlock" });
  throw new Problem(at, `what '${text}' means depends on where it is used`);
}

function liftOwned(owner: Indexed, member: Indexed, context: Context): Value {
  const { text, at } = member.name;
  const copy = copyOf(owner, context);
  const value = liftMember(copy, member, context);
  if (!value) throw new Problem(at, `'${owner.name.text}' has no state or variable '${text}'`);
  if (!owner.index) return value;
  return mapTerms(value, (term) => requiringCopy(copy, term, owner.name.at, context.globals));
}

/** A variable, a `let` or a state of the copy. Undefined if it has none of that name. */
function liftMember(copy: Copy, reference: Indexed, context: Context): Value | undefined {
  const { states, control } = copy.process;
  const { text, at } = reference.name;
  const entity = copy.members.get(text);
  if (entity) return liftEntity(entity, reference, { ...context, self: copy });

  const state = states.indexOf(text);
  if (control === undefined || (state < 0 && text !== "state")) return undefined;
  requireState(reference.name, context);
  const current = elementAt(control, copy.indices, at, context);
  if (state < 0) return { kind: "enum", names: states, term: current };
  return boolean(equal(current, constant(state)));
}

function liftEntity(entity: Entity, reference: Indexed, context: Context): Value {
  const { text, at } = reference.name;
  switch (entity.kind) {
    case "constant":
      return entity.value();
    case "parameter":
      requireState(reference.name, context);
      return entity.value();
    case "let":
      return expand(entity, context);
    case "variable":
      return liftVariable(entity, reference, context);
    case "channel":
    case "process":
      throw new Problem(at, `'${text}' is a ${entity.kind}, not a value`);
  }
}

/**
 * A `let` is lifted once in each context. One outside any process is thus the same for all copies,
 * and may speak only of the copy that takes the step.
 */
function expand(entity: LetEntity, context: Context): Value {
  const { definition, copy } = entity;
  const { expanded, globals, actor } = context;
  const known = expanded.get(entity);
  if (known) return known;

  const scope = copy?.scope ?? globalScope(globals);
  const self = copy || context.self === actor ? context.self : undefined;
  const value = globals.liftTerm(definition.value, { ...context, scope, self, counted: undefined });
  globals.budget.enforce(definition.name.at, termsOf(value));
  expanded.set(entity, value);
  return value;
}

function liftVariable(entity: VariableEntity, reference: Indexed, context: Context): Value {
  requireState(reference.name, context);
  const layout = entity.layout();
  const indices = [...(entity.copy?.indices ?? []), ...indicesOf(layout, reference, context)];
  const terms = layout.arrays.map((array) => elementAt(array, indices, reference.name.at, context));
  return valueAs(shapeOf(layout.type), terms);
}

function elementAt(of: number, indices: readonly Term[], at: number, { primed }: Context): Term {
  return { kind: primed ? "after" : "element", of, indices, at };
}
