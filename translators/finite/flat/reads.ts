/** The variables that expressions mention. */
import { type Expr, partsOf } from "../../../systems/expression.js";

export function slotsRead(exprs: readonly Expr[], kind: "variable" | "after"): Set<number> {
  const slots = new Set<number>();
  const seen = new Set(exprs);
  for (const expr of seen) {
    if (expr.kind === kind) slots.add(expr.slot);
    for (const part of partsOf(expr)) seen.add(part);
  }
  return slots;
}
