/** Lays variables and channels out as the flat lists of a `System`. */
import { LIMITS } from "../../../text/limits.js";
import { enforceAt, Problem } from "../../../text/problems.js";
import type { Expr } from "../../expression.js";
import type { Channel, Crowd, Variable } from "../../system.js";
import { type Interval, scalarsOf, showRank, sizeOf, type Type } from "../../types.js";
import type { Context } from "../context.js";
import type { Layout } from "../scope.js";
import type { ChannelDeclaration, Declared, VarDeclaration } from "../syntax.js";
import { readConstantInside } from "../terms/operands.js";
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

  const elements = names.map((element) =>
    scalars.map((scalar, position) => {
      const name = prefix + element + (scalars.length > 1 ? `.${position + 1}` : "");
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
  { type, lossy }: ChannelDeclaration,
  place: Declared,
  context: Context,
  into: Channel[],
): Layout {
  const message = readFiniteType(type, "a channel", context);
  enforceAt(type.at, LIMITS.messages, sizeOf(message));
  const { index, names } = elementsOf(place, message, into.length, context);
  const elements = names.map((name) => [append(into, { name, lossy, message })]);
  return { index, type: message, elements };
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
  return `${name}[${index.kind === "tuple" ? shown.slice(1, -1) : shown}]`;
}

/** Gives the item's position. */
export function append<T>(list: T[], item: T): number {
  list.push(item);
  return list.length - 1;
}
