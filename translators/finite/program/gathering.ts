/**
 * Assignments such as `b := b | e`, by which a loop gathers a condition over its rounds. They give
 * the same in any order, but stop early as a quantifier does, and so may miss a fault.
 */
import type { Designator, Expression } from "../../../systems/program/program.js";
import { hasEffects } from "./effects.js";
import { type Node, nodesIn, type Of } from "./syntax.js";

export interface Gathering {
  readonly statement: Of<"assign">;
  readonly operator: "&" | "|";
  /** The operands beside the target, in their order. They have no effects. */
  readonly others: readonly Expression[];
}

export function asGathering(node: Node): Gathering | undefined {
  if (node.kind !== "assign" || node.value.kind !== "binary") return undefined;
  const { operator } = node.value;
  if (operator !== "&" && operator !== "|") return undefined;
  const operands = operandsOf(node.value, operator);
  const others = operands.filter((operand) => !isSameCell(operand, node.target));
  if (others.length !== operands.length - 1 || hasEffects(others)) return undefined;
  return { statement: node, operator, others };
}

/** Those in the loop's own text, on a cell that it names nowhere else. */
export function gatheringsIn({ body }: Of<"for">): Gathering[] {
  const nodes = nodesIn(body);
  const all = nodes.flatMap((node) => asGathering(node) ?? []);
  return all.filter(({ statement: { target } }) => {
    const own = all.filter(({ statement }) => isSameCell(statement.target, target));
    return nodes.filter((node) => isSameCell(node, target)).length === 2 * own.length;
  });
}

function operandsOf(expression: Expression, operator: Gathering["operator"]): Expression[] {
  if (expression.kind !== "binary" || expression.operator !== operator) return [expression];
  return [expression.left, expression.right].flatMap((side) => operandsOf(side, operator));
}

/** By their text, which has no index. */
function isSameCell(node: Node, { variable, selectors }: Designator): boolean {
  if (node.kind !== "designator" || node.variable !== variable) return false;
  return (
    node.selectors.length === selectors.length &&
    node.selectors.every((selector, depth) => {
      const other = selectors[depth];
      return selector.kind === "field" && other.kind === "field" && selector.field === other.field;
    })
  );
}
