/** How far from 0 an expression can be, in whatever order its sums are added up. */
import type { Expr } from "../../../systems/expression.js";
import type { Variable } from "../../../systems/system.js";
import type { Interval } from "../../../systems/types.js";

/** It leaves room for the few additions that a term has beside those of its expression. */
export const LARGEST_NUMBER = 2 ** 51;

export class Magnitudes {
  private readonly known: Map<Expr, number> = new Map();

  constructor(private readonly variables: readonly Variable[]) {}

  of(expr: Expr): number {
    const magnitude = this.known.get(expr) ?? this.computed(expr);
    this.known.set(expr, magnitude);
    return magnitude;
  }

  private computed(expr: Expr): number {
    switch (expr.kind) {
      case "constant":
        return Math.abs(expr.value);
      case "variable":
      case "after":
        return magnitudeOf(this.variables[expr.slot].type);
      case "parameter":
        return magnitudeOf(expr.range);
      case "within":
        return this.of(expr.operand);
      case "sum":
        return expr.operands.reduce((total, operand) => total + this.of(operand), 0);
      case "if":
        return Math.max(this.of(expr.yes), this.of(expr.no));
      case "select":
        return expr.options.reduce((most, option) => Math.max(most, this.of(option)), 0);
      case "binary":
        if (expr.operator === "*") return this.of(expr.left) * this.of(expr.right);
        if (expr.operator === "/") return this.of(expr.left);
        return expr.operator === "%" ? this.of(expr.right) : 1;
      default:
        return 1;
    }
  }
}

export function magnitudeOf({ low, high }: Interval): number {
  return Math.max(-low, high);
}
