/** The value that a name, `a[i]` or `P.x` has where it is used. */
import { Problem } from "../../../text/problems.js";
import { binary, constant, type Expr, select } from "../../expression.js";
import { enumType } from "../../types.js";
import { type Context, lookup } from "../context.js";
import { partAt } from "../records.js";
import {
  asMonitor,
  type Copy,
  type Entity,
  type LetEntity,
  UnknownName,
  type VariableEntity,
} from "../scope.js";
import type { Indexed, Reference } from "../syntax.js";
import { boolean, exprsOf, fits, type Shape, type Typed, typedAs } from "../typed.js";
import {
  choose,
  copyOf,
  elementIndex,
  noMember,
  requireState,
  slotExpr,
  unindexed,
  withFields,
} from "./access.js";

export function readReference(reference: Reference, context: Context, hint?: Shape): Typed {
  if (!reference.owner) return readWhole(reference, context, hint);
  const { whole, fields } = withFields(reference, context);
  const value = readWhole(whole, context);
  return partAt(value, value, fields).part;
}

function readWhole(reference: Reference, context: Context, hint?: Shape): Typed {
  if (reference.owner) return readOwned(reference.owner, reference, context);
  const counted = context.counted && readMember(context.counted, reference, context);
  if (counted) return counted;

  // A name of the expected enumeration wins over a declared one that would not fit there.
  const literal = expectedLiteral(reference, hint);
  const entity = lookup(reference.name.text, context);
  if (!entity) return literal ?? readUndeclared(reference, context, hint);
  if (literal && (entity.kind === "process" || entity.kind === "channel")) return literal;
  const value = readEntity(entity, reference, context);
  return literal && !fits(value, literal) ? literal : value;
}

function expectedLiteral({ name, index }: Indexed, hint?: Shape): Typed | undefined {
  if (index || hint?.kind !== "enum" || !hint.names?.includes(name.text)) return undefined;
  return enumValue(hint.names, name.text);
}

function enumValue(names: readonly string[], name: string): Typed {
  return { kind: "enum", names, expr: constant(names.indexOf(name)) };
}

/** A name that no scope holds: a state of this process, a name in an enumeration, or `deadlock`. */
function readUndeclared(reference: Indexed, context: Context, hint?: Shape): Typed {
  const { text, at } = reference.name;
  const { self, scope, globals } = context;
  const enumerations = globals.enumerations.get(text) ?? [];
  if (self && (hint?.kind === "bool" || enumerations.length === 0)) {
    const own = readMember(self, reference, context);
    if (own) return own;
  }

  if (enumerations.length > 1 && !hint) {
    throw new Problem(
      at,
      `'${text}' belongs to several types, and nothing here tells which is meant`,
    );
  }
  if (enumerations.length > 0) return unindexed(reference, enumValue(enumerations[0], text));

  if (text === "deadlock") {
    if (context.position === "never") return unindexed(reference, boolean({ kind: "deadlock" }));
    throw new Problem(at, "'deadlock' can stand only in a 'never'");
  }
  const hinted = hint?.kind === "enum" ? (hint.names ?? []) : [];
  const known = [...hinted, ...scope.names(), ...globals.enumerations.keys()];
  throw new UnknownName(reference.name, [...known, "deadlock", "true", "false"]);
}

function readOwned(owner: Indexed, member: Indexed, context: Context): Typed {
  const { options: copies, index } = copyOf(owner, context);
  const values = copies.map(
    (copy) => readMember(copy, member, context) ?? noMember(copy, member.name),
  );
  return selectTyped(index, values);
}

/** A variable, a `let` or a state of the copy. Undefined if it has none of that name. */
function readMember(copy: Copy, reference: Indexed, context: Context): Typed | undefined {
  const { process, control, members } = copy;
  const { text } = reference.name;
  const entity = members.own.get(text);
  if (entity) return readEntity(entity, reference, { ...context, self: copy });

  const state = process.states.indexOf(text);
  if (!control || (state < 0 && text !== "state")) return undefined;
  requireState(reference.name, context, asMonitor(process));
  const current = control.kind === "variable" ? slotExpr(control.slot, context) : control;
  if (state < 0) return unindexed(reference, typedAs(enumType(process.states), [current]));
  return unindexed(reference, boolean(binary("==", current, constant(state))));
}

function readEntity(entity: Entity, reference: Indexed, context: Context): Typed {
  const { text, at } = reference.name;
  switch (entity.kind) {
    case "constant":
      return unindexed(reference, entity.value());
    case "parameter":
      requireState(reference.name, context);
      return unindexed(reference, entity.value());
    case "let":
      return unindexed(reference, expand(entity, context));
    case "variable":
      return readVariable(entity, reference, context);
    case "channel":
      throw new Problem(
        at,
        `'${text}' is a channel, not a value; a step receives with '${text} ? value'`,
      );
    case "process":
      throw new Problem(
        at,
        `'${text}' is a process, not a value; name one of its states or variables, as in '${text}.name'`,
      );
  }
}

/** A `let` is read once in each context, and its uses there share the result. */
function expand(entity: LetEntity, context: Context): Typed {
  const { name, term, scope } = entity;
  const { expanded, globals } = context;
  const { strain } = globals.problems;
  const known = expanded.get(entity);
  if (known) {
    strain.reach(known.height);
    return known.value;
  }
  if (expanded.has(entity)) {
    throw new Problem(name.at, `'${name.text}' is defined in terms of itself`);
  }

  expanded.set(entity, undefined);
  try {
    const height = strain.startMeasuring();
    const inside = { ...context, scope, counted: undefined, unreachable: false };
    const value = globals.readTerm(term, inside);
    expanded.set(entity, { value, height: height() });
    return value;
  } catch (error) {
    expanded.delete(entity);
    throw error;
  }
}

function readVariable(entity: VariableEntity, reference: Indexed, context: Context): Typed {
  requireState(reference.name, context, entity.monitor);
  const layout = entity.layout();
  const position = elementIndex(layout.index, reference, context);
  const { options: elements, index } = choose(layout.elements, position);

  const scalarAt = (slot: number): Expr => entity.fields?.[slot] ?? slotExpr(slot, context);
  const values = elements.map((slots) => typedAs(layout.type, slots.map(scalarAt)));
  return selectTyped(index, values);
}

function selectTyped(index: Expr, options: readonly Typed[]): Typed {
  const rows = options.map(exprsOf);
  const scalars = rows[0].map((_, scalar) => {
    const column = rows.map((row) => row[scalar]);
    return select(index, column);
  });
  return typedAs(options[0], scalars);
}
