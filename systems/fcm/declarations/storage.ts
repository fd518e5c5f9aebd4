/** Lays variables and channels out as the flat lists of a `System`. */
import { LIMITS } from "../../../text/limits.js";
import { enforceAt, Problem } from "../../../text/problems.js";
import { variablesFor } from "../../channels/stores.js";
import type { Expr } from "../../expression.js";
import type { Channel, Crowd, Variable } from "../../system.js";
import { type Interval, NAT, scalarsOf, showRank, sizeOf, type Type } from "../../types.js";
import type { Context } from "../context.js";
import { scalarSuffixes } from "../records.js";
import type { Layout } from "../scope.js";
import type { ChannelDeclaration, Declared, Term, VarDeclaration } from "../syntax.js";
import { readConstant, readConstantInside } from "../terms/operands.js";
import { readFiniteType, readType } from "../terms/types.js";

/** The parts of a `System` that declarations add to. */
export interface Storage {
  readonly variables: Variable[];
  readonly channels: Channel[];
  readonly crowds: Crowd[];
  readonly initially: Expr[];
}

/** Appends the scalars of the variable to `into`, with `prefix` before their names. */
export function layVariable(
  declaration: VarDeclaration,
  place: Declared,
  prefix: string,
  context: Context,
  into: Variable[],
): Layout {
  const type = readType(declaration.type, context);
  const scalars = scalarsOf(type);
  const starts = initialValues(declaration, type, context) ?? scalars;
  const { index, names } = elementsOf(place, type, into.length, context);
  const suffixes = scalarSuffixes(type);

  const elements = names.map((element) =>
    scalars.map((scalar, position) => {
      const name = prefix + element + suffixes[position];
      const { low, high } = starts[position];
      return append(into, { name, type: scalar, initial: { low, high } });
    }),
  );
  return { index, type, elements };
}

/** By scalar. Undefined for `= any`, and where the value has an error. */
function initialValues(
  { initial }: VarDeclaration,
  type: Type,
  context: Context,
): Interval[] | undefined {
  if (initial.kind === "any") return undefined;
  const { kind, value } = initial;
  return context.globals.problems.attempt(value.at, () => {
    if (kind === "exactly") {
      return readConstantInside(value, type, context).map((low) => ({ low, high: low }));
    }
    if (type.kind === "tuple" || type.kind === "bool" || type.kind === "enum") {
      throw new Problem(value.at, "only a number can start at '>=' a value");
    }
    const [low] = readConstantInside(value, type, context);
    return [{ low, high: type.high }];
  });
}

export function layChannel(
  declaration: ChannelDeclaration,
  place: Declared,
  context: Context,
  into: Channel[],
): Layout {
  const { type, lossy, unordered } = declaration;
  const message = readFiniteType(type, "a channel", context);
  enforceAt(type.at, LIMITS.messages, sizeOf(message));
  const { index, names } = elementsOf(place, message, into.length, context);
  const capacity = declaration.capacity ? readCapacity(declaration.capacity, context) : undefined;
  const channel = {
    lossy,
    message,
    ...(unordered && { unordered }),
    ...(capacity && { capacity }),
  };
  enforceAt(place.name.at, LIMITS.variables, names.length * variablesFor(channel));
  const elements = names.map((name) => [append(into, { name, ...channel })]);
  return { index, type: message, elements };
}

function readCapacity(term: Term, context: Context): number {
  const [capacity] = readConstant(term, NAT, context);
  if (capacity >= 1) return capacity;
  throw new Problem(term.at, `a capacity is at least 1, and this is ${capacity}`);
}

/** The name of each element, if there is room for them all beside the `used` slots. */
function elementsOf(
  place: Declared,
  type: Type,
  used: number,
  context: Context,
): { index?: Type; names: string[] } {
  const { text, at } = place.name;
  const index = place.index ? readFiniteType(place.index, "an index", context) : undefined;
  const length = index ? sizeOf(index) : 1;
  enforceAt(at, LIMITS.variables, used + length * scalarsOf(type).length);
  if (!index) return { names: [text] };
  return { index, names: Array.from({ length }, (_, rank) => subscripted(text, index, rank)) };
}

export function subscripted(name: string, index: Type, rank: number): string {
  const shown = showRank(index, rank);
  return `${name}[${index.kind === "tuple" && !index.fields ? shown.slice(1, -1) : shown}]`;
}

/** Gives the item's position. */
export function append<T>(list: T[], item: T): number {
  list.push(item);
  return list.length - 1;
}
