/**
 * The values of a program's expressions. One is *used* where it must be defined, and *copied* where
 * it need not be.
 */
import { diagnosticAt, InputError } from "../../../text/diagnostic.js";
import { exact, isStackOverflow } from "../../../text/limits.js";
import type {
  Call,
  Designator,
  Expression,
  MultisetType,
  Quantifier,
  Selection,
  Variable,
} from "../program.js";
import { isCompound, valuesIn } from "../types.js";
import {
  type Cell,
  elementAt,
  elementOf,
  fieldOf,
  fresh,
  isOf,
  isTaken,
  type Location,
  placesOf,
  read,
  undefinedCells,
  write,
} from "./cells.js";
import { boundValue, fault, type Frame, illFormed, locationOf } from "./frame.js";
import { converted, dataType, hasCellsOf, isMember } from "./typing.js";

type Of<Kind> = Expression & { readonly kind: Kind };

export function holds(condition: Expression, frame: Frame): boolean {
  return used(condition, frame) === 1;
}

export function used(expression: Expression, frame: Frame): number {
  const { cells, name } = obtained(expression, frame);
  return cells[0] ?? fault(frame, expression.at, `an undefined ${name()} is used`);
}

export function copied(expression: Expression, frame: Frame): readonly Cell[] {
  return obtained(expression, frame).cells;
}

/** For `=` and `switch`, to which an undefined scalarset or union is a value like any other. */
export function compared(expression: Expression, frame: Frame): readonly Cell[] {
  const { type } = expression;
  const mayBeUndefined = type.kind === "scalarset" || type.kind === "union" || isCompound(type);
  return mayBeUndefined ? copied(expression, frame) : [used(expression, frame)];
}

/** Ends a copy. */
export function store(target: Location, value: readonly Cell[], at: number, frame: Frame): void {
  const [cell] = value;
  if (target.type.kind === "range" && cell !== undefined) {
    const { low, high } = valuesIn(target.type);
    if (cell < low || cell > high) {
      fault(frame, at, `${target.name()} would be ${cell}, outside its range ${low}..${high}`);
    }
  }
  write(target, value);
}

/** The cells of a value as they are now, and what a fault calls it. */
function obtained(
  expression: Expression,
  frame: Frame,
): { readonly cells: readonly Cell[]; readonly name: () => string } {
  switch (expression.kind) {
    case "designator": {
      const location = locate(expression, frame);
      return { cells: read(location), name: location.name };
    }
    case "call": {
      const cells = call(expression, frame);
      return { cells, name: () => `result of ${expression.routine.name}` };
    }
    case "convert": {
      const { cells, name } = obtained(expression.operand, frame);
      const [cell] = cells;
      return { cells: [cell === undefined ? cell : converted(cell, expression, frame)], name };
    }
    case "undefined": {
      const { type } = expression;
      return { cells: isCompound(type) ? undefinedCells(type) : [undefined], name: () => "value" };
    }
    default:
      return { cells: [computed(expression, frame)], name: () => "value" };
  }
}

function computed(
  expression: Exclude<Expression, Of<"designator" | "call" | "convert" | "undefined">>,
  frame: Frame,
): number {
  switch (expression.kind) {
    case "literal":
      return expression.value;
    case "constant":
      return expression.constant.value;
    case "value":
      return boundValue(expression.variable, frame);
    case "not":
      return Number(!holds(expression.operand, frame));
    case "binary":
      return Number(operated(expression, frame));
    case "conditional":
      return used(holds(expression.condition, frame) ? expression.yes : expression.no, frame);
    case "forall":
    case "exists": {
      const settling = expression.kind === "exists";
      const settles = (): boolean => holds(expression.body, frame) === settling;
      return Number(forSome(expression.quantifier, frame, settles) === settling);
    }
    case "is undefined":
      return Number(copied(expression.operand, frame).every((cell) => cell === undefined));
    case "member": {
      const [cell] = copied(expression.operand, frame);
      return Number(cell !== undefined && isMember(cell, expression.operand.type, expression.of));
    }
    case "count": {
      let count = 0;
      forEachSelected(expression, frame, () => count++);
      return count;
    }
  }
}

