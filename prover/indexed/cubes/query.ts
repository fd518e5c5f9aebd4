/** A pattern made ready to be looked for in the samples. */
import type { Bound, Literal, Pattern, Subword } from "./pattern.js";

export interface Query {
  readonly sorts: Pattern["sorts"];
  /** Those that need an image, and how many they are of each sort. */
  readonly elements: readonly number[];
  readonly counts: readonly number[];
  /** By the number of elements that have an image, the atoms that can then first be judged. */
  readonly stages: readonly Stage[];
}

interface Stage {
  readonly literals: Literal[];
  readonly slow: (Bound | Subword)[];
}

/** `uses` has a bit for each element that needs an image. */
export function queryOf({ sorts, atoms }: Pattern, uses: number): Query {
  const elements: number[] = [];
  const counts: number[] = [];
  const stages: Stage[] = [{ literals: [], slow: [] }];
  for (const [element, sort] of sorts.entries()) {
    if (!(uses & (1 << element))) continue;
    elements.push(element);
    counts[sort] = (counts[sort] ?? 0) + 1;
    stages.push({ literals: [], slow: [] });
  }

  for (const atom of atoms) {
    const last = 31 - Math.clz32(atom.uses);
    const { literals, slow } = stages[elements.indexOf(last) + 1];
    if (atom.kind === "literal") literals.push(atom);
    else if (atom.kind !== "presence") slow.push(atom);
  }
  return { sorts, elements, counts, stages };
}

export function wholeQuery(pattern: Pattern): Query {
  return queryOf(pattern, (1 << pattern.sorts.length) - 1);
}

/** The most elements of one sort. */
export function levelOf({ counts }: Query): number {
  return counts.reduce((most, count) => Math.max(most, count), 0);
}
