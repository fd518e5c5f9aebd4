/** Operations on simple values: exact arithmetic, conversions, and the way to and from cells. */
import type { Term } from "../../../../logic/finite/theory.js";
import { applied, between, meet, plus } from "../../../../systems/interval-arithmetic.js";
import type { SimpleType } from "../../../../systems/program/program.js";
import { countOf, valuesIn } from "../../../../systems/program/types.js";
import { contains, type Interval, isEmpty } from "../../../../systems/types.js";
import { PAST_EXACT } from "../../../../text/limits.js";
import { binary, conditional, sum, within } from "../../terms.js";
import { membersOf } from "../syntax.js";
import type { Unit, Value } from "./unit.js";

const FAULT: Term = within(0, 1, 1);

export function constant(value: number): Value {
  return { term: value, low: value, high: value };
}

export function truth(term: Term): Value {
  return { term, low: 0, high: 1 };
}

export function undefinedIn(type: SimpleType): Value {
  return fromCell(0, type);
}

/** A fault if it is undefined. */
export function defined(value: Value): Value {
  const { term, low, high } = value;
  return value.mayBeUndefined ? { term: within(term, low, high), low, high } : value;
}

/** A fault if it is undefined, or lies outside the bounds. */
export function bounded(value: Value, bounds: Interval): Value {
  if (value.low >= bounds.low && value.high <= bounds.high) return defined(value);
  const common = meet(value, bounds);
  if (!isEmpty(common)) return { ...common, term: within(value.term, common.low, common.high) };
  return { ...bounds, term: within(defined(value).term, bounds.low, bounds.high) };
}

/** The value as a copy into this type leaves it. */
export function copiedTo(unit: Unit, value: Value, type: SimpleType): Value {
  const bounds = valuesIn(type);
  if (!value.mayBeUndefined) return bounded(value, bounds);
  const absent = bounds.low - 1;
  if (value.low === bounds.low) {
    const term = value.high > bounds.high ? within(value.term, absent, bounds.high) : value.term;
    return { ...bounds, term, mayBeUndefined: true };
  }
  const held = unit.repeatable(value.term);
  const checked = bounded({ term: held, low: value.low, high: value.high }, bounds);
  const term = conditional(binary("==", held, value.low - 1), absent, checked.term);
  return { ...bounds, term, mayBeUndefined: true };
}

export function fromCell(cell: Term, type: SimpleType): Value {
  const { low, high } = valuesIn(type);
  const term = added({ term: cell, low: 0, high: countOf(type) }, constant(low - 1));
  return { term, low, high, mayBeUndefined: true };
}

export function toCell(unit: Unit, value: Value, type: SimpleType): Term {
  return added(copiedTo(unit, value, type), constant(1 - valuesIn(type).low));
}

/** Terms whose values are below this may be regrouped, and still be exact. */
const REGROUPED = 2 ** 31;

function isSmall({ low, high }: Interval): boolean {
  return -REGROUPED <= low && high <= REGROUPED;
}

/** Large numbers are added by a subtraction, which no later sum opens. */
export function added(left: Value, right: Value): Term {
  const areConstants = typeof left.term === "number" && typeof right.term === "number";
  if (areConstants || (isSmall(left) && isSmall(right))) return sum([left.term, right.term]);
  return { kind: "-", left: left.term, right: binary("-", 0, right.term) };
}

type Arithmetic = "+" | "-" | "*" | "/" | "%";

/** Both operands are defined, and the left is not evaluated yet. */
export function computed(
  unit: Unit,
  operator: Arithmetic,
  [left, right]: readonly [Value, Value],
  at: number,
): Value {
  const bounds = boundsOf(operator, left, right);
  if (isEmpty(bounds)) {
    // The divisor is 0.
    unit.pinned(left.term);
    unit.pinned(right.term);
    unit.emit({ kind: "fault" });
    return constant(0);
  }
  if (!Number.isSafeInteger(bounds.low) || !Number.isSafeInteger(bounds.high)) {
    unit.refuse(at, `this may be ${PAST_EXACT}`);
  }

  if (operator === "+") return { ...bounds, term: added(left, right) };
  if (operator === "/" || operator === "%") {
    const [dividend, divisor] = unit.before(left.term, () => nonZero(unit, right));
    return { ...bounds, term: binary(operator, dividend, divisor) };
  }
  const areConstants = typeof left.term === "number" && typeof right.term === "number";
  const term: Term =
    areConstants || [left, right, bounds].every(isSmall)
      ? binary(operator, left.term, right.term)
      : { kind: operator, left: left.term, right: right.term };
  return { ...bounds, term };
}

function boundsOf(operator: Arithmetic, left: Interval, right: Interval): Interval {
  if (operator === "+") return plus(left, right);
  if (operator === "-") return plus(left, between(-right.high, -right.low));
  if (operator === "*") return applied("*", left, right);

  const largestDivisor = Math.max(-right.low, right.high);
  if (largestDivisor === 0) return between(1, 0);
  if (operator === "%") {
    const most = largestDivisor - 1;
    return meet(between(-most, most), between(Math.min(left.low, 0), Math.max(left.high, 0)));
  }
  const divisors = [right.low, -1, 1, right.high].filter((by) => by !== 0 && contains(right, by));
  const quotients = divisors.flatMap((by) =>
    [left.low, left.high].map((dividend) => Number(binary("/", dividend, by))),
  );
  return between(Math.min(...quotients), Math.max(...quotients));
}

function nonZero(unit: Unit, divisor: Value): Term {
  if (!contains(divisor, 0)) return divisor.term;
  if (divisor.low === 0) return within(divisor.term, 1, divisor.high);
  const held = unit.repeatable(divisor.term);
  return conditional(binary("==", held, 0), FAULT, held);
}

/** From a member or a union to another. */
export function converted(unit: Unit, value: Value, from: SimpleType, to: SimpleType): Value {
  const firsts = new Map(membersOf(to).map(({ member, first }) => [member, first]));
  // Each stretch of values is moved alike, or else is a fault.
  const stretches: { low: number; high: number; shift?: number }[] = [];
  if (value.mayBeUndefined) stretches.push({ low: -1, high: -1, shift: 0 });
  for (const { member, first } of membersOf(from)) {
    const target = firsts.get(member);
    const shift = target === undefined ? undefined : target - first;
    const high = first + countOf(member) - 1;
    const last = stretches.at(-1);
    if (last && last.shift === shift) last.high = high;
    else stretches.push({ low: first, high, shift });
  }

  const result = { ...valuesIn(to), mayBeUndefined: value.mayBeUndefined };
  const kept = stretches.filter(({ shift }) => shift !== undefined);
  if (kept.length === 1) {
    const [{ low, high, shift = 0 }] = kept;
    const checked = stretches.length > 1 ? within(value.term, low, high) : value.term;
    return { ...result, term: sum([checked, shift]) };
  }
  const held = unit.repeatable(value.term);
  const moved = (shift?: number): Term => (shift === undefined ? FAULT : sum([held, shift]));
  const term = stretches
    .slice(0, -1)
    .reduceRight<Term>(
      (rest, { high, shift }) => conditional(binary("<=", held, high), moved(shift), rest),
      moved(stretches.at(-1)?.shift),
    );
  return { ...result, term };
}
