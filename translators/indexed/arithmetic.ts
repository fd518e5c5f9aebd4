/** Sums, products, quotients, remainders and choices of values. */
import { isAlways, isSame, not } from "../../logic/indexed/build.js";
import type { Formula, Term } from "../../logic/indexed/formula.js";
import { applyOperator } from "../../systems/expression.js";
import { related } from "./comparisons.js";
import { isReal, numberTerm } from "./numbers.js";
import { nth, same, turn } from "./ring.js";
import {
  choice,
  combine,
  elementValue,
  fixed,
  intervalOf,
  leavesOf,
  type Linear,
  mapLeaves,
  partsOfKind,
  plus,
  scaled,
  settled,
  single,
  sizeValue,
  soleAtom,
  splitAll,
  splitFinite,
  type Value,
} from "./values.js";
import type { Workspace } from "./workspace.js";

/** Beyond this, choices are added up as numbers, since their combinations multiply. */
const MOST_LEAVES = 64;
/** How many quotients are tried in turn: for a number, and for an index. */
const MOST_QUOTIENTS = { number: 64, index: 4 };

export function total(space: Workspace, operands: readonly Value[]): Value {
  const choices = operands.filter(({ kind }) => kind === "choice");
  const leaves = choices.reduce((product, each) => product * leavesOf(each).length, 1);
  const isSmall = choices.length <= 1 || leaves <= MOST_LEAVES;
  const terms = isSmall ? operands : operands.map((each) => asNumber(space, each));
  return terms.reduce((left, right) => combine(space, left, right, plus), fixed(0));
}

function asNumber(space: Workspace, of: Value): Linear {
  if (of.kind === "linear") return of;
  const real = isReal(of);
  const term = numberTerm(space, of, real);
  return single({ kind: real ? "real" : "integer", term, ...intervalOf(space, of) });
}

function isFinite({ parts }: Linear): boolean {
  return parts.every(({ atom }) => atom.kind === "finite");
}

export function product(space: Workspace, left: Linear, right: Linear): Value {
  if (right.parts.length === 0) return scaled(left, right.constant);
  if (left.parts.length === 0) return scaled(right, left.constant);
  const sides = [settled(space, left), settled(space, right)];
  const [factor, other] = isFinite(sides[0]) ? sides : sides.reverse();
  if (!isFinite(factor)) throw space.obstacle("neither side of this product has a small range");
  return mapLeaves(space, splitFinite(space, factor), ({ constant }) => scaled(other, constant));
}

/** Where the divisor is 0 the result means nothing. */
export function divided(
  space: Workspace,
  operator: "/" | "%",
  dividend: Linear,
  divisor: Linear,
): Value {
  const dividends = splitAll(space, dividend);
  return combine(space, dividends, splitFinite(space, divisor), (left, right) => {
    if (right.parts.length === 0 && right.constant === 0) return right;
    if (left.parts.length === 0 && right.parts.length === 0) {
      return fixed(applyOperator(operator, left.constant, right.constant));
    }
    const stepped = operator === "%" ? roundTheRing(space, left, right) : undefined;
    return stepped ?? byQuotients(space, operator, left, right);
  });
}

function roundTheRing(space: Workspace, dividend: Linear, divisor: Linear): Value | undefined {
  const isSize = (sort: number): boolean => {
    const { parts, constant } = settled(space, plus(divisor, sizeValue(sort), -1));
    return parts.length === 0 && constant === 0;
  };
  const atom = partsOfKind(dividend, "index").at(0)?.atom ?? soleAtom(divisor);
  if ((atom?.kind !== "index" && atom?.kind !== "size") || !isSize(atom.sort)) return undefined;

  const { sort } = atom;
  const { parts, constant } = dividend;
  const { least } = space.sorts[sort];
  // A remainder that is the same at every size needs no position.
  if (parts.length === 0 && constant >= 0 && constant < least) return dividend;
  const element = modulo(space, sort, dividend);
  return element && elementValue(sort, element);
}

/** The element whose number is the sum, modulo the size. Undefined if no position says that. */
export function modulo(space: Workspace, sort: number, linear: Linear): Term | undefined {
  const rest = linear.parts.filter(({ atom }) => atom.kind !== "size" || atom.sort !== sort);
  if (rest.length === 0) return nth(space, sort, linear.constant);
  const [{ weight, atom }] = rest;
  if (rest.length > 1 || weight !== 1 || atom.kind !== "index") return undefined;
  return atom.sort === sort ? turn(space, sort, atom.term, linear.constant) : undefined;
}

function byQuotients(
  space: Workspace,
  operator: "/" | "%",
  dividend: Linear,
  divisor: Linear,
): Value {
  const { low } = intervalOf(space, dividend);
  const divisors = intervalOf(space, divisor);
  const hasIndex = partsOfKind(dividend, "index").length > 0;
  const most = MOST_QUOTIENTS[hasIndex ? "index" : "number"];
  const tooMany = (): Error =>
    space.obstacle(`this '${operator}' is no step round a ring, and has too many cases to list`);
  if (divisors.low <= 0 || low === -Infinity) throw tooMany();

  const least = low < 0 ? applyOperator("/", low, divisors.low) : Math.floor(low / divisors.high);
  // Division may have rounded up.
  const first = low > 2 ** 40 ? 0 : least;
  const from = (quotient: number): Value => {
    if (quotient - first >= most) throw tooMany();
    const rest = plus(dividend, divisor, -quotient);
    const result = operator === "%" ? rest : fixed(quotient);
    const fits = related(space, rest, "<", divisor);
    return isAlways(fits) ? result : choice(fits, result, from(quotient + 1));
  };
  return from(first);
}

/** `if i == N then 1 else i + 1`, and its like, are steps round the ring. */
export function chosen(space: Workspace, condition: Formula, yes: Value, no: Value): Value {
  const stepped = wrapping(space, condition, yes, no) ?? wrapping(space, not(condition), no, yes);
  return stepped ?? choice(condition, yes, no);
}

function wrapping(
  space: Workspace,
  condition: Formula,
  atEnd: Value,
  elsewhere: Value,
): Value | undefined {
  const atom = soleAtom(elsewhere);
  if (atom?.kind !== "index" || atom.outside.length > 0) return undefined;
  if (atEnd.kind !== "linear" || elsewhere.kind !== "linear") return undefined;

  const { sort, term } = atom;
  for (const step of [1, -1]) {
    const [end, otherEnd] = step > 0 ? [-1, fixed(0)] : [0, sizeValue(sort, -1)];
    const offset = elsewhere.constant - step;
    const { parts, constant } = plus(atEnd, otherEnd, -1);
    if (parts.length > 0 || constant !== offset) continue;
    if (!isSame(condition, same(space, sort, term, nth(space, sort, end)))) continue;
    return elementValue(sort, turn(space, sort, term, step), offset);
  }
  return undefined;
}
