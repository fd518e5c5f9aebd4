import { describe, expect, it } from "vitest";
import type { Cube } from "../../../logic/indexed/cubes.js";
import { positionAxioms } from "../../../logic/indexed/positions.js";
import type { Field, IndexedTheory, Position } from "../../../logic/indexed/theory.js";

const POSITIONS: Position[] = ["before", "next", "previous", "first", "last"];
const ARITY = { before: 2, next: 1, previous: 1, first: 0, last: 0 };

/** The positions belong to the second of two sorts. */
function theoryWith(positions: Position[], least: number): IndexedTheory {
  const fields = positions.map((position): Field => ({
    name: [position],
    dimensions: Array(ARITY[position]).fill(1),
    range:
      position === "before"
        ? { kind: "finite", names: ["false", "true"] }
        : { kind: "index", sort: 1, outside: [] },
    position,
  }));
  const sorts = ["Data", "Id"].map((name) => ({ name, least, most: Infinity, outside: [] }));
  const initial = { kind: "and", operands: [] } as const;
  return { name: "", sorts, fields, queues: [], initial, rules: [], goals: [], hints: [] };
}

function injections(count: number, size: number): number[][] {
  if (count === 0) return [[]];
  return injections(count - 1, size).flatMap((chosen) =>
    [...Array(size).keys()].filter((e) => !chosen.includes(e)).map((e) => [...chosen, e]),
  );
}

type Tables = Partial<Record<Position, (i: number, j: number) => number>>;

function ring(size: number): Tables {
  return {
    before: (i, j) => Number(i < j),
    next: (i) => (i + 1) % size,
    previous: (i) => (i + size - 1) % size,
    first: () => 0,
    last: () => size - 1,
  };
}

function holds(theory: IndexedTheory, cube: Cube, size: number, tables: Tables): boolean {
  return injections(cube.elements[1], size).some((chosen) =>
    cube.memberships.every(({ field, at, values, negated }) => {
      const position = theory.fields[field].position!;
      const value = tables[position]!(chosen[at[0]], chosen[at[1]]);
      const listed = position === "before" ? values : values.map((element) => chosen[element]);
      return listed.includes(value) !== negated;
    }),
  );
}

describe("the axioms of positions", () => {
  it.each([1, 2, 3, 40])("hold in every instance from %i elements, or from 3", (least) => {
    for (let subset = 0; subset < 32; subset++) {
      const positions = POSITIONS.filter((_, bit) => subset & (1 << bit));
      const theory = theoryWith(positions, least);
      for (let size = Math.min(least, 3); size <= 5; size++) {
        const broken = positionAxioms(theory).filter((c) => holds(theory, c, size, ring(size)));
        expect(broken).toEqual([]);
      }
    }
  });

  it("are none without a position", () => {
    expect(positionAxioms(theoryWith([], 2))).toEqual([]);
  });

  it.each([2, 3, 4])("tell every change of one value in an instance of %i", (size) => {
    const theory = theoryWith(POSITIONS, 1);
    const axioms = positionAxioms(theory);
    const right = ring(size);
    for (const position of POSITIONS) {
      for (let place = 0; place < size ** ARITY[position]; place++) {
        const changed = (i = 0, j = 0): number => {
          const shift = i + j * size === place ? 1 : 0;
          return (right[position]!(i, j) + shift) % (position === "before" ? 2 : size);
        };
        const tables = { ...right, [position]: changed };
        expect(axioms.some((cube) => holds(theory, cube, size, tables))).toBe(true);
      }
    }
  });

  it("rule out a ring of two only where there are surely three", () => {
    const isRuledOut = (least: number): boolean => {
      const theory = theoryWith(["next"], least);
      return positionAxioms(theory).some((cube) => holds(theory, cube, 2, ring(2)));
    };
    expect([1, 2, 3].map(isRuledOut)).toEqual([false, false, true]);
  });
});
