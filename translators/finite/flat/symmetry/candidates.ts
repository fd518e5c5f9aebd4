/**
 * The sorts that an instance may have, by its schema, and how they would lie in its cells. A wrong
 * one does no harm, since each is confirmed on the instance itself.
 */
import type { Cell } from "../../../../logic/finite/theory.js";
import { distinctNames } from "../../../../systems/choices.js";
import { meet } from "../../../../systems/interval-arithmetic.js";
import type { Schema } from "../../../../systems/schema/schema.js";
import type { Variable } from "../../../../systems/system.js";
import { allNumbers, type Interval, sizeOf } from "../../../../systems/types.js";
import { kindsIn, type Use } from "./kinship.js";
import type { Storage } from "./storage.js";

interface Candidate extends Interval {
  readonly name: string;
  readonly uses: readonly Use[];
}

/** The elements of each are the values that all its uses have. */
export function candidatesIn(schema: Schema, storage: readonly Storage[]): Candidate[] {
  const distinct = distinctNames();
  return kindsIn(schema).flatMap((kind) => {
    const uses = kind.filter(({ owner }) => storage[owner].grids.length > 0);
    if (!uses.some(({ domain }) => domain.kind === "span" || domain.kind === "range")) return [];

    const types = uses.map(({ owner, position }): Interval => storage[owner].positions[position]);
    const { low, high } = types.reduce(meet);
    if (low >= high) return [];
    const name = uses.find(({ domain }) => domain.name)?.domain.name ?? `${low}..${high}`;
    return { name: distinct(name), low, high, uses };
  });
}

export function cellsFor(
  variables: readonly Variable[],
  storage: readonly Storage[],
  sorts: readonly Candidate[],
): Cell[] {
  const cells = variables.map(({ type }): Cell => ({ size: sizeOf(type), indices: [], holds: [] }));
  sorts.forEach((candidate, sort) => {
    for (const { owner, position } of candidate.uses) {
      mark(cells, storage[owner], position, candidate, sort);
    }
  });
  return cells;
}

/** Says in the cells that the sort's elements are these values of the position. */
function mark(
  cells: Cell[],
  { positions, grids }: Storage,
  position: number,
  { low, high }: Interval,
  sort: number,
): void {
  for (const { dimensions, slots, least } of grids) {
    const items = positions.slice(0, dimensions);
    const stride = slots[sizeOf({ kind: "tuple", items: items.slice(position + 1) })] - slots[0];
    allNumbers({ kind: "tuple", items }).forEach((at, rank) => {
      const cell = cells[slots[rank]];
      if (position === dimensions && least !== undefined) {
        const first = least + low - positions[position].low;
        cells[slots[rank]] = { ...cell, holds: [...cell.holds, { sort, first }] };
      } else if (position < dimensions && low <= at[position] && at[position] <= high) {
        const index = { sort, element: at[position] - low, stride };
        cells[slots[rank]] = { ...cell, indices: [...cell.indices, index] };
      }
    });
  }
}
