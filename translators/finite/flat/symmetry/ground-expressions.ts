/**
 * Expressions as forms, for one choice of a step's parameters. A form is right in the states in
 * which its expression does not fault.
 *
 * A value that may be an element of a sort is a table, with a condition for each number. Then a
 * renaming has only conditions on single cells to change.
 */
import { applyOperator, type Expr, isDivision, partsOf } from "../../../../systems/expression.js";
import type { Variable } from "../../../../systems/system.js";
import { sizeOf } from "../../../../systems/types.js";
import { exact, OutOfRoom } from "../../../../text/limits.js";
import { ALWAYS, type Form, type Forms, NEVER } from "./forms.js";
import { type Inputs, Memo, remembered } from "./memo.js";

/** By value, the condition that an expression has it. None is `NEVER`. */
type Table = ReadonlyMap<number, Form>;
type Row = readonly [value: number, condition: Form];

/** A variable of so few values is a table too, which lets conditions on it cancel. */
const FEW_VALUES = 8;
const MOST_VALUES = 2 ** 12;

export class GroundExpressions {
  private readonly truths: Memo<Form>;
  private readonly tables: Memo<Table>;
  private readonly numbers: Memo<Form>;
  private readonly tabular: Map<Expr, boolean> = new Map();

  /** `holders` are the slots that may hold an element. */
  constructor(
    private readonly forms: Forms,
    private readonly variables: readonly Variable[],
    private readonly holders: ReadonlySet<number>,
    private readonly inputs: Inputs,
  ) {
    this.truths = new Memo(inputs, (condition) => this.truthOf(condition));
    this.tables = new Memo(inputs, (expr) => this.merged(this.rowsOf(expr)));
    this.numbers = new Memo(inputs, (expr) => this.numberOf(expr));
  }

  truth(condition: Expr): Form {
    this.forms.spend(1);
    return this.truths.of(condition);
  }

  table(expr: Expr): Table {
    this.forms.spend(1);
    return this.tables.of(expr);
  }

  number(expr: Expr): Form {
    this.forms.spend(1);
    return this.numbers.of(expr);
  }

  private truthOf(expr: Expr): Form {
    const { forms } = this;
    switch (expr.kind) {
      case "not":
        return forms.not(this.truth(expr.operand));
      case "and":
        return forms.and(this.truthsUntil(NEVER, expr.operands));
      case "or":
        return forms.or(this.truthsUntil(ALWAYS, expr.operands));
      case "deadlock":
        return forms.list("deadlock", []);
      default:
        return isComparison(expr) ? this.comparison(expr) : (this.table(expr).get(1) ?? NEVER);
    }
  }

  private truthsUntil(decisive: Form, conditions: readonly Expr[]): Form[] {
    const truths: Form[] = [];
    for (const condition of conditions) {
      truths.push(this.truth(condition));
      if (truths.at(-1) === decisive) return [decisive];
    }
    return truths;
  }

  private comparison({ operator, left, right }: Expr & { kind: "binary" }): Form {
    const { forms } = this;
    if (!this.isTabular(left) || !this.isTabular(right)) {
      const sides = [this.number(left), this.number(right)];
      return operator === "==" ? forms.bag("==", sides) : forms.list("<=", sides);
    }
    const [ours, theirs] = [this.table(left), this.table(right)];
    const matching = (value: number): Form => {
      if (operator === "==") return theirs.get(value) ?? NEVER;
      return forms.or([...theirs].flatMap(([other, when]) => (value <= other ? when : [])));
    };
    forms.spend(operator === "==" ? ours.size : ours.size * theirs.size);
    return forms.or(Array.from(ours, ([value, when]) => forms.and([when, matching(value)])));
  }

  private rowsOf(expr: Expr): Row[] {
    switch (expr.kind) {
      case "constant":
        return [[expr.value, ALWAYS]];
      case "parameter":
        return [[this.inputs.values[expr.index], ALWAYS]];
      case "variable":
      case "after":
        return this.valuesOf(expr.slot, expr.kind === "after");
      case "within":
        return [...this.table(expr.operand)];
      case "if":
      case "select":
        return this.branchesOf(expr).flatMap(([when, branch]) => this.under(when, branch));
      case "sum":
        return expr.operands.reduce<Row[]>(
          (rows, operand) => [...this.merged(this.paired(rows, operand, (a, b) => exact(a + b)))],
          [[0, ALWAYS]],
        );
      default:
        return expr.kind === "binary" && !isComparison(expr)
          ? this.arithmetic(expr)
          : this.bothTruths(expr);
    }
  }

