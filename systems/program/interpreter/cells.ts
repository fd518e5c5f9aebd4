/** Where the values of a running program are kept, and how the parts of one are found. */
import { showIn } from "../system.js";
import type { ArrayType, DataType, MultisetType, RecordType } from "../program.js";
import { BOOLEAN, countOf, offsetOfField, valuesIn, widthOf } from "../types.js";

export type Cell = number | undefined;

/** The cells of one value, which are `widthOf(type)` from `offset` on. */
export interface Location<Type extends DataType = DataType> {
  readonly cells: Cell[];
  readonly offset: number;
  readonly type: Type;
  /** As in `cache[NODE_1].data`. Only a fault asks for it. */
  readonly name: () => string;
}

export function undefinedCells(type: DataType): Cell[] {
  return new Array<Cell>(widthOf(type)).fill(undefined);
}

export function fresh(name: string, type: DataType): Location {
  return { cells: undefinedCells(type), offset: 0, type, name: () => name };
}

export function read({ cells, offset, type }: Location): Cell[] {
  return cells.slice(offset, offset + widthOf(type));
}

export function write({ cells, offset }: Location, value: readonly Cell[]): void {
  value.forEach((cell, index) => (cells[offset + index] = cell));
}

export function undefine(location: Location): void {
  write(location, undefinedCells(location.type));
}

export function leastOf(type: DataType): Cell[] {
  if (type.kind === "multiset") return undefinedCells(type);
  if (type.kind === "record") return type.fields.flatMap((field) => leastOf(field.type));
  if (type.kind !== "array") return [valuesIn(type).low];
  return Array.from({ length: countOf(type.index) }, () => leastOf(type.element)).flat();
}

export function fieldOf(record: Location<RecordType>, field: number): Location {
  const { name, type } = record.type.fields[field];
  return partOf(record, offsetOfField(record.type, field), type, () => `.${name}`);
}

export function elementOf(array: Location<ArrayType>, index: number): Location {
  const { index: indexType, element } = array.type;
  const offset = (index - valuesIn(indexType).low) * widthOf(element);
  return partOf(array, offset, element, () => `[${showIn(indexType, index)}]`);
}

/** The number of a place means nothing to a user, so the element is called by `label`. */
export function elementAt(
  multiset: Location<MultisetType>,
  place: number,
  label: string = "...",
): Location {
  const { element } = multiset.type;
  return partOf(multiset, place * (1 + widthOf(element)) + 1, element, () => `[${label}]`);
}

/** The cell that says whether a place is taken. */
export function markAt(multiset: Location<MultisetType>, place: number): Location {
  return partOf(multiset, place * (1 + widthOf(multiset.type.element)), BOOLEAN, () => "");
}

export function isTaken(multiset: Location<MultisetType>, place: number): boolean {
  return place < multiset.type.capacity.value && read(markAt(multiset, place))[0] === 1;
}

export function placesOf({ type }: Location<MultisetType>): number[] {
  return Array.from({ length: type.capacity.value }, (_, place) => place);
}

export function isOf<Kind extends DataType["kind"]>(
  location: Location,
  kind: Kind,
): location is Location<Extract<DataType, { kind: Kind }>> {
  return location.type.kind === kind;
}

/** One text for all values that differ only in the order of the places in their multisets. */
export function unordered(location: Location): string {
  if (isOf(location, "record")) {
    return location.type.fields.map((_, field) => unordered(fieldOf(location, field))).join();
  }
  if (isOf(location, "array")) {
    const { low } = valuesIn(location.type.index);
    const element = (_: unknown, at: number): string => unordered(elementOf(location, low + at));
    return Array.from({ length: countOf(location.type.index) }, element).join();
  }
  if (isOf(location, "multiset")) {
    const taken = placesOf(location).filter((place) => isTaken(location, place));
    const elements = taken.map((place) => `(${unordered(elementAt(location, place))})`);
    return `{${elements.sort().join()}}`;
  }
  return String(read(location)[0]);
}

function partOf(whole: Location, offset: number, type: DataType, path: () => string): Location {
  const name = (): string => whole.name() + path();
  return { cells: whole.cells, offset: whole.offset + offset, type, name };
}
