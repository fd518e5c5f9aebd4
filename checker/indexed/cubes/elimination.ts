/**
 * Fourier-Motzkin elimination in exact integers, with each bound on integers rounded inward. Only a
 * contradiction is relied on. The point that it gives otherwise guides the search.
 */
import { Undecided } from "../../cover.js";
import type { Case } from "./case.js";
import {
  type Bound,
  boundOf,
  combined,
  formOf,
  isAsTight,
  isExact,
  isTrue,
  type Sum,
} from "./linear.js";

const MOST_BOUNDS = 5000;
/** A point is in floating point, so it is judged with this much room for rounding. */
const ROUNDING = 1e-9;

/** A bit for each of the decisions that something follows from. */
export type Blame = bigint;

export interface Row {
  readonly bound: Bound;
  readonly blame: Blame;
}

/** By cell. One that is missing has the value in its range that is nearest to 0. */
export type Point = Map<number, number>;

export function eliminate(known: Case, given: readonly Row[]): Blame | Point {
  const rows = new Map<string, Row>();
  const keep = (row: Row): void => {
    const form = formOf(row.bound);
    const rival = rows.get(form);
    if (!rival || !isAsTight(rival.bound, row.bound)) rows.set(form, row);
  };
  given.forEach(keep);
  for (const cell of new Set(given.flatMap(({ bound }) => bound.cells))) {
    for (const bound of rangeBounds(known, cell)) keep({ bound, blame: 0n });
  }

  const stages: [cell: number, rows: Row[]][] = [];
  while (rows.size > 0) {
    const cell = cheapestCell(rows.values());
    const rising: Row[] = [];
    const falling: Row[] = [];
    for (const [form, row] of rows) {
      const weight = weightOf(cell, row.bound);
      if (weight === 0) continue;
      (weight > 0 ? rising : falling).push(row);
      rows.delete(form);
    }
    if (rows.size + rising.length * falling.length > MOST_BOUNDS) {
      throw new Undecided("a case has too many inequalities");
    }

    for (const up of rising) {
      for (const down of falling) {
        const bound = cancelling(known, cell, up.bound, down.bound);
        if (bound && bound.cells.length > 0) keep({ bound, blame: up.blame | down.blame });
        else if (bound && !isTrue(bound)) return up.blame | down.blame;
      }
    }
    stages.push([cell, [...rising, ...falling]]);
  }

  const point: Point = new Map();
  for (const [cell, stage] of stages.reverse()) point.set(cell, between(known, point, cell, stage));
  return point;
}

export function holdsAt(known: Case, point: Point, bound: Bound): boolean {
  return valueAt(known, point, bound) <= (bound.strict ? -ROUNDING : ROUNDING);
}

function limitsOf(known: Case, cell: number): { low: number; high: number } {
  const range = known.rangeOf(cell);
  return range.kind === "integer" ? range : { low: -Infinity, high: Infinity };
}

function rangeBounds(known: Case, cell: number): Bound[] {
  const { low, high } = limitsOf(known, cell);
  const atLeast = { cells: [cell], weights: [-1], constant: low, strict: false };
  const atMost = { cells: [cell], weights: [1], constant: 0 - high, strict: false };
  return [atLeast, atMost].filter(isExact);
}

function weightOf(cell: number, { cells, weights }: Sum): number {
  const place = cells.indexOf(cell);
  return place < 0 ? 0 : weights[place];
}

/** A cell whose weights are all 1 or -1 goes first, since that loses nothing about integers. */
function cheapestCell(rows: Iterable<Row>): number {
  const uses = new Map<number, { rising: number; falling: number; penalty: number }>();
  for (const { bound } of rows) {
    bound.cells.forEach((cell, place) => {
      let use = uses.get(cell);
      if (!use) uses.set(cell, (use = { rising: 0, falling: 0, penalty: 0 }));
      if (bound.weights[place] > 0) use.rising++;
      else use.falling++;
      if (Math.abs(bound.weights[place]) > 1) use.penalty = MOST_BOUNDS;
    });
  }

  let cheapest = -1;
  let leastCost = Infinity;
  for (const [cell, { rising, falling, penalty }] of uses) {
    const cost = rising * falling + penalty;
    if (cost >= leastCost) continue;
    cheapest = cell;
    leastCost = cost;
  }
  return cheapest;
}

/** Undefined if a number passes 2^53. To leave the sum out only loses a constraint. */
function cancelling(known: Case, cell: number, up: Bound, down: Bound): Bound | undefined {
  const sum = combined(-weightOf(cell, down), up, weightOf(cell, up), down);
  return isExact(sum) ? boundOf(known, sum, up.strict || down.strict) : undefined;
}

function valueAt(known: Case, point: Point, { cells, weights, constant }: Sum): number {
  let total = constant;
  for (let i = 0; i < cells.length; i++) {
    total += weights[i] * (point.get(cells[i]) ?? nearestZero(limitsOf(known, cells[i])));
  }
  return total;
}

function nearestZero({ low, high }: { low: number; high: number }): number {
  return Math.max(low, Math.min(high, 0));
}

/** A value for the cell that meets the rows, whose other cells have theirs. */
function between(known: Case, point: Point, cell: number, rows: readonly Row[]): number {
  point.set(cell, 0);
  let low = -Infinity;
  let high = Infinity;
  for (const { bound } of rows) {
    const weight = weightOf(cell, bound);
    const limit = -valueAt(known, point, bound) / weight;
    if (weight > 0) high = Math.min(high, limit);
    else low = Math.max(low, limit);
  }

  // A whole number off the ends meets the strict bounds too.
  const inside = { low: Math.floor(low) + 1, high: Math.ceil(high) - 1 };
  const whole = { low: Math.ceil(low), high: Math.floor(high) };
  const choices = known.rangeOf(cell).kind === "integer" ? whole : inside;
  return choices.low <= choices.high ? nearestZero(choices) : (low + high) / 2;
}
