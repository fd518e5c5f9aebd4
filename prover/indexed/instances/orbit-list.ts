/** The states of an instance in the form that the checker takes. */
import type { Orbits } from "../../../logic/indexed/orbits.js";
import type { Cells, Instance } from "./instance.js";

export function orbitsOf(
  instance: Instance,
  count: number,
  stateAt: (row: number) => Cells,
): Orbits {
  const { slots, width } = instance;
  const isWord = (slot: number): number => Number(!slots[slot].range);
  const order = [...slots.keys()].sort(
    (left, right) => isWord(left) - isWord(right) || slots[left].of - slots[right].of,
  );

  const places = new Map<number, number>();
  let cells: Orbits["cells"] = new Int8Array(count * width);
  for (let row = 0; row < count; row++) {
    const state = stateAt(row);
    for (let column = 0; column < width; column++) {
      let value = state[order[column]];
      if (isWord(order[column])) {
        if (!places.has(value)) places.set(value, places.size);
        value = places.get(value) ?? 0;
      }
      if (cells instanceof Int8Array && Math.abs(value) > 127) {
        cells = instance.isWide ? Float64Array.from(cells) : Int32Array.from(cells);
      }
      cells[row * width + column] = value;
    }
  }
  const words = [...places.keys()].map((word) => instance.wordOf(word));
  return { sizes: instance.sizes, count, cells, words };
}
