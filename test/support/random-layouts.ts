/** Random cells, sorts and bags for a finite theory, and their orbits by brute force. */
import { product } from "./dice.js";

export const plain = (size) => ({ kind: "cell", size });
/** 0 is no element. */
export const pointer = (...sorts) => ({ kind: "pointer", sorts });
export const array = (sort, of) => ({ kind: "array", sort, of });
export const bag = (count, of) => ({ kind: "bag", count, of });
export const record = (...fields) => ({ kind: "record", fields });

export function layoutOf(sizes, type) {
  const cells = [];
  const bags = [];
  const widthOf = (part) => {
    if (part.kind === "array") return sizes[part.sort] * widthOf(part.of);
    if (part.kind === "bag") return part.count * widthOf(part.of);
    if (part.kind !== "record") return 1;
    return part.fields.reduce((sum, field) => sum + widthOf(field), 0);
  };
  const place = (part, indices) => {
    if (part.kind === "cell") cells.push({ size: part.size, indices, holds: [] });
    if (part.kind === "record") part.fields.forEach((field) => place(field, indices));
    if (part.kind === "pointer") {
      let size = 1;
      const holds = part.sorts.map((sort) => ({
        sort,
        first: (size += sizes[sort]) - sizes[sort],
      }));
      cells.push({ size, indices, holds });
    }
    for (let element = 0; part.kind === "array" && element < sizes[part.sort]; element++) {
      place(part.of, [...indices, { sort: part.sort, element, stride: widthOf(part.of) }]);
    }
    if (part.kind === "bag") {
      const start = cells.length;
      for (let entry = 0; entry < part.count; entry++) place(part.of, indices);
      bags.push({ start, width: widthOf(part.of), count: part.count });
    }
  };
  place(type, []);
  return { cells, bags, sorts: sizes.map((size, sort) => ({ name: `S${sort}`, size })) };
}

export function randomLayout({ below, some, pick }) {
  const sizes = some(1, 2, (sort) => 1 + below(sort === 0 ? 4 : 3));
  const sort = () => below(sizes.length);
  const type = (depth) => {
    const simple = [
      () => plain(1 + below(3)),
      () => pointer(sort()),
      () => pointer(...sizes.keys()),
    ];
    const compound = [
      () => array(sort(), type(depth - 1)),
      () => array(sort(), type(depth - 1)),
      () => bag(1 + below(3), type(depth - 1)),
      () => record(...some(2, 2, () => type(depth - 1))),
      () => record(...some(5, depth === 1 && below(4) === 0 ? 50 : 5, () => type(0))),
    ];
    return pick(depth === 0 || below(5) === 0 ? simple : compound)();
  };
  return layoutOf(sizes, record(...some(1, 2, () => type(1 + below(3)))));
}

export function renamedBy({ cells, sorts }, renamings, state) {
  const result = [];
  cells.forEach(({ indices, holds }, address) => {
    const value = state[address];
    const held = holds.find(
      ({ sort, first }) => value >= first && value < first + sorts[sort].size,
    );
    const moves = indices.map(
      ({ sort, element, stride }) => (renamings[sort][element] - element) * stride,
    );
    const target = moves.reduce((sum, move) => sum + move, address);
    result[target] = held ? held.first + renamings[held.sort][value - held.first] : value;
  });
  return result;
}

export function withBagsArranged({ bags }, state, arrange) {
  const result = [...state];
  for (const { start, width, count } of bags) {
    const entries = Array.from({ length: count }, (_, entry) =>
      result.slice(start + entry * width, start + (entry + 1) * width),
    );
    result.splice(start, width * count, ...arrange(entries).flat());
  }
  return result;
}

export function withBagsSorted(layout, state) {
  const descending = (left, right) => right.map((cell, at) => cell - left[at]).find(Boolean) ?? 0;
  return withBagsArranged(layout, state, (entries) => entries.sort(descending));
}

function permutations(items) {
  if (items.length < 2) return [items];
  return items.flatMap((item, at) =>
    permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]),
  );
}

function allRenamings({ sorts }, renamed) {
  const identities = sorts.map(({ size }) => [...Array(size).keys()]);
  return product(
    identities.map((all, sort) => (renamed.includes(sort) ? permutations(all) : [all])),
  );
}

/** A text that two states share just if they are in one orbit. */
export function orbitOf(layout, renamed, state) {
  return allRenamings(layout, renamed)
    .map((renamings) => withBagsSorted(layout, renamedBy(layout, renamings, state)).join())
    .sort()[0];
}