function operated({ operator, left, right, at }: Of<"binary">, frame: Frame): number | boolean {
  if (operator === "&") return holds(left, frame) && holds(right, frame);
  if (operator === "|") return holds(left, frame) || holds(right, frame);
  if (operator === "->") return !holds(left, frame) || holds(right, frame);
  if (operator === "=") {
    const leftCells = compared(left, frame);
    return compared(right, frame).every((cell, index) => cell === leftCells[index]);
  }

  const a = used(left, frame);
  const b = used(right, frame);
  switch (operator) {
    case "<":
      return a < b;
    case "<=":
      return a <= b;
    case "+":
      return exact(a + b);
    case "-":
      return exact(a - b);
    case "*":
      return exact(a * b);
    case "/":
    case "%":
      if (b === 0) fault(frame, at, `${a} would be divided by 0`);
      return exact(operator === "%" ? a % b : (a - (a % b)) / b);
  }
}

/** Gives the variable each of its values in turn, until `stops` says so. Tells whether it did. */
export function forSome(quantifier: Quantifier, frame: Frame, stops: () => boolean): boolean {
  const [from, to, by] = stridesOf(quantifier, frame);
  for (let value = from; by > 0 ? value <= to : value >= to; value += by) {
    frame.values.set(quantifier.variable, value);
    if (stops()) return true;
  }
  return false;
}

function stridesOf(quantifier: Quantifier, frame: Frame): [from: number, to: number, by: number] {
  if (quantifier.kind === "count") {
    return [used(quantifier.from, frame), used(quantifier.to, frame), quantifier.by];
  }
  const { low, high } = valuesIn(quantifier.over);
  return [low, high, 1];
}

export function forEachSelected(
  selection: Selection,
  frame: Frame,
  act: (multiset: Location<MultisetType>, place: number) => void,
): void {
  const multiset = locateMultiset(selection.multiset, frame);
  for (const place of placesOf(multiset)) {
    frame.values.set(selection.place, place);
    if (isTaken(multiset, place) && holds(selection.condition, frame)) act(multiset, place);
  }
}

export function locate({ variable, selectors, at }: Designator, frame: Frame): Location {
  let location = locationOf(variable, frame);
  for (const selector of selectors) {
    if (selector.kind === "field" && isOf(location, "record")) {
      location = fieldOf(location, selector.field);
    } else if (selector.kind === "index" && isOf(location, "array")) {
      const index = used(selector.index, frame);
      const { low, high } = valuesIn(location.type.index);
      if (index < low || index > high) {
        const cause = `the index of ${location.name()} would be ${index}, outside ${low}..${high}`;
        fault(frame, selector.index.at, cause);
      }
      location = elementOf(location, index);
    } else if (selector.kind === "place" && isOf(location, "multiset")) {
      const place = boundValue(selector.place, frame);
      if (place >= location.type.capacity.value) {
        fault(frame, at, `${location.name()} has no element ${selector.place.name}`);
      }
      location = elementAt(location, place, selector.place.name);
    } else illFormed(`${location.name()} has no ${selector.kind}`);
  }
  return location;
}

export function locateMultiset(designator: Designator, frame: Frame): Location<MultisetType> {
  const location = locate(designator, frame);
  return isOf(location, "multiset") ? location : illFormed(`${location.name()} is no multiset`);
}

export function call(called: Call & { readonly at: number }, caller: Frame): readonly Cell[] {
  const { routine, at } = called;
  const locations = new Map<Variable, Location>();
  routine.parameters.forEach((parameter, index) => {
    locations.set(parameter, passed(called.arguments[index], parameter, caller));
  });
  for (const local of routine.locals) locations.set(local, cellsFor(local));
  const frame: Frame = { ...caller, locations, values: new Map(), call: { routine, at, caller } };

  try {
    const ending = frame.execute(routine.body, frame);
    if (ending || !routine.result) return ending?.result ?? [];
    return fault(frame, routine.end, `the function ${routine.name} ends without a return`);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
    const message = `the calls of ${routine.name} are nested too deeply to follow`;
    throw new InputError([diagnosticAt(frame.source, at, message)]);
  }
}

function passed(argument: Expression, parameter: Variable, frame: Frame): Location {
  const isShared = argument.kind === "designator" && hasCellsOf(argument.type, parameter.type);
  return isShared ? locate(argument, frame) : copyFor(parameter, argument, frame);
}

export function cellsFor({ name, type }: Variable): Location {
  return fresh(name, dataType(type));
}

export function copyFor(variable: Variable, value: Expression, frame: Frame): Location {
  const location = cellsFor(variable);
  store(location, copied(value, frame), value.at, frame);
  return location;
}
