/** The operations on multisets. The first cell of a place is 0 if it is free. */
import type { Term } from "../../../../logic/finite/theory.js";
import type { Designator, Selection, Variable } from "../../../../systems/program/program.js";
import { isCompound, widthOf } from "../../../../systems/program/types.js";
import { and, binary, load, not, register, sum, within } from "../../terms.js";
import { asKind, type Of } from "../syntax.js";
import { cellsOf } from "./calls.js";
import { loop, upTo } from "./loops.js";
import { addressOf, bindValue, boundValue, pinnedPlace, used } from "./places.js";
import type { Unit, Value } from "./unit.js";
import { toCell } from "./values.js";

/** True, in a cell. */
const TAKEN = 2;

interface Multiset {
  readonly capacity: number;
  /** Of a place, with its first cell. */
  readonly width: number;
  readonly addressAt: (place: Term) => Term;
}

function multisetOf(unit: Unit, designator: Designator): Multiset {
  const { capacity, element } = asKind(designator.type, "multiset");
  const start = addressOf(pinnedPlace(unit, designator));
  const width = 1 + widthOf(element);
  const addressAt = (place: Term): Term => sum([start, binary("*", place, width)]);
  return { capacity: capacity.value, width, addressAt };
}

function isTakenIn({ capacity, addressAt }: Multiset, place: Value): Term {
  const exists = place.high < capacity ? 1 : binary("<", place.term, capacity);
  return and([exists, binary("==", load(addressAt(place.term)), TAKEN)]);
}

function free(unit: Unit, { addressAt, width }: Multiset, place: Value): void {
  unit.emit({ kind: "fill", value: 0, to: addressAt(place.term), length: width });
}

export function isTaken(unit: Unit, multiset: Designator, place: Variable): Term {
  return isTakenIn(multisetOf(unit, multiset), boundValue(unit, place));
}

export function add(unit: Unit, statement: Of<"add">): void {
  const { element } = asKind(statement.multiset.type, "multiset");
  const value = unit.pinned(
    isCompound(element)
      ? cellsOf(unit, statement.value, [statement.multiset])
      : toCell(unit, unit.workshop.valueOf(unit, statement.value), element),
  );
  const { capacity, addressAt } = multisetOf(unit, statement.multiset);

  const place = unit.holding(0);
  const next = within(sum([register(place), 1]), 0, capacity - 1);
  const condition = binary("==", load(addressAt(register(place))), TAKEN);
  unit.emit({ kind: "while", condition, body: [{ kind: "set", register: place, value: next }] });

  const address = unit.pinned(addressAt(register(place)));
  const to = sum([address, 1]);
  if (isCompound(element)) unit.emit({ kind: "copy", from: value, to, length: widthOf(element) });
  else unit.emit({ kind: "store", value, address: to });
  unit.emit({ kind: "store", value: TAKEN, address });
}

export function remove(unit: Unit, statement: Of<"remove">): void {
  const multiset = multisetOf(unit, statement.multiset);
  const place = boundValue(unit, statement.place);
  unit.branch(
    not(isTakenIn(multiset, place)),
    () => unit.emit({ kind: "fault" }),
    () => free(unit, multiset, place),
  );
}

export function removeWhere(unit: Unit, selection: Selection): void {
  forEachSelected(unit, selection, (multiset, place) => free(unit, multiset, place));
}

export function count(unit: Unit, selection: Selection): Value {
  const total = unit.holding(0);
  forEachSelected(unit, selection, () => unit.set(total, sum([register(total), 1])));
  const { capacity } = asKind(selection.multiset.type, "multiset");
  return { term: register(total), low: 0, high: capacity.value };
}

function forEachSelected(
  unit: Unit,
  selection: Selection,
  act: (multiset: Multiset, place: Value) => void,
): void {
  const multiset = multisetOf(unit, selection.multiset);
  loop(unit, upTo(multiset.capacity), (place) => {
    bindValue(unit, selection.place, place);
    unit.branch(isTakenIn(multiset, place), () =>
      unit.branch(used(unit, selection.condition).term, () => act(multiset, place)),
    );
  });
}