  private valuesOf(slot: number, isAfter: boolean): Row[] {
    const { type } = this.variables[slot];
    if (sizeOf(type) > MOST_VALUES) throw new OutOfRoom("an index has too many values");
    return Array.from({ length: sizeOf(type) }, (_, number) => [
      type.low + number,
      this.forms.among({ slot, isAfter }, 1n << BigInt(number)),
    ]);
  }

  private bothTruths(condition: Expr): Row[] {
    const truth = this.truth(condition);
    return [
      [0, this.forms.not(truth)],
      [1, truth],
    ];
  }

  /** A division by 0 faults, so any value will do for it. */
  private arithmetic({ operator, left, right }: Expr & { kind: "binary" }): Row[] {
    return this.paired([...this.table(left)], right, (a, b) =>
      b === 0 && isDivision(operator) ? 0 : applyOperator(operator, a, b),
    );
  }

  private paired(
    rows: readonly Row[],
    other: Expr,
    apply: (a: number, b: number) => number,
  ): Row[] {
    return rows.flatMap(([a, when]) =>
      this.under(when, other).map(([b, both]): Row => [apply(a, b), both]),
    );
  }

  private under(condition: Form, expr: Expr): Row[] {
    const table = this.table(expr);
    this.forms.spend(table.size);
    return Array.from(table, ([value, when]) => [value, this.forms.and([condition, when])]);
  }

  private merged(rows: readonly Row[]): Table {
    if (rows.length === 1 && rows[0][1] !== NEVER) return new Map(rows);
    const byValue = new Map<number, Form[]>();
    for (const [value, when] of rows) {
      if (when !== NEVER) remembered(byValue, value, () => []).push(when);
    }
    return new Map(Array.from(byValue, ([value, cases]) => [value, this.forms.or(cases)]));
  }

  /** Those that may be taken, each with its condition. */
  private branchesOf(expr: Expr & { kind: "if" | "select" }): (readonly [Form, Expr])[] {
    const [chooser, options] =
      expr.kind === "if" ? [expr.condition, [expr.no, expr.yes]] : [expr.index, expr.options];
    return [...this.table(chooser)].flatMap(([value, when]) =>
      value >= 0 && value < options.length ? [[when, options[value]] as const] : [],
    );
  }

  private numberOf(expr: Expr): Form {
    const { forms } = this;
    if (this.isTabular(expr)) {
      const rows = Array.from(this.table(expr), ([value, when]) => forms.list(`${value}`, [when]));
      return forms.bag("table", rows);
    }
    switch (expr.kind) {
      case "variable":
      case "after":
        return forms.value({ slot: expr.slot, isAfter: expr.kind === "after" });
      case "within":
        return this.number(expr.operand);
      case "if":
      case "select": {
        const branches = this.branchesOf(expr);
        const cases = branches.map(([when, each]) => forms.list("case", [when, this.number(each)]));
        return forms.bag("cases", cases);
      }
      case "sum":
        return forms.bag("sum", this.numbersOf(summandsOf(expr)));
      case "binary":
        return forms.list(expr.operator, this.numbersOf([expr.left, expr.right]));
      default:
        throw new Error(`a '${expr.kind}' is no number`);
    }
  }

  private numbersOf(exprs: readonly Expr[]): Form[] {
    return exprs.map((expr) => this.number(expr));
  }

  /** A table for a sum of several variables would show the order in which they are added. */
  private isTabular(expr: Expr): boolean {
    return remembered(this.tabular, expr, () => {
      if (expr.kind === "variable" || expr.kind === "after") {
        return this.holders.has(expr.slot) || sizeOf(this.variables[expr.slot].type) <= FEW_VALUES;
      }
      if (isComparison(expr) || ["not", "and", "or"].includes(expr.kind)) return true;
      const parts = partsOf(expr);
      if (expr.kind === "if" || expr.kind === "select") {
        return parts.slice(1).every((part) => this.isTabular(part));
      }
      const moving = parts.filter(({ kind }) => kind !== "constant" && kind !== "parameter");
      return moving.length <= 1 && moving.every((part) => this.isTabular(part));
    });
  }
}

function isComparison(expr: Expr): expr is Expr & { kind: "binary"; operator: "==" | "<=" } {
  return expr.kind === "binary" && (expr.operator === "==" || expr.operator === "<=");
}

function summandsOf(expr: Expr): Expr[] {
  return expr.kind === "sum" ? expr.operands.flatMap(summandsOf) : [expr];
}
