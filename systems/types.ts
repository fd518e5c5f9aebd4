import { decimalOf, millionthsOf } from "./reals.js";

/** The integers from `low` to `high`, with both. */
export interface Interval {
  readonly low: number;
  readonly high: number;
}

export function isEmpty({ low, high }: Interval): boolean {
  return low > high;
}

export function contains({ low, high }: Interval, value: number): boolean {
  return low <= value && value <= high;
}

/**
 * The type of one variable. Every value is an integer: false and true are 0 and 1, and names count
 * from 0. The `high` of `nat` is Infinity, and `int` and `real` have no bounds. A `real` is kept as
 * a number of millionths.
 */
export interface Scalar extends Interval {
  readonly kind: "bool" | "range" | "enum" | "nat" | "int" | "real";
  /** The values of an `enum`. */
  readonly names?: readonly string[];
  /**
   * Set for a cell of a program. Its `low` is then one below the least real value, and stands for
   * "undefined": that is -1 for a `bool` or an `enum`.
   */
  readonly mayBeUndefined?: boolean;
}

/** A record is a tuple whose items have names. */
export interface Tuple<Item> {
  readonly kind: "tuple";
  readonly items: readonly Item[];
  readonly fields?: readonly string[];
}

export type Type = Scalar | Tuple<Type>;

/** A value in the system's own words. A tuple is a list, and a record an object. */
export type Value = boolean | number | string | readonly Value[] | RecordValue;

interface RecordValue {
  readonly [field: string]: Value;
}

export function isList(value: unknown): value is readonly Value[] {
  return Array.isArray(value);
}

/** The same tuple or record, with each item changed. */
export function mapItems<From, To>(
  { items, fields }: Tuple<From>,
  change: (item: From, position: number) => To,
): Tuple<To> {
  return { kind: "tuple", items: items.map(change), ...(fields && { fields }) };
}

/** `(a, b)`, or `{ x: a, y: b }`. */
export function showItems(items: readonly string[], fields?: readonly string[]): string {
  if (!fields) return `(${items.join(", ")})`;
  return `{ ${items.map((item, position) => `${fields[position]}: ${item}`).join(", ")} }`;
}

/** How a cell of a program is shown while it has no value. It is a keyword there. */
export const UNDEFINED = "undefined";

export const BOOL: Scalar = { kind: "bool", low: 0, high: 1 };
export const NAT: Scalar = { kind: "nat", low: 0, high: Infinity };
export const INT: Scalar = { kind: "int", low: -Infinity, high: Infinity };
export const REAL: Scalar = { kind: "real", low: -Infinity, high: Infinity };
/** The integer that stands for the `real` 1.0. */
export const REAL_UNIT = 1_000_000;

export function isInfinite({ kind }: Pick<Scalar, "kind">): boolean {
  return kind === "nat" || kind === "int" || kind === "real";
}

export function rangeType(low: number, high: number): Scalar {
  return { kind: "range", low, high };
}

export function enumType(names: readonly string[]): Scalar {
  return { kind: "enum", low: 0, high: names.length - 1, names };
}

export function scalarsOf(type: Type): Scalar[] {
  return type.kind === "tuple" ? type.items.flatMap(scalarsOf) : [type];
}

/** Exact up to 2^53, and so for any type that a limit allows to be written out. */
export function sizeOf(type: Type): number {
  return scalarsOf(type).reduce((size, { low, high }) => size * (high - low + 1), 1);
}

/** The values of a finite type are ranked from 0, with the last scalar varying fastest. */
export function rankOf(type: Type, numbers: readonly number[]): number {
  return scalarsOf(type).reduce(
    (rank, { low, high }, index) => rank * (high - low + 1) + (numbers[index] - low),
    0,
  );
}

export function numbersAt(type: Type, rank: number): number[] {
  const scalars = scalarsOf(type);
  const numbers: number[] = [];
  let rest = rank;
  for (let index = scalars.length - 1; index >= 0; index--) {
    const size = sizeOf(scalars[index]);
    numbers[index] = scalars[index].low + (rest % size);
    rest = Math.floor(rest / size);
  }
  return numbers;
}

/** The scalars of every value of a finite type, by rank. */
export function allNumbers(type: Type): number[][] {
  return Array.from({ length: sizeOf(type) }, (_, rank) => numbersAt(type, rank));
}

export function valueOf(type: Type, numbers: readonly number[]): Value {
  let next = 0;
  const build = (part: Type): Value => {
    if (part.kind === "tuple") {
      const items = part.items.map(build);
      if (!part.fields) return items;
      return Object.fromEntries(part.fields.map((field, position) => [field, items[position]]));
    }
    const number = numbers[next++];
    if (part.mayBeUndefined && number === part.low) return UNDEFINED;
    if (part.kind === "real") return realValue(number);
    return part.kind === "bool" ? number === 1 : (part.names?.[number] ?? number);
  };
  return build(type);
}

/** Past 2^33 a JavaScript number may miss the sixth decimal, and then the digits are a string. */
function realValue(millionths: number): Value {
  const digits = decimalOf(millionths);
  return String(Number(digits)) === digits ? Number(digits) : digits;
}

export function valueAt(type: Type, rank: number): Value {
  return valueOf(type, numbersAt(type, rank));
}

const WRITTEN_AS = {
  bool: "boolean",
  enum: "string",
  range: "number",
  nat: "number",
  int: "number",
} as const;

/** The inverse of `valueOf`. Undefined if `value` is not of the type. */
export function numbersOf(type: Type, value: unknown): number[] | undefined {
  if (type.kind === "tuple") {
    const items = type.fields ? itemsOfRecord(value, type.fields) : value;
    if (!isList(items) || items.length !== type.items.length) return undefined;
    const parts = type.items.map((item, index) => numbersOf(item, items[index]));
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }
  if (type.kind === "real") {
    if (typeof value !== "number" && typeof value !== "string") return undefined;
    const millionths = millionthsOf(String(value));
    return millionths !== undefined && realValue(millionths) === value ? [millionths] : undefined;
  }
  if (type.mayBeUndefined && value === UNDEFINED) return [type.low];
  if (typeof value !== WRITTEN_AS[type.kind]) return undefined;
  const number = type.names ? type.names.indexOf(value as string) : Number(value);
  if (type.mayBeUndefined && number === type.low) return undefined;
  return Number.isSafeInteger(number) && contains(type, number) ? [number] : undefined;
}

/** Undefined unless the value is an object with just so many fields. */
function itemsOfRecord(value: unknown, fields: readonly string[]): unknown[] | undefined {
  if (typeof value !== "object" || value === null) return undefined;
  const given = new Map<string, unknown>(Object.entries(value));
  return given.size === fields.length ? fields.map((field) => given.get(field)) : undefined;
}

export function showValue(value: Value): string {
  if (typeof value !== "object") return String(value);
  if (isList(value)) return showItems(value.map(showValue));
  return showItems(Object.values(value).map(showValue), Object.keys(value));
}

export function showRank(type: Type, rank: number): string {
  return showValue(valueAt(type, rank));
}

export function showType(type: Type): string {
  if (type.kind === "tuple") return showItems(type.items.map(showType), type.fields);
  if (type.kind === "range") return `${type.low}..${type.high}`;
  return type.names ? `{ ${type.names.join(", ")} }` : type.kind;
}
