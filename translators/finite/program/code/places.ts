/** Finding, reading and writing the cells that a designator names. */
import type { Term } from "../../../../logic/finite/theory.js";
import type {
  DataType,
  Designator,
  Expression,
  Selector,
  SimpleType,
  Variable,
} from "../../../../systems/program/program.js";
import {
  countOf,
  isCompound,
  offsetOfField,
  valuesIn,
  widthOf,
} from "../../../../systems/program/types.js";
import { binary, load, register, sum } from "../../terms.js";
import { asKind, dataType, simpleType } from "../syntax.js";
import type { Place, Unit, Value } from "./unit.js";
import { added, bounded, constant, converted, defined, fromCell, toCell } from "./values.js";

export function memory(address: Term): Place {
  return { kind: "memory", address };
}

export function addressOf(place: Place): Term {
  if (place.kind !== "memory") throw new Error("a simple variable is taken for a compound one");
  return place.address;
}

/** The value of an expression, and a fault if it has none. */
export function used(unit: Unit, expression: Expression): Value {
  if (expression.kind !== "convert") return defined(unit.workshop.valueOf(unit, expression));
  // What is known to be defined is simpler to convert.
  const { operand, type } = expression;
  return converted(unit, used(unit, operand), simpleType(operand.type), simpleType(type));
}

export function boundValue(unit: Unit, variable: Variable): Value {
  const place = unit.placeOf(variable);
  if (place.kind !== "fixed") throw new Error(`'${variable.name}' is not a value`);
  return place.value;
}

export function bindValue(unit: Unit, variable: Variable, value: Value): void {
  unit.bindings.set(variable, { kind: "fixed", value });
}

/** The address is not evaluated yet. */
export function locate(unit: Unit, { variable, selectors }: Designator): Place {
  const root = unit.placeOf(variable);
  if (selectors.length === 0) return root;
  let address = addressOf(root);
  let type = dataType(variable.type);
  for (const selector of selectors) {
    const [base, part] = unit.before(address, () => selected(unit, type, selector));
    address = sum([base, part.offset]);
    type = part.type;
  }
  return memory(address);
}

function selected(
  unit: Unit,
  whole: DataType,
  selector: Selector,
): { readonly offset: Term; readonly type: DataType } {
  if (selector.kind === "field") {
    const record = asKind(whole, "record");
    const { type } = record.fields[selector.field];
    return { offset: offsetOfField(record, selector.field), type };
  }
  if (selector.kind === "index") {
    const { index, element } = asKind(whole, "array");
    const bounds = valuesIn(index);
    const { valueOf } = unit.workshop;
    const isConverted = selector.index.kind === "convert";
    const value = isConverted ? used(unit, selector.index) : valueOf(unit, selector.index);
    const rank = added(bounded(value, bounds), constant(-bounds.low));
    return { offset: binary("*", rank, widthOf(element)), type: element };
  }
  const { capacity, element } = asKind(whole, "multiset");
  const place = bounded(boundValue(unit, selector.place), { low: 0, high: capacity.value - 1 });
  return { offset: sum([binary("*", place.term, 1 + widthOf(element)), 1]), type: element };
}

/** The same cells, whatever happens later to what their indices read. */
export function pinnedPlace(unit: Unit, designator: Designator): Place {
  const place = locate(unit, designator);
  return place.kind === "memory" ? memory(unit.pinned(place.address)) : place;
}

export function read(place: Place, type: SimpleType): Value {
  if (place.kind === "fixed") return place.value;
  return fromCell(place.kind === "memory" ? load(place.address) : register(place.register), type);
}

export function writeCell(unit: Unit, place: Place, cell: Term): void {
  if (place.kind === "register") unit.set(place.register, cell);
  else unit.emit({ kind: "store", value: cell, address: addressOf(place) });
}

export function write(unit: Unit, place: Place, type: SimpleType, value: Value): void {
  writeCell(unit, place, toCell(unit, value, type));
}

/** Cells of its own, which are undefined. */
export function newLocal(unit: Unit, type: DataType, at: number): Place {
  unit.admit(type, at);
  if (!isCompound(type)) return unit.newVariable(0);
  const place = memory(unit.newCells(type, at));
  undefine(unit, place, type);
  return place;
}

export function declare(unit: Unit, locals: readonly Variable[]): void {
  for (const local of locals) {
    unit.bindings.set(local, newLocal(unit, dataType(local.type), local.at));
  }
}

export function undefine(unit: Unit, place: Place, type: DataType): void {
  if (!isCompound(type)) writeCell(unit, place, 0);
  else unit.emit({ kind: "fill", value: 0, to: addressOf(place), length: widthOf(type) });
}

/** The place is pinned. The least value of any simple type is 1 in a cell. */
export function clear(unit: Unit, place: Place, type: DataType): void {
  if (!isCompound(type)) return writeCell(unit, place, 1);
  const address = addressOf(place);
  if (type.kind === "multiset") return undefine(unit, place, type);
  if (!holdsMultiset(type)) {
    return unit.emit({ kind: "fill", value: 1, to: address, length: widthOf(type) });
  }
  if (type.kind === "record") {
    return type.fields.forEach((field, index) =>
      clear(unit, memory(sum([address, offsetOfField(type, index)])), field.type),
    );
  }
  // The elements that are clear already are copied to the next, and so double.
  clear(unit, place, type.element);
  const [count, width] = [countOf(type.index), widthOf(type.element)];
  for (let done = 1; done < count; done *= 2) {
    const length = Math.min(done, count - done) * width;
    unit.emit({ kind: "copy", from: address, to: sum([address, done * width]), length });
  }
}

function holdsMultiset(type: DataType): boolean {
  if (type.kind === "record") return type.fields.some((field) => holdsMultiset(field.type));
  return type.kind === "array" ? holdsMultiset(type.element) : type.kind === "multiset";
}
