/** Moves what an initial condition says of single variables into their own `initial`. */
import { allOf, type Expr } from "../../expression.js";
import { meet } from "../../interval-arithmetic.js";
import type { System, Variable } from "../../system.js";
import { type Interval, isEmpty } from "../../types.js";

interface Bound extends Interval {
  readonly slot: number;
}

export function withInitialValues(
  declared: readonly Variable[],
  condition: Expr,
): Pick<System, "variables" | "initially"> {
  const variables = [...declared];
  const rest = conjunctsOf(condition).filter((conjunct) => {
    const bound = boundOf(conjunct);
    if (!bound) return true;
    const initial = meet(variables[bound.slot].initial, bound);
    // A contradiction stays in the condition, since an `initial` always has a value.
    if (!isEmpty(initial)) variables[bound.slot] = { ...variables[bound.slot], initial };
    return isEmpty(initial);
  });
  return { variables, initially: allOf(rest) };
}

function conjunctsOf(condition: Expr): Expr[] {
  return condition.kind === "and" ? condition.operands.flatMap(conjunctsOf) : [condition];
}

function boundOf(condition: Expr): Bound | undefined {
  const holds = condition.kind !== "not";
  const atom = condition.kind === "not" ? condition.operand : condition;
  if (atom.kind === "variable") return { slot: atom.slot, low: Number(holds), high: Number(holds) };
  if (atom.kind !== "binary") return undefined;

  const isLeft = atom.left.kind === "variable";
  const [subject, other] = isLeft ? [atom.left, atom.right] : [atom.right, atom.left];
  if (subject.kind !== "variable" || other.kind !== "constant") return undefined;
  const { slot } = subject;
  const { value } = other;
  if (atom.operator === "==") return holds ? { slot, low: value, high: value } : undefined;
  if (atom.operator !== "<=") return undefined;

  const gap = holds ? 0 : 1;
  const isUpper = isLeft === holds;
  return { slot, low: isUpper ? -Infinity : value + gap, high: isUpper ? value - gap : Infinity };
}
