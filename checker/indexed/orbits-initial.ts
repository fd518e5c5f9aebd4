/**
 * Goes through the initial states of an instance, cell by cell, and turns back as soon as the cells
 * so far make some part of the initial formula false.
 *
 * Not every renaming is visited. What an element holds by itself, in the fields that have just its
 * index and no elements for values, is its row. Any state can be renamed so that the rows of each
 * symmetric sort are in ascending order, and only such states are visited.
 */
import { Evaluator, Meaningless } from "../../logic/indexed/evaluate.js";
import type { Formula, Term, TermOf } from "../../logic/indexed/formula.js";
import type { IndexedFact, Range } from "../../logic/indexed/theory.js";
import { Undecided } from "../cover.js";

interface Cell {
  readonly field: number;
  readonly place: number;
  /** If it is in a row, the fields that come before it there. */
  readonly row?: readonly number[];
}

/** A conjunct of the initial formula. */
interface Demand {
  readonly formula: Formula;
  readonly bindings: readonly number[];
  /** The cell without a value at which its evaluation last stopped. */
  readonly awaits?: Cell;
}

/** One error serves every time, since to make one takes long. */
const NO_VALUE = new Error("the cell has no value yet");

/** NaN is no value. */
class PartialEvaluator extends Evaluator {
  missed: Cell | undefined;

  protected override stored(fact: IndexedFact, field: number, place: number): number {
    if (!Number.isNaN(fact.values[field][place])) return fact.values[field][place];
    this.missed = { field, place };
    throw NO_VALUE;
  }

  /** Undefined if that reads a cell without a value, which is then `missed`. */
  attempt<Result>(evaluate: () => Result): Result | undefined {
    try {
      return evaluate();
    } catch (error) {
      if (error !== NO_VALUE) throw error;
      return undefined;
    }
  }
}

/** Whether some initial state passes the test. Throws `Undecided` if they cannot be listed. */
export function someInitialFact(
  { theory, sizes }: Evaluator,
  isSymmetric: readonly boolean[],
  test: (fact: IndexedFact) => boolean,
): boolean {
  const evaluator = new PartialEvaluator(theory, sizes);
  const values = theory.fields.map(({ position, dimensions }) =>
    new Array<number>(position ? 0 : evaluator.lengthOf(dimensions)).fill(NaN),
  );
  const words = theory.queues.map(({ dimensions }) =>
    Array.from({ length: evaluator.lengthOf(dimensions) }, () => []),
  );
  const fact = { values, words };
  const cells = cellsOf(evaluator, isSymmetric, values);

  // Each entry has the demands that the cells before its own leave open, and the values to try.
  const stack: { readonly demands: readonly Demand[]; readonly untried: number[] }[] = [];
  let demands = stillOpen(evaluator, fact, demandsOf(theory.initial, [], sizes), undefined);
  for (;;) {
    if (demands && stack.length === cells.length) {
      if (test(fact)) return true;
    } else if (demands) {
      stack.push({ demands, untried: valuesFor(evaluator, fact, cells[stack.length], demands) });
    }
    while (stack.at(-1)?.untried.length === 0) {
      stack.pop();
      values[cells[stack.length].field][cells[stack.length].place] = NaN;
    }
    if (stack.length === 0) return false;

    const cell = cells[stack.length - 1];
    const top = stack[stack.length - 1];
    values[cell.field][cell.place] = top.untried.pop() ?? NaN;
    demands = stillOpen(evaluator, fact, top.demands, cell);
  }
}

/** Every cell once: the single ones, then the rows, then the others. */
function cellsOf(
  { theory, sizes }: Evaluator,
  isSymmetric: readonly boolean[],
  values: IndexedFact["values"],
): Cell[] {
  const { fields } = theory;
  const rows = sizes.map((_, sort) =>
    [...fields.keys()].filter((field) => {
      const { dimensions, range } = fields[field];
      const isOwn = dimensions.length === 1 && dimensions[0] === sort;
      return isSymmetric[sort] && isOwn && range.kind !== "index";
    }),
  );
  const inRows = rows.flatMap((row, sort) =>
    Array.from({ length: sizes[sort] }, (_, place) =>
      row.map((field, at) => ({ field, place, row: row.slice(0, at) })),
    ).flat(),
  );
  const others = values.flatMap((array, field) =>
    rows.flat().includes(field) ? [] : array.map((_, place) => ({ field, place })),
  );
  const isSingle = ({ field }: Cell): boolean => fields[field].dimensions.length === 0;
  return [...others.filter(isSingle), ...inRows, ...others.filter((cell) => !isSingle(cell))];
}

