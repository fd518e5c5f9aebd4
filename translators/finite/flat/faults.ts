/** Where an expression violates `in_range`, said by a condition that never does. */
import {
  allOf,
  anyOf,
  binary,
  conditional,
  constant,
  type Expr,
  FALSE,
  not,
  partsOf,
  select,
} from "../../../systems/expression.js";
import { canFaultItself, Intervals } from "../../../systems/intervals.js";
import type { Variable } from "../../../systems/system.js";

export class Faults {
  /** From the types alone, so they hold wherever an expression stands. */
  readonly bounds: Intervals;
  private readonly known: Map<Expr, Expr> = new Map();

  constructor(variables: readonly Variable[]) {
    this.bounds = new Intervals(variables);
  }

  of(expr: Expr): Expr {
    const fault = this.known.get(expr) ?? this.computed(expr);
    this.known.set(expr, fault);
    return fault;
  }

  /** The condition, taken to have this value where it faults. */
  total(condition: Expr, atFault: boolean): Expr {
    const fault = this.of(condition);
    return atFault ? anyOf([fault, condition]) : allOf([not(fault), condition]);
  }

  private computed(expr: Expr): Expr {
    switch (expr.kind) {
      case "and":
      case "or":
        return this.inTurn(expr.kind, expr.operands);
      case "if": {
        const [yes, no] = [this.of(expr.yes), this.of(expr.no)];
        const inBranch = isNever(yes) && isNever(no) ? FALSE : conditional(expr.condition, yes, no);
        return anyOf([this.of(expr.condition), inBranch]);
      }
      case "select": {
        const options = expr.options.map((option) => this.of(option));
        const inOption = options.every(isNever) ? FALSE : select(expr.index, options);
        return anyOf([this.of(expr.index), inOption]);
      }
      default:
        return anyOf([...partsOf(expr).map((part) => this.of(part)), this.itself(expr)]);
    }
  }

  private itself(expr: Expr): Expr {
    if (!canFaultItself(expr, this.bounds)) return FALSE;
    if (expr.kind === "binary") return binary("==", expr.right, constant(0));
    if (expr.kind !== "within") throw new Error(`a '${expr.kind}' cannot fault`);
    const { operand, low, high } = expr;
    const inside = [binary("<=", constant(low), operand), binary("<=", operand, constant(high))];
    return not(allOf(inside));
  }

  /** By halves, so that a long list gives no deep condition. */
  private inTurn(kind: "and" | "or", operands: readonly Expr[]): Expr {
    if (operands.every((operand) => isNever(this.of(operand)))) return FALSE;
    if (operands.length === 1) return this.of(operands[0]);

    const first = operands.slice(0, operands.length >> 1);
    const goesOn = kind === "and" ? allOf(first) : not(anyOf(first));
    const later = this.inTurn(kind, operands.slice(first.length));
    return anyOf([this.inTurn(kind, first), isNever(later) ? FALSE : allOf([goesOn, later])]);
  }
}

function isNever(condition: Expr): boolean {
  return condition.kind === "constant" && condition.value === 0;
}
