/**
 * The sorts that an instance may have, by its schema, and how they would lie in its cells. A wrong
 * one does no harm, since each is confirmed on the instance itself.
 */
import type { Cell } from "../../../../logic/finite/theory.js";
import { distinctNames } from "../../../../systems/choices.js";
import { meet } from "../../../../systems/interval-arithmetic.js";
import { Writer } from "../../../../systems/schema/instance/writer.js";
import type { Schema } from "../../../../systems/schema/schema.js";
import type { Variable } from "../../../../systems/system.js";
import { allNumbers, type Interval, type Scalar, sizeOf } from "../../../../systems/types.js";
import { kindsIn, type Use } from "./kinship.js";

export interface Candidate extends Interval {
  readonly name: string;
  readonly uses: readonly Use[];
}

/** An array of the schema in the instance, with the last index fastest. */
export interface Placed {
  readonly indices: readonly Scalar[];
  readonly type: Scalar;
  /** Empty if the instance has no variables of those names. */
  readonly slots: readonly number[];
}

export function placedArrays(
  schema: Schema,
  values: readonly number[],
  variables: readonly Variable[],
): Placed[] {
  const { layout } = new Writer(schema, values);
  const slotsByName = new Map(variables.map(({ name }, slot) => [name, slot]));
  return layout.arrayBlocks.map(({ indices, members }) => {
    const slots = members.flatMap((member) => slotsByName.get(layout.variables[member].name) ?? []);
    const { type } = layout.variables[members[0]];
    return { indices, type, slots: slots.length === members.length ? slots : [] };
  });
}

/** The elements of each are the values that all its uses have. */
export function candidatesIn(schema: Schema, arrays: readonly Placed[]): Candidate[] {
  const distinct = distinctNames();
  return kindsIn(schema).flatMap((kind) => {
    const uses = kind.filter(({ array }) => arrays[array].slots.length > 0);
    const domains = uses.map((use) => partOf(schema.arrays[use.array], use));
    if (!domains.some(({ kind }) => kind === "span" || kind === "range")) return [];

    const { low, high } = uses.map((use): Interval => partOf(arrays[use.array], use)).reduce(meet);
    if (low >= high) return [];
    const name = domains.find((domain) => domain.name)?.name ?? `${low}..${high}`;
    return { name: distinct(name), low, high, uses };
  });
}

function partOf<Part>(array: { indices: readonly Part[]; type: Part }, { dimension }: Use): Part {
  return dimension === undefined ? array.type : array.indices[dimension];
}

export function cellsFor(
  variables: readonly Variable[],
  arrays: readonly Placed[],
  sorts: readonly Candidate[],
): Cell[] {
  const cells = variables.map(({ type }): Cell => ({ size: sizeOf(type), indices: [], holds: [] }));
  sorts.forEach(({ low, high, uses }, sort) => {
    for (const { array, dimension } of uses) {
      const { indices, slots } = arrays[array];
      allNumbers({ kind: "tuple", items: indices }).forEach((at, rank) => {
        const slot = slots[rank];
        const cell = cells[slot];
        if (dimension === undefined) {
          const first = low - variables[slot].type.low;
          cells[slot] = { ...cell, holds: [...cell.holds, { sort, first }] };
        } else if (low <= at[dimension] && at[dimension] <= high) {
          const stride = strideOf(arrays[array], dimension);
          const index = { sort, element: at[dimension] - low, stride };
          cells[slot] = { ...cell, indices: [...cell.indices, index] };
        }
      });
    }
  });
  return cells;
}

function strideOf({ indices, slots }: Placed, dimension: number): number {
  return slots[sizeOf({ kind: "tuple", items: indices.slice(dimension + 1) })] - slots[0];
}
