/** What can be told of a part of a program from its text alone. */
import type {
  Call,
  Claim,
  DataType,
  Designator,
  Expression,
  Quantifier,
  Routine,
  Rule,
  SimpleType,
  Statement,
  ValueType,
} from "../../../systems/program/program.js";
import { countOf, isCompound } from "../../../systems/program/types.js";
import { binary } from "../terms.js";

export type Node = Expression | Statement;
export type Of<Kind> = Node & { readonly kind: Kind };
export type Quantified = Of<"for" | "forall" | "exists">;

/** In the order in which they are evaluated. The body of a routine is no part of its call. */
function partsOf(node: Node): readonly Node[] {
  switch (node.kind) {
    case "literal":
    case "constant":
    case "value":
    case "undefined":
      return [];
    case "designator":
      return node.selectors.flatMap((selector) =>
        selector.kind === "index" ? [selector.index] : [],
      );
    case "not":
    case "convert":
    case "is undefined":
    case "member":
      return [node.operand];
    case "binary":
      return [node.left, node.right];
    case "conditional":
      return [node.condition, node.yes, node.no];
    case "forall":
    case "exists":
      return [...limitsOf(node.quantifier), node.body];
    case "count":
    case "remove where":
      return [node.multiset, node.condition];
    case "call":
      return node.arguments;
    default:
      return partsOfStatement(node);
  }
}

function partsOfStatement(node: Exclude<Statement, Of<"call" | "remove where">>): readonly Node[] {
  switch (node.kind) {
    case "assign":
      return [node.value, node.target];
    case "clear":
    case "undefine":
      return [node.target];
    case "if":
      return [node.condition, ...node.yes, ...node.no];
    case "switch":
      return [node.subject, ...node.cases.flatMap(({ body }) => body), ...node.otherwise];
    case "for":
      return [...limitsOf(node.quantifier), ...node.body];
    case "while":
      return [node.condition, ...node.body];
    case "alias":
      return [node.value, ...node.body];
    case "return":
      return node.value ? [node.value] : [];
    case "assert":
    case "assume":
      return node.condition ? [node.condition] : [];
    case "add":
      return [node.value, node.multiset];
    case "remove":
      return [node.multiset];
  }
}

export function isQuantified(node: Node): node is Quantified {
  return node.kind === "for" || node.kind === "forall" || node.kind === "exists";
}

export function limitsOf(quantifier: Quantifier): readonly Expression[] {
  return quantifier.kind === "count" ? [quantifier.from, quantifier.to] : [];
}

/** These nodes, and all that lie in them. */
export function nodesIn(roots: readonly Node[]): Node[] {
  const nodes = [...roots];
  for (let next = 0; next < nodes.length; next++) {
    for (const part of partsOf(nodes[next])) nodes.push(part);
  }
  return nodes;
}

/** All that a rule or a claim evaluates, with its prelude. */
export function rootsOf(setting: Rule | Claim): Node[] {
  const prelude = setting.prelude.map((item) => {
    if (item.kind === "filter") return item.condition;
    return item.kind === "choose" ? item.multiset : item.value;
  });
  if ("condition" in setting) return [...prelude, setting.condition];
  return [...prelude, ...(setting.guard ? [setting.guard] : []), ...setting.body];
}

/** The cells that a statement itself changes. */
export function targetOf(node: Node): Designator | undefined {
  switch (node.kind) {
    case "assign":
    case "clear":
    case "undefine":
      return node.target;
    case "add":
    case "remove":
    case "remove where":
      return node.multiset;
    default:
      return undefined;
  }
}

/** The value of a constant, or of arithmetic on constants that is exact and does not fault. */
export function constantOf(expression: Expression): number | undefined {
  if (expression.kind === "literal") return expression.value;
  if (expression.kind === "constant") return expression.constant.value;
  if (expression.kind !== "binary") return undefined;
  const { operator } = expression;
  if (operator === "=" || operator === "&" || operator === "|" || operator === "->") {
    return undefined;
  }
  const right = constantOf(expression.right);
  const left = right === undefined ? undefined : constantOf(expression.left);
  if (left === undefined || right === undefined) return undefined;
  const value = operator === "+" ? left + right : Number(binary(operator, left, right));
  return Number.isSafeInteger(value) ? value : undefined;
}

/** The only arm that is evaluated, if it is a conditional whose condition is a constant. */
export function takenArm(expression: Expression): Expression | undefined {
  if (expression.kind !== "conditional") return undefined;
  const known = constantOf(expression.condition);
  if (known === undefined) return undefined;
  return known ? expression.yes : expression.no;
}

/** The argument, if the parameter stands for its very cells. */
export function sharedArgument(call: Call, index: number): Designator | undefined {
  const argument = call.arguments[index];
  if (argument.kind !== "designator") return undefined;
  const { type } = call.routine.parameters[index];
  const isShared =
    type.kind === "range" ? argument.type === type : argument.type.kind === type.kind;
  return isShared ? argument : undefined;
}

export interface Member {
  readonly member: SimpleType;
  /** The number that its first value has in the whole. */
  readonly first: number;
}

/** Any type but a union is its own only member. */
export function membersOf(type: SimpleType): Member[] {
  let next = 0;
  return (type.kind === "union" ? type.members : [type]).map((member) => {
    const first = next;
    next += countOf(member);
    return { member, first };
  });
}

export function dataType(type: ValueType): DataType {
  if (type.kind === "integer") throw new Error("an integer has no cells");
  return type;
}

export function simpleType(type: ValueType): SimpleType {
  const data = dataType(type);
  if (isCompound(data)) throw new Error(`a whole ${data.kind} is taken for one value`);
  return data;
}

export function asKind<Kind extends DataType["kind"]>(
  type: ValueType,
  kind: Kind,
): Extract<DataType, { kind: Kind }> {
  if (type.kind !== kind) throw new Error(`a ${type.kind} is taken for a ${kind}`);
  return type as Extract<DataType, { kind: Kind }>;
}

/** The routines that these nodes call themselves. */
export function calleesOf(nodes: readonly Node[]): Set<Routine> {
  return new Set(nodes.flatMap((node) => (node.kind === "call" ? [node.routine] : [])));
}
