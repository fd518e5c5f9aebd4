/**
 * Linear inequalities over numbered cells, decided by Fourier-Motzkin elimination. Over the
 * integers each one is tightened, which refutes most of what has no solution but not all. Whatever
 * grows too large is dropped, so "no solution" is always right.
 */
import { gcd } from "../../../logic/reachability/linear.js";

/** The weighted sum and the constant is at most 0, or if `strict` below it. `cells` is sorted. */
export interface Linear {
  readonly cells: readonly number[];
  readonly weights: readonly number[];
  readonly constant: number;
  readonly strict: boolean;
  /** Whether the cells are integers. Such an inequality is never strict. */
  readonly integral: boolean;
}

/** A weight for each cell, and a constant. */
export interface Sum {
  readonly weights: ReadonlyMap<number, number>;
  readonly constant: number;
}

const MOST_INEQUALITIES = 400;
/** How far from its only bound a real is put. */
const REAL_STRIDE = 1_000_000;

function reduced({ cells, weights, constant, strict, integral }: Linear): Linear {
  const common = Math.abs(weights.reduce(gcd, integral ? 0 : constant)) || 1;
  const tight = integral
    ? Math.ceil((strict ? constant + 1 : constant) / common)
    : constant / common;
  return {
    cells,
    weights: common === 1 ? weights : weights.map((weight) => weight / common),
    constant: tight + 0,
    strict: strict && !integral,
    integral,
  };
}

export function linearOf({ weights, constant }: Sum, strict: boolean, integral: boolean): Linear {
  const terms = [...weights].filter(([, weight]) => weight !== 0).sort(([a], [b]) => a - b);
  const cells = terms.map(([cell]) => cell);
  return reduced({ cells, weights: terms.map(([, weight]) => weight), constant, strict, integral });
}

export function negation({ cells, weights, constant, strict, integral }: Linear): Linear {
  const opposite = weights.map((weight) => -weight);
  return reduced({ cells, weights: opposite, constant: -constant, strict: !strict, integral });
}

/** For an inequality with no cells. */
export function isTrue({ constant, strict }: Linear): boolean {
  return strict ? constant < 0 : constant <= 0;
}

export function weightOf({ cells, weights }: Linear, cell: number): number {
  const position = cells.indexOf(cell);
  return position < 0 ? 0 : weights[position];
}

/** For two inequalities of one shape. */
export function isAsTight(a: Linear, b: Linear): boolean {
  return a.constant > b.constant || (a.constant === b.constant && (a.strict || !b.strict));
}

/**
 * The sum in which `cell` cancels. It has a positive weight in `above`, and a negative in `below`.
 */
export function resolvent(above: Linear, below: Linear, cell: number): Linear | undefined {
  const timesAbove = -weightOf(below, cell);
  const timesBelow = weightOf(above, cell);
  const cells: number[] = [];
  const weights: number[] = [];
  let ours = 0;
  let theirs = 0;
  while (ours < above.cells.length || theirs < below.cells.length) {
    const next = Math.min(above.cells[ours] ?? Infinity, below.cells[theirs] ?? Infinity);
    let weight = 0;
    if (above.cells[ours] === next) weight += timesAbove * above.weights[ours++];
    if (below.cells[theirs] === next) weight += timesBelow * below.weights[theirs++];
    if (weight === 0) continue;
    cells.push(next);
    weights.push(weight);
  }

  const constant = timesAbove * above.constant + timesBelow * below.constant;
  if (!Number.isSafeInteger(constant) || !weights.every(Number.isSafeInteger)) return undefined;
  const strict = above.strict || below.strict;
  return reduced({ cells, weights, constant, strict, integral: above.integral });
}

