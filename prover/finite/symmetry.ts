/** Which sorts a search renames, and the renamings that it must try where their order matters. */
import { basesOf, identityOf } from "../../logic/finite/canonical.js";
import type { FiniteTheory, Test } from "../../logic/finite/theory.js";
import { usageOf } from "./code/usage.js";

/** With more renamings to try on each state, it is better not to rename. */
export const MOST_RENAMINGS = 720;

export interface Symmetry {
  readonly renamed: readonly number[];
  /** Those of them that a rule or one of the goals is `ordered` in. */
  readonly ordered: readonly number[];
  /** Those of them that the code asks about. */
  readonly asked: readonly number[];
}

export const NO_SYMMETRY: Symmetry = { renamed: [], ordered: [], asked: [] };

export function symmetryOf(theory: FiniteTheory, goals: readonly number[]): Symmetry {
  const { sorts, rules, routines } = theory;
  const renamed = [...sorts.keys()].filter((sort) => sorts[sort].size > 1);
  if (renamed.length === 0) return NO_SYMMETRY;

  const tests = goals.flatMap((number): Test[] => {
    const goal = theory.goals[number];
    return goal.kind === "state" ? [goal.test] : [];
  });
  const guarded = [...rules, ...tests];
  const { asked } = usageOf([
    ...guarded.flatMap(({ guard }) => guard),
    ...[...rules, ...routines].flatMap(({ body }) => body),
  ]);
  let symmetry: Symmetry = {
    renamed,
    ordered: renamed.filter((sort) => guarded.some(({ ordered }) => ordered.includes(sort))),
    asked: renamed.filter((sort) => asked.has(sort)),
  };
  for (const sort of symmetry.ordered.toSorted(
    (one, other) => sorts[other].size - sorts[one].size,
  )) {
    if (countRenamings(theory, symmetry.ordered) <= MOST_RENAMINGS) break;
    symmetry = without(symmetry, [sort]);
  }
  return symmetry;
}

/** What to try next, after a goal was met that no real run meets. */
export function weakened(symmetry: Symmetry): Symmetry {
  const { renamed, ordered, asked } = symmetry;
  return without(symmetry, [ordered, asked].find(({ length }) => length > 0) ?? renamed);
}

export function without({ renamed, ordered, asked }: Symmetry, sorts: readonly number[]): Symmetry {
  const isKept = (sort: number): boolean => !sorts.includes(sort);
  return {
    renamed: renamed.filter(isKept),
    ordered: ordered.filter(isKept),
    asked: asked.filter(isKept),
  };
}

export function countRenamings({ sorts }: FiniteTheory, among: readonly number[]): number {
  let count = 1;
  for (const sort of among) for (let size = sorts[sort].size; size > 1; size--) count *= size;
  return count;
}

/** Each as in a `Suggester`. */
export function renamingsOf({ sorts }: FiniteTheory, among: readonly number[]): Int32Array[] {
  const bases = basesOf(sorts);
  let renamings = [identityOf(sorts)];
  for (const sort of among) {
    for (let last = bases[sort] + 1; last < bases[sort + 1]; last++) {
      const swapped = (renaming: Int32Array, other: number): Int32Array =>
        renaming.with(last, renaming[other]).with(other, renaming[last]);
      const others = Array.from({ length: last - bases[sort] + 1 }, (_, back) => last - back);
      renamings = others.flatMap((other) => renamings.map((one) => swapped(one, other)));
    }
  }
  return renamings;
}