function demandsOf(formula: Formula, bindings: number[], sizes: readonly number[]): Demand[] {
  if (formula.kind === "and") {
    return formula.operands.flatMap((operand) => demandsOf(operand, bindings, sizes));
  }
  if (formula.kind !== "forall") return [{ formula, bindings }];

  return Array.from({ length: sizes[formula.variable.sort] }, (_, element) => {
    const inner = bindings.slice();
    inner[formula.variable.id] = element;
    return demandsOf(formula.body, inner, sizes);
  }).flat();
}

function isAwaiting({ awaits }: Demand, cell: Cell | undefined): boolean {
  return awaits?.field === cell?.field && awaits?.place === cell?.place;
}

/**
 * The demands that are undecided now that the cell has a value, or undefined if one is false. One
 * that reads at an outside value is dropped: an earlier one is then false, or will be.
 */
function stillOpen(
  evaluator: PartialEvaluator,
  fact: IndexedFact,
  demands: readonly Demand[],
  cell: Cell | undefined,
): Demand[] | undefined {
  const open: Demand[] = [];
  for (const demand of demands) {
    if (!isAwaiting(demand, cell)) {
      open.push(demand);
      continue;
    }
    const { formula, bindings } = demand;
    try {
      const holds = evaluator.attempt(() => evaluator.holds(formula, fact, bindings.slice()));
      if (holds === false) return undefined;
      if (holds === undefined) open.push({ formula, bindings, awaits: evaluator.missed });
    } catch (error) {
      // To drop a demand only adds to the states that must be listed.
      if (!(error instanceof Meaningless)) throw error;
    }
  }
  return open;
}

function valuesFor(
  evaluator: PartialEvaluator,
  fact: IndexedFact,
  cell: Cell,
  demands: readonly Demand[],
): number[] {
  const { field, place, row } = cell;
  const range = demands
    .filter((demand) => isAwaiting(demand, cell))
    .reduce(
      (wider, demand) => narrowed(evaluator, fact, cell, demand, wider),
      evaluator.theory.fields[field].range,
    );
  const isOneReal = range.kind === "real" && range.low >= range.high;
  const values = evaluator.valuesOf(isOneReal ? { ...range, kind: "integer" } : range);
  if (!values) throw new Undecided("there are too many initial states to list");

  const isTied =
    place > 0 && row?.every((left) => fact.values[left][place] === fact.values[left][place - 1]);
  return isTied ? values.filter((value) => value >= fact.values[field][place - 1]) : values;
}

function asSum(term: Term): TermOf<"sum"> {
  return term.kind === "sum" ? term : { kind: "sum", parts: [[1, term]], constant: 0 };
}

/** The range, within the bound that the demand sets if it compares the cell with known numbers. */
function narrowed(
  evaluator: PartialEvaluator,
  fact: IndexedFact,
  cell: Cell,
  { formula, bindings }: Demand,
  range: Range,
): Range {
  if (formula.kind !== "compare" || !("low" in range)) return range;
  const { term, relation } = formula;
  const { parts, constant } = asSum(term);
  const valueOf = (part: Term): number | undefined =>
    evaluator.attempt(() => evaluator.valueOf(part, fact, bindings.slice()));

  const unknown = parts.filter(([, part]) => valueOf(part) === undefined);
  if (unknown.length !== 1) return range;
  const [[weight, part]] = unknown;
  // The demand awaits the cell, so this part does. If its indices are known, it is the cell.
  const isTheCell = part.kind === "read" && part.at.every((index) => valueOf(index) !== undefined);
  if (!isTheCell || part.field !== cell.field || weight === 0) return range;

  const others = parts.filter((other) => other !== unknown[0]);
  const root = 0 - (valueOf({ kind: "sum", parts: others, constant }) ?? NaN) / weight;
  return {
    kind: range.kind,
    low: relation === "==" || weight < 0 ? Math.max(range.low, Math.floor(root)) : range.low,
    high: relation === "==" || weight > 0 ? Math.min(range.high, Math.ceil(root)) : range.high,
  };
}