/** What follows without the cell. Undefined if there is no solution. */
export function without(inequalities: readonly Linear[], cell: number): Linear[] | undefined {
  const kept: Linear[] = [];
  const above: Linear[] = [];
  const below: Linear[] = [];
  for (const inequality of inequalities) {
    const weight = weightOf(inequality, cell);
    if (weight === 0) kept.push(inequality);
    else (weight > 0 ? above : below).push(inequality);
  }

  for (const upper of above) {
    for (const lower of below) {
      const sum = resolvent(upper, lower, cell);
      if (sum?.cells.length === 0 && !isTrue(sum)) return undefined;
      if (sum && sum.cells.length > 0 && kept.length < MOST_INEQUALITIES) addTightest(kept, sum);
    }
  }
  return kept;
}

export function hasSameShape(a: Linear, b: Linear): boolean {
  if (a.cells.length !== b.cells.length) return false;
  for (let at = 0; at < a.cells.length; at++) {
    if (a.cells[at] !== b.cells[at] || a.weights[at] !== b.weights[at]) return false;
  }
  return true;
}

/** Keeps one inequality of each shape. */
export function addTightest(inequalities: Linear[], added: Linear): void {
  const twin = inequalities.findIndex((other) => hasSameShape(other, added));
  if (twin < 0) inequalities.push(added);
  else if (!isAsTight(inequalities[twin], added)) inequalities[twin] = added;
}

/** The cell, other than `kept`, whose elimination makes the fewest new inequalities. */
function cheapestCell(inequalities: readonly Linear[], kept?: number): number | undefined {
  const seen: number[] = [];
  const above: number[] = [];
  const below: number[] = [];
  for (const { cells, weights } of inequalities) {
    for (let at = 0; at < cells.length; at++) {
      if (cells[at] === kept) continue;
      let position = seen.indexOf(cells[at]);
      if (position < 0) {
        position = seen.push(cells[at]) - 1;
        above.push(0);
        below.push(0);
      }
      (weights[at] > 0 ? above : below)[position]++;
    }
  }

  let best = 0;
  for (let position = 1; position < seen.length; position++) {
    if (above[position] * below[position] < above[best] * below[best]) best = position;
  }
  return seen.at(best);
}

/** What follows for one cell alone, or for none. Undefined if there is no solution. */
function projected(inequalities: readonly Linear[], kept?: number): readonly Linear[] | undefined {
  let rest: readonly Linear[] | undefined = inequalities;
  while (rest) {
    const cell = cheapestCell(rest, kept);
    if (cell === undefined) break;
    rest = without(rest, cell);
  }
  return rest;
}

/** Each inequality must have a cell. */
export function mayHaveSolution(inequalities: readonly Linear[]): boolean {
  return projected(inequalities) !== undefined;
}

/** Small integers for the cells. It may miss a solution, and what it gives may not be one. */
export function smallSolution(inequalities: readonly Linear[]): Map<number, number> | undefined {
  const values = new Map<number, number>();
  let rest = inequalities;
  while (rest.length > 0) {
    const [cell] = rest[0].cells;
    const { integral } = rest[0];
    const bounds = projected(rest, cell);
    const value = bounds && valueWithin(bounds, integral);
    if (value === undefined) return undefined;
    values.set(cell, value);

    const atMost = { cells: [cell], weights: [1], constant: -value, strict: false, integral };
    const atLeast = { ...atMost, weights: [-1], constant: value };
    const substituted = without([...rest, atMost, atLeast], cell);
    if (!substituted) return undefined;
    rest = substituted;
  }
  return values;
}

function valueWithin(bounds: readonly Linear[], integral: boolean): number | undefined {
  let low = -Infinity;
  let high = Infinity;
  for (const { weights, constant, strict } of bounds) {
    const edge = -constant / weights[0];
    if (weights[0] > 0) high = Math.min(high, strict ? Math.ceil(edge) - 1 : Math.floor(edge));
    else low = Math.max(low, strict ? Math.floor(edge) + 1 : Math.ceil(edge));
  }
  if (low > high) return undefined;

  const nearest = Math.max(low, Math.min(0, high));
  if (integral) return nearest;
  // A round number reads better in a trace, and leaves room beside a strict bound.
  const round = Math.sign(nearest) * Math.ceil(Math.abs(nearest) / REAL_STRIDE) * REAL_STRIDE;
  return low <= round && round <= high ? round : Math.round((low + high) / 2);
}
