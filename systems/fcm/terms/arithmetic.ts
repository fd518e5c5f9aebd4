/** `+`, `-`, `*`, `/` and `%`. Where an unbounded number is involved, the result must be affine. */
import { Inexact, PAST_EXACT } from "../../../text/limits.js";
import { Problem } from "../../../text/problems.js";
import { binary, constant, type Expr, isDivision, sum } from "../../expression.js";
import { isInfinite } from "../../types.js";
import type { Context } from "../context.js";
import type { TermOf } from "../syntax.js";
import { expectShape, type Typed, type TypedScalar } from "../typed.js";
import { readQuantity } from "./operands.js";

export function readNegation(term: TermOf<"negate">, context: Context): Typed {
  const { kind, expr } = readQuantity(term.operand, context);
  return { kind, expr: binary("*", expr, constant(-1)) };
}

export function readSum(term: TermOf<"sum">, context: Context): Typed {
  const operands: TypedScalar[] = [];
  for (const operand of term.operands) operands.push(readQuantity(operand, context));
  operands.forEach((operand, at) => expectShape(term.operands[at].at, operand, operands[0]));
  const kind = kindOf(operands);
  const total = foldedAt(term.at, () => sum(operands.map(({ expr }) => expr)));
  return { kind, expr: context.globals.operations.place(total, term.at) };
}

export function readProduct(term: TermOf<"product">, context: Context): Typed {
  const { operator, operatorAt } = term;
  const left = readQuantity(term.left, context);
  const right = readQuantity(term.right, context);
  requireAffine(term, [left, right]);

  const { operations } = context.globals;
  const expr = foldedAt(operatorAt, () => binary(operator, left.expr, right.expr));
  if (!isDivision(operator)) operations.place(expr, operatorAt);
  else if (!context.unreachable) operations.placeDivisor(expr, right.expr, term.right.at);
  return { kind: kindOf([left, right]), expr };
}

function requireAffine(term: TermOf<"product">, operands: readonly TypedScalar[]): void {
  const { operator, operatorAt } = term;
  if (kindOf(operands) === "real") {
    const isFactor = ({ kind, expr }: TypedScalar): boolean =>
      kind !== "real" && expr.kind === "constant";
    if (operator === "*" && operands.some(isFactor)) return;
    const allowed = "reals can be added, subtracted and multiplied by a constant whole number";
    throw new Problem(operatorAt, `this '${operator}' cannot take a real: ${allowed}`);
  }
  if (operands.filter(isInfinite).length > (operator === "*" ? 1 : 0)) {
    const allowed = "they can be added, subtracted and multiplied by finite ones";
    throw new Problem(operatorAt, `'${operator}' on unbounded numbers is not affine: ${allowed}`);
  }
}

/** Folding constants may leave the exact integers. */
function foldedAt(at: number, build: () => Expr): Expr {
  try {
    return build();
  } catch (error) {
    throw error instanceof Inexact ? new Problem(at, `this is ${PAST_EXACT}`) : error;
  }
}

function kindOf(operands: readonly TypedScalar[]): TypedScalar["kind"] {
  if (operands.some(({ kind }) => kind === "real")) return "real";
  return operands.some(isInfinite) ? "nat" : "range";
}
