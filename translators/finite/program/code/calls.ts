/**
 * Calls, and the copies of compound values. A routine is either written where it is called, or else
 * once, with an address for each parameter, and a last one for a compound result.
 */
import type { Term } from "../../../../logic/finite/theory.js";
import type {
  Alias,
  Call,
  DataType,
  Expression,
  Routine,
  Statement,
} from "../../../../systems/program/program.js";
import { isCompound, widthOf } from "../../../../systems/program/types.js";
import { load, not, register } from "../../terms.js";
import { hasEffects, mayReturn } from "../effects.js";
import { dataType, type Node, sharedArgument, simpleType } from "../syntax.js";
import { isInlined } from "./budget.js";
import {
  addressOf,
  bindValue,
  declare,
  locate,
  memory,
  newLocal,
  pinnedPlace,
  read,
  used,
  write,
} from "./places.js";
import { type Exit, type Place, Unit } from "./unit.js";
import { constant, copiedTo, fromCell, toCell } from "./values.js";

type Located = Call & { readonly at: number };

/** Gives the result, which is not evaluated yet. That of a procedure means nothing. */
export function call(unit: Unit, called: Located): Place {
  const { routine } = called;
  const places = routine.parameters.map((parameter, index) => {
    const shared = sharedArgument(called, index);
    if (shared) return pinnedPlace(unit, shared);
    return copyOf(unit, called.arguments[index], dataType(parameter.type));
  });
  if (!isInlined(unit, routine)) return callOut(unit, called, places);
  routine.parameters.forEach((parameter, index) => unit.bindings.set(parameter, places[index]));
  return runRoutine(unit, routine);
}

/** A value as it is now, which nothing will assign to. */
function copyOf(unit: Unit, expression: Expression, type: DataType): Place {
  if (isCompound(type)) return memory(snapshot(unit, expression));
  const value = copiedTo(unit, unit.workshop.valueOf(unit, expression), type);
  return { kind: "fixed", value: { ...value, term: unit.pinned(value.term) } };
}

function snapshot(unit: Unit, expression: Expression): Term {
  const type = dataType(expression.type);
  const from = cellsOf(unit, expression);
  if (expression.kind !== "designator") return from;
  const to = unit.newCells(type, expression.at);
  unit.emit({ kind: "copy", from, to, length: widthOf(type) });
  return to;
}

/** The address of a compound value, where it stays as it is while `meanwhile` is evaluated. */
export function cellsOf(unit: Unit, value: Expression, meanwhile: readonly Node[] = []): Term {
  if (value.kind === "call") return addressOf(call(unit, value));
  if (value.kind !== "designator") return addressOf(newLocal(unit, dataType(value.type), value.at));
  return hasEffects(meanwhile) ? snapshot(unit, value) : addressOf(locate(unit, value));
}

export function bindAlias(unit: Unit, { variable, value }: Alias): void {
  if (variable.storage === "value") {
    const computed = used(unit, value);
    return bindValue(unit, variable, { ...computed, term: unit.pinned(computed.term) });
  }
  const type = dataType(variable.type);
  if (value.kind === "designator") unit.bindings.set(variable, pinnedPlace(unit, value));
  else if (isCompound(type)) unit.bindings.set(variable, memory(cellsOf(unit, value)));
  else {
    unit.admit(type, variable.at);
    const cell = toCell(unit, unit.workshop.valueOf(unit, value), type);
    unit.bindings.set(variable, unit.newVariable(cell));
  }
}

/** Runs statements that a `return` ends. Gives the register that tells whether one did. */
export function runToExit(unit: Unit, body: readonly Statement[], result?: Exit["result"]): Term {
  const outer = unit.exit;
  const exit = body.some(mayReturn) ? { flag: unit.holding(0), result } : undefined;
  unit.exit = exit;
  unit.workshop.run(unit, body);
  unit.exit = outer;
  return exit ? register(exit.flag) : 0;
}

