/** The parts of records, arrays and multisets, and what is done to all their cells at once. */
import type { Binder, NamePieces, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import type { Bound, DataType, MultisetType, RangeType, SimpleType } from "../program.js";
import { BOOLEAN, INTEGER, isCompound } from "../types.js";
import { areSame, everywhere, type Leaf } from "./contents.js";
import type { Frame, Place } from "./frame.js";
import { equal, plus } from "./linear.js";

const placeTypes: WeakMap<MultisetType, RangeType> = new WeakMap();

export function placeType(frame: Frame, type: MultisetType): RangeType {
  if (frame.codings.valueOfBound(type.capacity).kind !== "constant") {
    throw frame.terms.obstacle("the capacity of a multiset here depends on an open constant");
  }
  const [low, high] = [0, type.capacity.value - 1].map((value): Bound => {
    return { value, expression: { kind: "literal", value, type: INTEGER, at: 0 } };
  });
  const places = placeTypes.get(type) ?? { kind: "range", low, high };
  placeTypes.set(type, places);
  return places;
}

/** New cells, which are undefined. */
export function allocate(frame: Frame, name: string, type: DataType): Place {
  const { terms, codings, path } = frame;
  const leaves: Leaf[] = [];
  const add = (pieces: NamePieces, own: DataType, axes: readonly Binder[]): void => {
    const longer = (end: string): string[] => pieces.with(-1, pieces[pieces.length - 1] + end);
    const along = (index: SimpleType): Binder[] => [...axes, codings.anyIndex(index, axes.length)];
    terms.spend(1);
    if (own.kind === "record") {
      for (const field of own.fields) add(longer(`.${field.name}`), field.type, axes);
    } else if (own.kind === "array") {
      add([...longer("["), "]"], own.element, along(own.index));
    } else if (own.kind === "multiset") {
      add([...longer("{"), "}?"], BOOLEAN, along(placeType(frame, own)));
      add([...longer("{"), "}"], own.element, along(placeType(frame, own)));
    } else {
      const content = everywhere(terms, axes, codings.of(own).undefinedValue);
      leaves.push({ serial: path.serial++, name: pieces, type: own, axes, at: terms.at, content });
    }
  };
  add([name], type, []);
  return { type, leaves, indices: [] };
}

/** For each leaf of the type, whether it lies in a multiset. */
export function areInMultiset(type: DataType): boolean[] {
  if (type.kind === "record") return type.fields.flatMap((field) => areInMultiset(field.type));
  if (type.kind === "array") return areInMultiset(type.element);
  return type.kind === "multiset" ? [true, ...areInMultiset(type.element).fill(true)] : [false];
}

export function fieldOf({ type, leaves, indices }: Place, field: number): Place {
  if (type.kind !== "record") throw new Error("only a record has fields");
  const counts = type.fields.slice(0, field + 1).map((each) => areInMultiset(each.type).length);
  const end = counts.reduce((total, count) => total + count);
  return { type: type.fields[field].type, leaves: leaves.slice(end - counts[field], end), indices };
}

/** Of an array, or at a place of a multiset. */
export function elementOf({ type, leaves, indices }: Place, index: Term): Place {
  if (type.kind !== "array" && type.kind !== "multiset") throw new Error("this has no elements");
  const own = type.kind === "array" ? leaves : leaves.slice(1);
  return { type: type.element, leaves: own, indices: [...indices, index] };
}

export function markAt({ leaves, indices }: Place, place: Term): Place {
  return { type: BOOLEAN, leaves: [leaves[0]], indices: [...indices, place] };
}

export function placesOf({ terms }: Frame, { type }: Place): Term[] {
  if (type.kind !== "multiset") throw new Error("only a multiset has places");
  terms.spend(type.capacity.value);
  return Array.from({ length: type.capacity.value }, (_, place) => terms.constant(place));
}

export function isTaken(frame: Frame, multiset: Place, place: Term): Term {
  return frame.facts.equal(read(frame, markAt(multiset, place)), TRUE);
}

/** Of a simple type. */
export function read({ path }: Frame, { leaves, indices }: Place): Term {
  return path.read(leaves[0], indices);
}

/** The place's own indices, and then the rest of the leaf's axes. */
function indicesIn({ terms }: Frame, { indices }: Place, { axes }: Leaf): Term[] {
  return axes.map((axis, at) => indices.at(at) ?? terms.bound(axis));
}

/** Gives all the cells of each leaf one value. */
export function fill(frame: Frame, place: Place, valueOf: (leaf: Leaf, at: number) => Term): void {
  place.leaves.forEach((leaf, at) => {
    const indices = indicesIn(frame, place, leaf);
    frame.path.write(leaf, { when: TRUE, indices, value: valueOf(leaf, at) });
  });
}

export function undefine(frame: Frame, place: Place): void {
  fill(frame, place, ({ type }) => frame.codings.of(type).undefinedValue);
}

/** The same cells as they are now, which later writes leave alone. */
export function frozen(frame: Frame, place: Place): Place {
  for (const leaf of place.leaves) {
    frame.path.reads.push({ leaf, indices: indicesIn(frame, place, leaf) });
  }
  return { ...place, leaves: place.leaves.map((leaf) => ({ ...leaf })) };
}

/** Two types that agree at one size, as `1..N` and `1..3` may, need not at another. */
export function requireAlike(frame: Frame, ours: DataType, theirs: DataType): void {
  const { codings, terms } = frame;
  if (ours === theirs) return;
  if (ours.kind === "record" && theirs.kind === "record") {
    ours.fields.forEach(({ type }, at) => requireAlike(frame, type, theirs.fields[at].type));
  } else if (ours.kind === "array" && theirs.kind === "array") {
    requireAlike(frame, ours.index, theirs.index);
    requireAlike(frame, ours.element, theirs.element);
  } else if (ours.kind === "multiset" && theirs.kind === "multiset") {
    requireAlike(frame, ours.element, theirs.element);
  } else if (!isCompound(ours) && !isCompound(theirs)) {
    if (codings.of(ours).high === codings.of(theirs).high) return;
    throw terms.obstacle("two types meet here that agree only at some sizes");
  }
}

/** Of a compound type. The source is frozen. */
export function copy(frame: Frame, source: Place, target: Place): void {
  const { path } = frame;
  requireAlike(frame, source.type, target.type);
  const isWhole = source.indices.length === 0 && target.indices.length === 0;
  target.leaves.forEach((leaf, at) => {
    const from = source.leaves[at];
    if (isWhole && from.axes.every((axis, position) => axis === leaf.axes[position])) {
      return path.replace(leaf, from.content);
    }
    const indices = indicesIn(frame, target, leaf);
    const value = path.read(from, [...source.indices, ...indices.slice(target.indices.length)]);
    path.write(leaf, { when: TRUE, indices, value });
  });
}

/** Whether all cells are equal, whatever the order in their multisets. Some may be left out. */
export function areEqual(
  frame: Frame,
  ours: Place,
  theirs: Place,
  counts: (leaf: Leaf) => boolean = () => true,
): Term {
  const { terms, facts, codings } = frame;
  const { type } = ours;
  const isSamePlace =
    ours.indices.length === theirs.indices.length && areSame(ours.indices, theirs.indices);
  const mayDiffer = (leaf: Leaf, at: number): boolean =>
    counts(leaf) && (!isSamePlace || leaf.content !== theirs.leaves[at].content);
  if (!ours.leaves.some(mayDiffer)) return TRUE;

  const inner = (a: Place, b: Place): Term => areEqual(frame, a, b, counts);
  if (type.kind === "record") {
    return terms.all(type.fields.map((_, at) => inner(fieldOf(ours, at), fieldOf(theirs, at))));
  }
  if (type.kind === "array") {
    const binder = { name: "at", domain: codings.of(type.index).domain };
    const index = terms.bound(binder);
    return facts.over("forall", binder, inner(elementOf(ours, index), elementOf(theirs, index)));
  }
  if (type.kind !== "multiset") return facts.equal(read(frame, ours), read(frame, theirs));
  if (!counts(ours.leaves[0])) return TRUE;

  // Each element of either is in both equally often.
  const places = placesOf(frame, ours);
  const times = (element: Place, multiset: Place): Term =>
    places.reduce((total, place) => {
      const isSame = [isTaken(frame, multiset, place), inner(element, elementOf(multiset, place))];
      return plus(terms, total, terms.number(terms.all(isSame)));
    }, FALSE);
  const elements = [ours, theirs].flatMap((each) => places.map((at) => elementOf(each, at)));
  return terms.all(elements.map((each) => equal(terms, times(each, ours), times(each, theirs))));
}
