/** The stored form of the countermodels of an indexed theory. It names what the theory numbers. */
import type { IndexedCountermodel } from "../../logic/answers.js";
import type { Cube, Membership } from "../../logic/indexed/cubes.js";
import type { Names } from "../../logic/indexed/names.js";

export function storedIndexed(countermodel: IndexedCountermodel): object {
  const { kind } = countermodel;
  if (kind === "regular") return { kind, ...countermodel.invariant };
  const { names } = countermodel;
  if (kind === "cubes") {
    const cubes = countermodel.cubes.map((cube) => storedCube(cube, names));
    const witnesses = countermodel.witnesses?.map(({ field, values }) => [
      names.fields[field],
      values,
    ]);
    return { kind, sorts: names.sorts, ...(witnesses && { witnesses }), cubes };
  }
  const { sizes, count, cells, words } = countermodel.orbits;
  return { kind, ...names, sizes, count, cells: Array.from(cells), words };
}

/** Empty parts are left out. */
function storedCube(cube: Cube, { fields, queues }: Names): object {
  const stored = ({ field, at, values }: Membership): unknown => [fields[field], at, values];
  const parts = {
    in: cube.memberships.filter(({ negated }) => !negated).map(stored),
    notIn: cube.memberships.filter(({ negated }) => negated).map(stored),
    sums: cube.inequalities.map(({ terms, constant, strict }) => ({
      terms: terms.map(({ field, at, weight }) => [fields[field], at, weight]),
      constant,
      strict,
    })),
    words: cube.subwords.map(({ queue, at, letters }) => [queues[queue], at, letters]),
  };
  const present = Object.entries(parts).filter(([, items]) => items.length > 0);
  return { elements: cube.elements, ...Object.fromEntries(present) };
}
