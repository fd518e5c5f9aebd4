/** Comparisons of counts with small constants, as quantifiers over distinct elements. */
import {
  and,
  equal,
  exists,
  not,
  or,
  rewriteFormula,
  substitution,
  truth,
  variable,
} from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, type Term } from "../../logic/indexed/formula.js";
import {
  type AtomOf,
  type Linear,
  partsOfKind,
  plus,
  replaced,
  scaled,
  settled,
  single,
  sizeValue,
  type Weighted,
} from "./values.js";
import type { Workspace } from "./workspace.js";

const MOST_COUNTED = 5;

type Count = AtomOf<"count">;

/** For a sum of counts and sizes. Undefined if it takes too many elements, or cannot be said. */
export function compareCounts(
  space: Workspace,
  relation: "<=" | "==",
  linear: Linear,
): Formula | undefined {
  const whole = asCounts(space, linear);
  const isNegated = whole.parts.some(({ weight }) => weight < 0);
  const positive = isNegated ? scaled(whole, -1) : whole;
  const counts = partsOfKind(positive, "count");
  const bound = -positive.constant;

  const largest = relation === "<=" && isNegated ? bound : bound + 1;
  const isSmall = ({ weight }: Weighted): boolean => weight > 0 && largest <= MOST_COUNTED * weight;
  if (!counts.every(isSmall)) return undefined;

  const reaches = (total: number): Formula => totalAtLeast(space, counts, total);
  if (relation === "==") return and([reaches(bound), not(reaches(bound + 1))]);
  return isNegated ? reaches(bound) : not(reaches(bound + 1));
}

/** A size less a count is the count of the others, and a size alone is the count of all. */
function asCounts(space: Workspace, linear: Linear): Linear {
  const sizes = partsOfKind(linear, "size");
  for (const part of partsOfKind(linear, "count")) {
    const { sort } = part.atom.variable;
    if (!sizes.some(({ weight, atom }) => atom.sort === sort && weight === -part.weight)) continue;
    const others = single({ ...part.atom, body: not(part.atom.body) });
    return asCounts(space, replaced(linear, part, plus(sizeValue(sort), others, -1)));
  }

  const rest = settled(space, linear);
  const size = partsOfKind(rest, "size").at(0);
  if (!size) return rest;
  const all = single({ kind: "count", variable: space.fresh(size.atom.sort), body: ALWAYS });
  return asCounts(space, replaced(rest, size, all));
}

function totalAtLeast(
  space: Workspace,
  counts: readonly Weighted<Count>[],
  total: number,
): Formula {
  if (total <= 0 || counts.length === 0) return truth(total <= 0);
  const [{ weight, atom }, ...others] = counts;
  const enough = Math.ceil(total / weight);
  if (others.length === 0) return atLeast(space, atom, enough, []);

  const shares = Array.from({ length: enough + 1 }, (_, share) =>
    and([atLeast(space, atom, share, []), totalAtLeast(space, others, total - share * weight)]),
  );
  return or(shares);
}

/** The body holds for so many elements, beside those that are taken. */
function atLeast(space: Workspace, count: Count, number: number, taken: readonly Term[]): Formula {
  if (number === 0) return ALWAYS;
  space.spendOn(count.body);
  const bound = space.fresh(count.variable.sort);
  const element = variable(bound.id);
  const body = rewriteFormula(count.body, substitution(new Map([[count.variable.id, element]])));
  const distinct = taken.map((other) => not(equal(other, element)));
  const more = atLeast(space, count, number - 1, [...taken, element]);
  return exists([bound], and([...distinct, body, more]));
}
