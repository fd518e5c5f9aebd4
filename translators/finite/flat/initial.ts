/**
 * The initial states, as one step from a state of least values. A variable that may start anywhere
 * is a parameter. Variables that `initially` ties together share one, which picks a row from the
 * list of their solutions.
 */
import { evaluate } from "../../../systems/evaluate.js";
import { allOf, constant, type Expr, FALSE, select, TRUE } from "../../../systems/expression.js";
import { Intervals } from "../../../systems/intervals.js";
import {
  type Assignment,
  fixedPlace,
  type Parameter,
  type Step,
  type System,
  type Variable,
} from "../../../systems/system.js";
import { type Interval, rangeType } from "../../../systems/types.js";
import type { Faults } from "./faults.js";
import { slotsRead } from "./reads.js";

/** For all lists together: about the variables that are looked at, and the values that are kept. */
const MOST_WORK = 400_000;
/** What each list may take, whatever those before it took. */
const LEAST_WORK = 200;

const IDLE: Step = {
  name: "",
  parameters: [],
  guard: TRUE,
  migrations: [],
  receives: [],
  assignments: [],
  sends: [],
  monitors: [],
};

export interface Beginning {
  readonly step: Step;
  /** What a state must satisfy once the step has made it. It never faults. */
  readonly filter: Expr;
}

interface Conjunct {
  readonly condition: Expr;
  /** The variables that it reads, and that have more than one initial value. */
  readonly slots: readonly number[];
}

/** Conjuncts that share no such variable with any other. */
interface Knot {
  readonly conjuncts: readonly Conjunct[];
  readonly slots: readonly number[];
}

export function beginningOf(system: System, faults: Faults): Beginning {
  const { variables } = system;
  const parameters: Parameter[] = [];
  const choice = ({ low, high }: Interval): Expr => {
    if (low === high) return constant(low);
    const type = rangeType(low, high);
    const index = parameters.push({ name: "", type, implicit: true }) - 1;
    return { kind: "parameter", index, range: type };
  };

  const solver = new Solver(variables, faults);
  const values = new Map<number, Expr>();
  const unsolved: Expr[] = [];
  for (const knot of knotsOf(system)) {
    const rows = solver.solutions(knot);
    if (!rows) {
      for (const { condition } of knot.conjuncts) unsolved.push(faults.total(condition, false));
      continue;
    }
    if (rows.length === 0) return { step: { ...IDLE, guard: FALSE }, filter: TRUE };
    const picked = choice({ low: 0, high: rows.length - 1 });
    knot.slots.forEach((slot, column) => {
      const options = rows.map((row) => constant(row[column]));
      values.set(slot, select(picked, options));
    });
  }

  const assignments = variables.flatMap(({ type, initial }, slot): Assignment | [] => {
    const value = values.get(slot) ?? choice(initial);
    const isThere = value.kind === "constant" && value.value === type.low;
    return isThere ? [] : { place: fixedPlace(slot), value };
  });
  return { step: { ...IDLE, parameters, assignments }, filter: allOf(unsolved) };
}

function conjunctsOf(condition: Expr): Expr[] {
  return condition.kind === "and" ? condition.operands.flatMap(conjunctsOf) : [condition];
}

/** Their order is of no account, since a state in which one faults is not initial either. */
function knotsOf({ variables, initially }: System): Knot[] {
  const isFree = (slot: number): boolean =>
    variables[slot].initial.low < variables[slot].initial.high;
  const conjuncts = conjunctsOf(initially).map((condition): Conjunct => {
    return { condition, slots: [...slotsRead([condition], "variable")].filter(isFree) };
  });
  const readers = readersOf(conjuncts);

  const placed = new Set<Conjunct>();
  return conjuncts.flatMap((first) => {
    if (placed.has(first)) return [];
    const members = new Set([first]);
    const slots = new Set(first.slots);
    for (const slot of slots) {
      for (const reader of readers.get(slot) ?? []) {
        if (members.has(reader)) continue;
        members.add(reader);
        for (const other of reader.slots) slots.add(other);
      }
    }
    for (const member of members) placed.add(member);
    return { conjuncts: [...members], slots: [...slots] };
  });
}

function readersOf(conjuncts: readonly Conjunct[]): Map<number, Conjunct[]> {
  const readers = new Map<number, Conjunct[]>();
  for (const conjunct of conjuncts) {
    for (const slot of conjunct.slots) {
      const list = readers.get(slot) ?? [];
      list.push(conjunct);
      readers.set(slot, list);
    }
  }
  return readers;
}

/** Halves the range of each variable in turn, and drops a half in which a conjunct cannot hold. */
class Solver {
  /** Each has for its type the values that are left to it. */
  private readonly narrowed: Variable[];
  private readonly values: number[];
  private work: number = 0;

  constructor(
    private readonly variables: readonly Variable[],
    private readonly faults: Faults,
  ) {
    this.narrowed = variables.map((variable) => narrowedTo(variable, variable.initial));
    this.values = variables.map(({ initial }) => initial.low);
  }

  /** Undefined if they are too many, or too hard to find. */
  solutions({ conjuncts, slots }: Knot): number[][] | undefined {
    const readers = readersOf(conjuncts);
    const whole = allOf(conjuncts.map(({ condition }) => this.faults.total(condition, false)));
    const rows: number[][] = [];
    const allowance = this.work + Math.max(LEAST_WORK, (MOST_WORK - this.work) / 2);

    const extend = (column: number): boolean => {
      if (column === slots.length) {
        this.work += slots.length;
        const state = { values: this.values, queues: [] };
        if (evaluate(whole, { state }) === 1) rows.push(slots.map((slot) => this.values[slot]));
        return true;
      }
      const variable = this.variables[slots[column]];
      const isDone = split(column, variable.initial);
      this.narrowed[slots[column]] = narrowedTo(variable, variable.initial);
      return isDone;
    };
    const split = (column: number, { low, high }: Interval): boolean => {
      const slot = slots[column];
      if (this.work > allowance) return false;
      this.narrowed[slot] = narrowedTo(this.variables[slot], { low, high });
      this.values[slot] = low;
      if (!this.mayHold(readers.get(slot) ?? [])) return true;
      if (low === high) return extend(column + 1);
      const middle = low + Math.floor((high - low) / 2);
      return split(column, { low, high: middle }) && split(column, { low: middle + 1, high });
    };
    return extend(0) ? rows : undefined;
  }

  private mayHold(conjuncts: readonly Conjunct[]): boolean {
    const bounds = new Intervals(this.narrowed);
    return conjuncts.every(({ condition, slots }) => {
      this.work += slots.length;
      return bounds.canBe(condition, true);
    });
  }
}

function narrowedTo(variable: Variable, { low, high }: Interval): Variable {
  return { ...variable, type: rangeType(low, high) };
}
