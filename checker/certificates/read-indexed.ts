/** Reads what `write-indexed.ts` writes. Whether the numbers fit the theory is for the checker. */
import * as v from "valibot";
import type { IndexedCountermodel } from "../../logic/answers.js";
import type { Cube, Membership } from "../../logic/indexed/cubes.js";
import { MOST_WITNESSES } from "../../logic/indexed/witnesses.js";
import type { RegularInvariant } from "../../logic/indexed/words/invariant.js";

const integer = v.pipe(v.number(), v.safeInteger());
const integers = v.array(integer);
const names = v.pipe(
  v.array(v.string()),
  v.check((list) => new Set(list).size === list.length, "a name stands twice"),
);

const memberships = v.optional(v.array(v.strictTuple([v.string(), integers, integers])), []);
const sum = v.strictObject({
  terms: v.array(v.strictTuple([v.string(), integers, integer])),
  constant: integer,
  strict: v.boolean(),
});
const cube = v.strictObject({
  elements: integers,
  in: memberships,
  notIn: memberships,
  sums: v.optional(v.array(sum), []),
  words: v.optional(v.array(v.strictTuple([v.string(), integers, v.array(integers)])), []),
});
const cubes = v.object({
  kind: v.literal("cubes"),
  sorts: names,
  witnesses: v.optional(
    v.pipe(v.array(v.strictTuple([v.string(), integers])), v.maxLength(MOST_WITNESSES)),
  ),
  cubes: v.array(cube),
});

const orbits = v.object({
  kind: v.literal("orbits"),
  sorts: names,
  fields: names,
  queues: names,
  sizes: integers,
  count: integer,
  cells: v.custom<number[]>(
    (input) => Array.isArray(input) && input.every(Number.isSafeInteger),
    "expected a list of integers",
  ),
  words: v.array(v.array(integers)),
});

/** Its checker takes any JSON at all. */
const regular = v.looseObject({ kind: v.literal("regular") });

export const INDEXED_KINDS = [cubes, orbits, regular] as const;

export function indexedOf(
  stored: v.InferOutput<(typeof INDEXED_KINDS)[number]>,
): IndexedCountermodel {
  if (stored.kind === "cubes") return cubesOf(stored);
  if (stored.kind === "regular") {
    const { kind, ...invariant } = stored;
    return { kind, invariant: invariant as unknown as RegularInvariant };
  }
  const { kind, sorts, fields, queues, sizes, count, words } = stored;
  const cells = Float64Array.from(stored.cells);
  return { kind, names: { sorts, fields, queues }, orbits: { sizes, count, cells, words } };
}

/** Fields and queues are numbered as they come. */
function cubesOf(stored: v.InferOutput<typeof cubes>): IndexedCountermodel {
  const fields = new Map<string, number>();
  const queues = new Map<string, number>();
  const membership =
    (negated: boolean) =>
    ([name, at, values]: [string, number[], number[]]): Membership => ({
      field: numberIn(fields, name),
      at,
      values,
      negated,
    });

  const numbered = stored.cubes.map((each): Cube => ({
    elements: each.elements,
    memberships: [...each.in.map(membership(false)), ...each.notIn.map(membership(true))],
    inequalities: each.sums.map(({ terms, constant, strict }) => ({
      terms: terms.map(([name, at, weight]) => ({ field: numberIn(fields, name), at, weight })),
      constant,
      strict,
    })),
    subwords: each.words.map(([name, at, letters]) => ({
      queue: numberIn(queues, name),
      at,
      letters,
    })),
  }));
  const witnesses = stored.witnesses?.map(([name, values]) => ({
    field: numberIn(fields, name),
    values,
  }));
  const table = { sorts: stored.sorts, fields: [...fields.keys()], queues: [...queues.keys()] };
  return { kind: "cubes", cubes: numbered, witnesses, names: table };
}

function numberIn(numbers: Map<string, number>, name: string): number {
  const number = numbers.get(name) ?? numbers.size;
  numbers.set(name, number);
  return number;
}
