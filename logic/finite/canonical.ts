/**
 * Suggests how to rename a state, so that all states of an orbit become one and the same once their
 * bags are sorted. The state is read as a hypergraph on the elements, which is then labelled.
 *
 * A suggestion depends only on the state, and not on the order in its bags. It is canonical unless
 * two 32-bit hashes collide, or the labelling reaches its cap. An orbit may then be listed
 * twice, which does no harm: whoever renames by a permutation stays in the orbit.
 */
import { Hypergraph } from "./canonical/hypergraph.js";
import { Labeller } from "./canonical/labeller.js";
import { readerOf } from "./canonical/reader.js";
import { capacityOf, shapesOf } from "./canonical/shapes.js";
import { integers, type Cells } from "./compiled.js";
import type { FiniteTheory } from "./theory.js";

export interface Suggester {
  /** By sort and element, the new name. Each `suggest` overwrites these. */
  readonly renamings: readonly Int32Array[];
  /** The same, sort after sort. */
  readonly renaming: Int32Array;
  /**
   * The state is at the beginning of `cells`. Gives false if the renaming is the identity. Code is
   * compiled for that array, so it should be the same one each time.
   */
  suggest(cells: Cells): boolean;
}

export function suggesterFor(
  theory: Pick<FiniteTheory, "cells" | "sorts" | "bags">,
  renamed: readonly number[],
): Suggester {
  const { sorts } = theory;
  const bases = basesOf(sorts);
  const renaming = identityOf(sorts);
  const renamings = sorts.map((_, sort) => renaming.subarray(bases[sort], bases[sort + 1]));
  const moving = [...sorts.keys()].filter((sort) => renamed.includes(sort) && sorts[sort].size > 1);
  if (moving.length === 0) return { renamings, renaming, suggest: () => false };

  const shapes = shapesOf(theory, moving);
  const graph = new Hypergraph(renaming.length, capacityOf(shapes));
  const stretches = moving.flatMap((sort) => [bases[sort], bases[sort + 1]]);
  const labeller = new Labeller(graph, Int32Array.from(stretches), renaming);
  let reader: { readonly cells: Cells; readonly read: () => void } | undefined;
  const suggest = (cells: Cells): boolean => {
    if (reader?.cells !== cells) {
      reader = { cells, read: readerOf(theory, shapes, bases, graph, cells) };
    }
    reader.read();
    return labeller.label();
  };
  return { renamings, renaming, suggest };
}

/** By sort, where it begins in a `renaming`, and at last the length of one. */
export function basesOf(sorts: FiniteTheory["sorts"]): number[] {
  const bases = [0];
  for (const [sort, { size }] of sorts.entries()) bases.push(bases[sort] + size);
  return bases;
}

/** The `renaming` that changes nothing. */
export function identityOf(sorts: FiniteTheory["sorts"]): Int32Array {
  const elements = sorts.flatMap(({ size }) => [...Array(size).keys()]);
  const identity = integers(elements.length);
  identity.set(elements);
  return identity;
}