export function returnWith(unit: Unit, value?: Expression): void {
  if (!unit.exit) throw new Error("a return has nothing to end");
  const { flag, result } = unit.exit;
  if (value && result) {
    const { place, type } = result;
    if (isCompound(type)) {
      const from = cellsOf(unit, value);
      unit.emit({ kind: "copy", from, to: addressOf(place), length: widthOf(type) });
    } else write(unit, place, type, unit.workshop.valueOf(unit, value));
  }
  unit.set(flag, 1);
}

/** The parameters are bound. A compound result goes to `cells`, if they are given. */
function runRoutine(unit: Unit, routine: Routine, cells?: Term): Place {
  const { result: type, body, at } = routine;
  declare(unit, routine.locals);
  if (!type) {
    runToExit(unit, body);
    return { kind: "fixed", value: constant(0) };
  }

  const last = body.at(-1);
  const rest = body.slice(0, -1);
  if (!isCompound(type) && last?.kind === "return" && last.value && !rest.some(mayReturn)) {
    runToExit(unit, rest);
    return { kind: "fixed", value: copiedTo(unit, unit.workshop.valueOf(unit, last.value), type) };
  }

  unit.admit(type, at);
  const place = isCompound(type) ? memory(cells ?? unit.newCells(type, at)) : unit.newVariable(0);
  const hasReturned = runToExit(unit, body, { place, type });
  unit.branch(not(hasReturned), () => unit.emit({ kind: "fault" }));
  return place;
}

function callOut(unit: Unit, { routine, at }: Located, places: readonly Place[]): Place {
  // A variable in a register is lent to the routine in a cell, and in only one.
  const lent = new Map<number, Term>();
  const addresses = places.map((place, index) => {
    if (place.kind === "memory") return place.address;
    const known = place.kind === "register" ? lent.get(place.register) : undefined;
    if (known !== undefined) return known;
    const type = simpleType(routine.parameters[index].type);
    const address = unit.newCells(type, at);
    write(unit, memory(address), type, read(place, type));
    if (place.kind === "register") lent.set(place.register, address);
    return address;
  });
  const { result: type } = routine;
  const cells = type && isCompound(type) ? unit.newCells(type, at) : undefined;
  if (cells !== undefined) addresses.push(cells);

  const written = writtenOnce(unit, routine, addresses.length);
  unit.below = Math.max(unit.below, written.stack);
  unit.checkStack(at);
  let term: Term = { kind: "call", routine: written.routine, arguments: addresses };
  if (lent.size > 0 || cells !== undefined) term = unit.pinned(term);
  for (const [variable, address] of lent) unit.set(variable, load(address));

  if (cells !== undefined) return memory(cells);
  return {
    kind: "fixed",
    value: type ? fromCell(term, simpleType(type)) : { ...constant(0), term },
  };
}

function writtenOnce(
  { workshop }: Unit,
  routine: Routine,
  parameters: number,
): { readonly routine: number; readonly stack: number } {
  const known = workshop.written.get(routine);
  if (known) return known;
  const entry = { routine: workshop.routines.length, stack: 0 };
  workshop.written.set(routine, entry);
  workshop.routines.push({ parameters, registers: parameters, frame: 0, body: [] });

  const unit = new Unit(workshop, parameters);
  routine.parameters.forEach((parameter, index) => {
    unit.admit(dataType(parameter.type), parameter.at);
    unit.bindings.set(parameter, memory(register(index)));
  });
  const { result: type } = routine;
  const place = runRoutine(unit, routine, register(parameters - 1));
  if (type && !isCompound(type)) {
    unit.admit(type, routine.at);
    unit.emit({ kind: "return", value: toCell(unit, read(place, type), type) });
  }

  const { registers, frame, code } = unit;
  workshop.routines[entry.routine] = { parameters, registers, frame, body: code };
  entry.stack = frame + unit.below;
  return entry;
}
