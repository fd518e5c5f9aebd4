/** Comparisons of values, in the plainest form that the kinds of their parts allow. */
import {
  and,
  compare,
  either,
  equal,
  isSame,
  not,
  or,
  truth,
  value,
} from "../../logic/indexed/build.js";
import {
  ALWAYS,
  type Formula,
  NEVER,
  type Relation,
  type Term,
} from "../../logic/indexed/formula.js";
import { compareCounts } from "./counts.js";
import { isReal, numberTerm } from "./numbers.js";
import { hasRoom, isAhead, isBehind, isNumber, same } from "./ring.js";
import {
  type AtomOf,
  fixed,
  hasOutside,
  intervalOf,
  type Linear,
  partsOfKind,
  plus,
  replaced,
  scaled,
  shifted,
  soleAtom,
  splitOutside,
  type Value,
  type Weighted,
} from "./values.js";
import type { Workspace } from "./workspace.js";

/** With more combinations than this, finite values are added up as numbers. */
const MOST_COMBINATIONS = 1024;

type Weak = "<=" | "==";

export function related(space: Workspace, left: Value, relation: Relation, right: Value): Formula {
  if (left.kind === "choice") {
    space.spendOn(left.condition);
    const yes = related(space, left.yes, relation, right);
    return either(left.condition, yes, related(space, left.no, relation, right));
  }
  if (right.kind === "choice") {
    space.spendOn(right.condition);
    const yes = related(space, left, relation, right.yes);
    return either(right.condition, yes, related(space, left, relation, right.no));
  }
  const plain = relation === "==" ? plainEquality(space, left, right) : undefined;
  if (plain) return plain;

  const difference = plus(left, right, -1);
  if (isReal(difference)) return compare(relation, numberTerm(space, difference, true));
  if (relation === "<") return withZero(space, "<=", shifted(difference, 1));
  return withZero(space, relation, difference);
}

export function between(space: Workspace, low: Value, inner: Value, high: Value): Formula {
  return and([related(space, low, "<=", inner), related(space, inner, "<=", high)]);
}

/** The equalities that a theory has as they are. */
function plainEquality(space: Workspace, left: Linear, right: Linear): Formula | undefined {
  const ours = soleAtom(left);
  const theirs = soleAtom(right);
  const gap = right.constant - left.constant;
  if (ours?.kind === "finite" && right.parts.length === 0) {
    return gap >= 0 && gap < ours.size ? equal(ours.term, value(gap)) : NEVER;
  }
  if (gap !== 0) return undefined;
  if (ours?.kind === "finite" && theirs?.kind === "finite") return equal(ours.term, theirs.term);
  if (ours?.kind !== "index" || theirs?.kind !== "index") return undefined;
  return ours.sort === theirs.sort ? same(space, ours.sort, ours.term, theirs.term) : undefined;
}

/** A finite term has one of these values, of the `size` that it can have. */
function among(term: Term, values: readonly number[], size: number): Formula {
  const is = (number: number): Formula => equal(term, value(number));
  if (values.length === size) return ALWAYS;
  if (2 * values.length <= size) return or(values.map(is));
  const all = Array.from({ length: size }, (_, number) => number);
  return and(all.filter((number) => !values.includes(number)).map((number) => not(is(number))));
}

function withZero(space: Workspace, relation: Weak, linear: Linear): Formula {
  const { low, high } = intervalOf(space, linear);
  if (low > 0) return NEVER;
  if (high < 0) return truth(relation === "<=");
  if (high === 0 && (relation === "<=" || low === 0)) return ALWAYS;
  return exactly(space, relation, linear) ?? compare(relation, numberTerm(space, linear, false));
}

/** Undefined where it takes numbers. */
function exactly(space: Workspace, relation: Weak, linear: Linear): Formula | undefined {
  if (linear.parts.some(({ atom }) => atom.kind === "integer")) return undefined;

  const finite = partsOfKind(linear, "finite");
  if (finite.length > 0) {
    const combinations = finite.reduce((product, { atom }) => product * atom.size, 1);
    if (combinations > MOST_COMBINATIONS) return undefined;
    return byCases(space, relation, linear, finite[0]);
  }
  if (hasOutside(linear)) return related(space, splitOutside(space, linear), relation, fixed(0));

  const first = partsOfKind(linear, "index").at(0);
  if (!first) return compareCounts(space, relation, linear);
  if (first.weight > 0) return ofElements(space, relation, linear);
  if (relation === "==") return ofElements(space, relation, scaled(linear, -1));
  const opposite = ofElements(space, relation, shifted(scaled(linear, -1), 1));
  return opposite && not(opposite);
}

function byCases(
  space: Workspace,
  relation: Weak,
  linear: Linear,
  part: Weighted<AtomOf<"finite">>,
): Formula {
  const { term, size } = part.atom;
  space.spend(size);
  const groups: { readonly values: number[]; readonly rest: Formula }[] = [];
  for (let number = 0; number < size; number++) {
    const rest = withZero(space, relation, replaced(linear, part, fixed(number)));
    const group = groups.find((other) => isSame(other.rest, rest));
    if (group) group.values.push(number);
    else groups.push({ values: [number], rest });
  }
  return or(groups.map(({ values, rest }) => and([among(term, values, size), rest])));
}

/** For an element and a constant, alone or less another element or the size. */
function ofElements(space: Workspace, relation: Weak, linear: Linear): Formula | undefined {
  const [own] = partsOfKind(linear, "index");
  const others = linear.parts.filter((part) => part !== own);
  if (own.weight !== 1 || others.length > 1) return undefined;
  const { sort, term } = own.atom;
  const { constant } = linear;

  if (others.length === 0) {
    if (relation === "==") return isNumber(space, sort, term, 0 - constant);
    return not(hasRoom(space, sort, term, "below", 1 - constant));
  }
  const [{ weight, atom }] = others;
  if (weight !== -1 || (atom.kind !== "size" && atom.kind !== "index")) return undefined;
  if (atom.sort !== sort) return undefined;
  if (atom.kind === "index") {
    return (relation === "==" ? isAhead : isBehind)(space, sort, term, constant, atom.term);
  }
  if (relation === "==") return isNumber(space, sort, term, -constant);
  return hasRoom(space, sort, term, "above", constant - 1);
}
