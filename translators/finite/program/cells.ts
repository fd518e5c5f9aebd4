/** The cells of a program's state, how a renaming moves and changes them, and its bags. */
import type { Bag, Cell } from "../../../logic/finite/theory.js";
import type { DataType, Program } from "../../../systems/program/program.js";
import { BOOLEAN, countOf, valuesIn, widthOf } from "../../../systems/program/types.js";
import { diagnosticAt, InputError } from "../../../text/diagnostic.js";
import { LIMITS, pastLimit } from "../../../text/limits.js";
import type { Source } from "../../../text/source.js";
import type { Symmetry } from "./symmetry/symmetry.js";
import { dataType } from "./syntax.js";

/** The most that a cell of this type holds. `at` is where to refuse a type that is too wide. */
export function largestIn(type: DataType, source: Source, at: number): number {
  if (type.kind === "array") return largestIn(type.element, source, at);
  if (type.kind === "multiset") return Math.max(2, largestIn(type.element, source, at));
  if (type.kind === "record") {
    return type.fields.reduce(
      (most, field) => Math.max(most, largestIn(field.type, source, at)),
      0,
    );
  }
  if (countOf(type) <= LIMITS.cellValues.most) return countOf(type);
  throw new InputError([diagnosticAt(source, at, `this is ${pastLimit(LIMITS.cellValues)}`)]);
}

export interface Layout {
  readonly cells: readonly Cell[];
  readonly bags: readonly Bag[];
  /** Set if some multiset is no bag: where its order may matter. */
  readonly orderMattersAt?: number;
}

/** The last cell says whether a start has been taken. */
export function layoutOf({ globals }: Program, symmetry: Symmetry): Layout {
  const cells: Cell[] = [];
  const bags: Bag[] = [];
  let orderMattersAt: number | undefined;

  const add = (type: DataType, indices: Cell["indices"]): void => {
    if (type.kind === "record") {
      for (const field of type.fields) add(field.type, indices);
    } else if (type.kind === "array") {
      const pieces = symmetry.piecesOf(type.index);
      const { low, high } = valuesIn(type.index);
      const stride = widthOf(type.element);
      for (let value = low; value <= high; value++) {
        const piece = pieces.find(({ first, size }) => first <= value && value < first + size);
        const index = piece && { sort: piece.sort, element: value - piece.first, stride };
        add(type.element, index ? [...indices, index] : indices);
      }
    } else if (type.kind === "multiset") {
      const [start, count] = [cells.length, type.capacity.value];
      for (let place = 0; place < count; place++) {
        add(BOOLEAN, indices);
        add(type.element, indices);
      }
      if (count < 2) return;
      const at = symmetry.orderMattersAt(type);
      if (at === undefined) bags.push({ start, width: 1 + widthOf(type.element), count });
      orderMattersAt ??= at;
    } else {
      const { low } = valuesIn(type);
      const holds = symmetry
        .piecesOf(type)
        .map(({ sort, first }) => ({ sort, first: first - low + 1 }));
      cells.push({ size: countOf(type) + 1, indices, holds });
    }
  };

  for (const { type } of globals) add(dataType(type), []);
  cells.push({ size: 2, indices: [], holds: [] });
  return { cells, bags, orderMattersAt };
}
