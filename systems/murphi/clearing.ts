/**
 * CMurphi's loops go through a union's members in the order of their declarations, which is how a
 * program numbers them. But its `clear` gives the first value of the member that is listed first.
 */
import type {
  DataType,
  Designator,
  Expression,
  Selector,
  Statement,
  Variable,
} from "../program/program.js";
import { aliasOf } from "./binders.js";
import { type Context, expressionOf } from "./scope.js";

export function clearing(target: Designator, context: Context, at: number): Statement {
  const alias = aliasOf({ text: "what is cleared", at }, target);
  const cells: Designator = { ...target, variable: alias.variable, selectors: [] };
  const mended = context.listedFirst.size > 0 ? mending(cells, context) : [];
  if (mended.length === 0) return { kind: "clear", target, at };
  return { ...alias, body: [{ kind: "clear", target: cells, at }, ...mended], at };
}

/** Assigns to those of the cells whose least value is not the right one. */
function mending(cells: Designator, context: Context): Statement[] {
  const { type, at } = cells;
  const part = (selector: Selector, partType: DataType): Statement[] =>
    mending({ ...cells, selectors: [...cells.selectors, selector], type: partType }, context);

  if (type.kind === "record") {
    return type.fields.flatMap((each, field) => part({ kind: "field", field }, each.type));
  }
  if (type.kind === "array") {
    const variable: Variable = { name: "each", type: type.index, storage: "value", at };
    const body = part({ kind: "index", index: expressionOf(variable) }, type.element);
    if (body.length === 0) return [];
    return [{ kind: "for", quantifier: { kind: "type", over: type.index, variable }, body, at }];
  }

  const member = context.listedFirst.get(type);
  if (!member) return [];
  const operand: Expression = { kind: "literal", value: 0, type: member, at };
  return [{ kind: "assign", value: { kind: "convert", operand, type, at }, target: cells, at }];
}
