/**
 * Many models write each rule as `next := state; ...; state := next`. Such a rule is run on the
 * state itself, after the few parts of the old state that it reads have been put aside.
 */
import type { Designator, Rule, Statement, Variable } from "../../../../systems/program/program.js";
import { isCompound, offsetOfField, widthOf } from "../../../../systems/program/types.js";
import { sum } from "../../terms.js";
import { asKind, dataType, nodesIn, targetOf } from "../syntax.js";
import { addressOf, declare, memory } from "./places.js";
import type { Unit } from "./unit.js";

/** Makes the rule's locals, and gives the statements that are left to run. */
export function prepared(unit: Unit, { body, locals }: Rule): readonly Statement[] {
  const [next, state] = wholeCopy(body.at(0)) ?? [];
  const [target, source] = wholeCopy(body.at(-1)) ?? [];
  const middle = body.slice(1, -1);
  const isIdiom = next?.storage === "local" && state?.storage === "global";
  const reads = isIdiom && target === state && source === next && readsOf(state, middle);
  if (!reads) {
    declare(unit, locals);
    return body;
  }

  declare(
    unit,
    locals.filter((local) => local !== next),
  );
  const current = addressOf(unit.placeOf(state));
  const old = unit.newCells(dataType(state.type), next.at);
  const stretches = new Map(reads.map(stretchOf).map((stretch) => [stretch.join(), stretch]));
  for (const [offset, length] of stretches.values()) {
    unit.emit({ kind: "copy", from: sum([current, offset]), to: sum([old, offset]), length });
  }
  unit.bindings.set(next, memory(current));
  unit.bindings.set(state, memory(old));
  return middle;
}

/** The target and the source, if it assigns all of one compound variable to another. */
function wholeCopy(statement?: Statement): readonly [Variable, Variable] | undefined {
  if (statement?.kind !== "assign" || statement.value.kind !== "designator") return undefined;
  const { target, value } = statement;
  const isWhole = target.selectors.length + value.selectors.length === 0;
  return isWhole && isCompound(target.type) ? [target.variable, value.variable] : undefined;
}

/** Undefined if the statements may end early, change the variable, or reach it by another name. */
function readsOf(state: Variable, body: readonly Statement[]): Designator[] | undefined {
  const reads: Designator[] = [];
  for (const node of nodesIn(body)) {
    const isInTheWay = node.kind === "call" || node.kind === "return";
    if (isInTheWay || targetOf(node)?.variable === state) return undefined;
    if (node.kind !== "designator") continue;
    if (node.variable.storage === "reference") return undefined;
    if (node.variable === state) reads.push(node);
  }
  return reads;
}

/** The cells that it may name, whatever its indices are. */
function stretchOf({ variable, selectors }: Designator): readonly [offset: number, length: number] {
  let type = dataType(variable.type);
  let offset = 0;
  for (const selector of selectors) {
    if (selector.kind !== "field") break;
    const record = asKind(type, "record");
    offset += offsetOfField(record, selector.field);
    type = record.fields[selector.field].type;
  }
  return [offset, widthOf(type)];
}
