/**
 * Groups the cells of a state that a renaming, or a reordering of a bag, moves together: all that
 * belongs to one element, to one pair of elements, or to one entry of a bag.
 */
import type { Cell, FiniteTheory } from "../theory.js";

/** The elements of a sort, or without one the entries of a bag. */
interface Axis {
  readonly sort?: number;
  readonly size: number;
}

/** A cell at the beginning of each axis. */
export interface Column {
  readonly address: number;
  /** For each axis, from those of the outermost shape on. */
  readonly strides: readonly number[];
  readonly size: number;
  /** Only the sorts that are renamed. */
  readonly holds: Cell["holds"];
}

/** One group of cells for each point on the axes. Only the last axis may be a bag's. */
export interface Shape {
  readonly axes: readonly Axis[];
  readonly columns: readonly Column[];
  /** The arrays over a sort, and the bags, that lie in an entry. */
  readonly parts: readonly Shape[];
}

export interface Capacity {
  readonly edges: number;
  readonly members: number;
}

interface Step extends Axis {
  readonly stride: number;
  readonly position: number;
  /** Arrays over one sort share it, and bags do not. */
  readonly key: string;
}

interface Placed {
  readonly column: Column;
  /** The axes that no shape has taken yet. */
  readonly steps: readonly Step[];
}

/** Leaves out what no renaming can change. */
export function shapesOf(
  { cells, sorts, bags }: Pick<FiniteTheory, "cells" | "sorts" | "bags">,
  renamed: readonly number[],
): Shape[] {
  const isRenamed = ({ sort }: { sort: number }): boolean => renamed.includes(sort);
  const paths = cells.map(({ indices }) =>
    indices.filter(isRenamed).map(({ sort, element, stride }): Step => {
      return { sort, size: sorts[sort].size, stride, position: element, key: `sort ${sort}` };
    }),
  );
  for (const [bag, { start, width, count }] of [...bags.entries()].reverse()) {
    for (let offset = 0; count > 1 && offset < width * count; offset++) {
      const position = Math.floor(offset / width);
      paths[start + offset].push({ size: count, stride: width, position, key: `bag ${bag}` });
    }
  }

  const placed = cells.flatMap(({ size, holds }, address): Placed[] => {
    if (paths[address].some(({ position }) => position > 0)) return [];
    const steps = paths[address].sort((left, right) => right.stride - left.stride);
    const strides = steps.map(({ stride }) => stride);
    return [{ column: { address, strides, size, holds: holds.filter(isRenamed) }, steps }];
  });
  const { columns, parts } = shapeOf([], placed);
  const single = columns.map((column): Shape => ({ axes: [], columns: [column], parts: [] }));
  return [...single, ...parts].filter((shape) => capacityOf([shape]).members > 0);
}

function shapeOf(axes: readonly Axis[], placed: readonly Placed[]): Shape {
  const columns: Column[] = [];
  const groups = new Map<string, { axes: readonly Axis[]; placed: Placed[] }>();
  for (const { column, steps } of placed) {
    if (steps.length === 0) {
      columns.push(column);
      continue;
    }
    const bag = steps.findIndex(({ sort }) => sort === undefined);
    const taken = bag < 0 ? steps : steps.slice(0, bag + 1);
    const key = taken.map((step) => step.key).join();
    const group = groups.get(key) ?? { axes: taken, placed: [] };
    group.placed.push({ column, steps: steps.slice(taken.length) });
    groups.set(key, group);
  }
  const parts = [...groups.values()].map((group) => shapeOf(group.axes, group.placed));
  return { axes, columns, parts };
}

/** The most that the hypergraph of a state can have. */
export function capacityOf(shapes: readonly Shape[]): Capacity {
  let edges = 0;
  let members = 0;
  for (const { axes, columns, parts } of shapes) {
    const groups = axes.reduce((product, { size }) => product * size, 1);
    const owners = axes.filter(({ sort }) => sort !== undefined).length;
    const pointers = columns.filter(({ holds }) => holds.length > 0).length;
    const inner = capacityOf(parts);
    edges += groups * (1 + inner.edges);
    members += groups * (owners + pointers + inner.members);
  }
  return { edges, members };
}
