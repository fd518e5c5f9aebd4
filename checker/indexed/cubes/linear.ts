/** Linear inequalities over the number cells of a case, with integer weights. */
import type { Case } from "./case.js";

/** The cells are in rising order, and no weight is 0. */
export interface Sum {
  readonly cells: readonly number[];
  readonly weights: readonly number[];
  readonly constant: number;
}

/** The sum is at most 0, or if `strict` is below 0. */
export interface Bound extends Sum {
  readonly strict: boolean;
}

export function constantSum(constant: number): Sum {
  return { cells: [], weights: [], constant };
}

export function cellSum(cell: number): Sum {
  return { cells: [cell], weights: [1], constant: 0 };
}

/** NaN where the result would not be exact. It stays NaN in all that follows. */
function exact(value: number): number {
  return Number.isSafeInteger(value) ? value : NaN;
}

export function isExact({ weights, constant }: Sum): boolean {
  return Number.isSafeInteger(constant) && weights.every(Number.isSafeInteger);
}

/** `a * left + b * right`, which is to be tested with `isExact`. */
export function combined(a: number, left: Sum, b: number, right: Sum): Sum {
  const cells: number[] = [];
  const weights: number[] = [];
  let i = 0;
  let j = 0;
  while (i < left.cells.length || j < right.cells.length) {
    const leftCell = i < left.cells.length ? left.cells[i] : Infinity;
    const rightCell = j < right.cells.length ? right.cells[j] : Infinity;
    const fromLeft = leftCell <= rightCell ? exact(a * left.weights[i++]) : 0;
    const fromRight = rightCell <= leftCell ? exact(b * right.weights[j++]) : 0;
    if (fromLeft + fromRight === 0) continue;
    cells.push(Math.min(leftCell, rightCell));
    weights.push(exact(fromLeft + fromRight));
  }
  return { cells, weights, constant: exact(exact(a * left.constant) + exact(b * right.constant)) };
}

export function negated({ cells, weights, constant }: Sum): Sum {
  return { cells, weights: weights.map((weight) => -weight), constant: 0 - constant };
}

function greatestDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestDivisor(b, a % b);
}

/** The bound in lowest terms. One on integers alone is never strict, and is rounded inward. */
export function boundOf(known: Case, { cells, weights, constant }: Sum, strict: boolean): Bound {
  if (cells.length === 0) return { cells, weights, constant, strict };
  const isIntegral = cells.every((cell) => known.rangeOf(cell).kind === "integer");
  const divisor = weights.reduce(greatestDivisor, isIntegral ? 0 : constant);
  const divided = divisor === 1 ? weights : weights.map((weight) => weight / divisor);
  if (!isIntegral) return { cells, weights: divided, constant: constant / divisor, strict };

  const closed = strict ? constant + 1 : constant;
  const remainder = closed % divisor;
  const roundedUp = (closed - remainder) / divisor + (remainder > 0 ? 1 : 0);
  return { cells, weights: divided, constant: roundedUp, strict: false };
}

/** It is the same for two sums that differ only in their constants. */
export function formOf({ cells, weights }: Sum): string {
  let form = "";
  for (let i = 0; i < cells.length; i++) form += `${weights[i]}*${cells[i]} `;
  return form;
}

/** Of two bounds of one form. */
export function isAsTight(bound: Bound, other: Bound): boolean {
  if (bound.constant !== other.constant) return bound.constant > other.constant;
  return bound.strict || !other.strict;
}

/** Of a bound with no cells. */
export function isTrue({ constant, strict }: Bound): boolean {
  return strict ? constant < 0 : constant <= 0;
}
