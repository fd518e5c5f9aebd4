/** Writes the JavaScript that reads a state into its hypergraph. It holds only numbers. */
import type { FiniteTheory } from "../theory.js";
import { FLAT, scrambled, type Hypergraph } from "./hypergraph.js";
import type { Column, Shape } from "./shapes.js";

type Reader = (cells: ArrayLike<number>) => void;

interface Elements {
  readonly sorts: FiniteTheory["sorts"];
  /** By sort, the number of its first element in the hypergraph. */
  readonly bases: readonly number[];
}

/** An element that a group of cells belongs to. */
interface Owner {
  readonly sort: number;
  readonly variable: string;
}

const WORD = 32;
/** A longer function would never be optimised. */
const MOST_CHARACTERS = 20_000;

export function readerOf(
  { sorts }: Pick<FiniteTheory, "sorts">,
  shapes: readonly Shape[],
  bases: readonly number[],
  graph: Hypergraph,
): Reader {
  const bodies = [""];
  for (const shape of shapes) {
    if (bodies[bodies.length - 1].length > MOST_CHARACTERS) bodies.push("");
    bodies[bodies.length - 1] += shapeSource({ sorts, bases }, shape, 0, 1);
  }
  const functions = bodies.map(
    (body, at) => `function read${at}(m, top) { let h = 0, w = 0, v = 0; ${body} return top; }`,
  );
  const source = `"use strict";
    const { colours, members, roles } = given, graph = given, scrambled = scramble;
    ${functions.join("\n")}
    return (m) => {
      for (let e = 0; e < ${graph.colours.length}; e++) colours[e] = 0;
      graph.edges = 0;
      let top = 0;
      ${bodies.map((_, at) => `top = read${at}(m, top);`).join("\n")}
    };`;
  // eslint-disable-next-line @typescript-eslint/no-implied-eval -- compiled for speed
  const make = new Function("given", "scramble", source) as (...parts: unknown[]) => Reader;
  return make(graph, scrambled);
}

/** `outer` is the number of axes of the shapes around it. */
function shapeSource(elements: Elements, shape: Shape, outer: number, depth: number): string {
  const { axes, columns, parts } = shape;
  const variables = axes.map((_, at) => `i${outer + at}`);
  const owners = axes.flatMap(({ sort }, at) =>
    sort === undefined ? [] : [{ sort, variable: variables[at] }],
  );
  const level = depth === 1 && parts.length === 0 ? FLAT : depth;
  const seed = scrambled(~firstAddress(shape) * WORD + depth);
  const numbers = owners.map(({ sort, variable }) => `${elements.bases[sort]} + ${variable}`);
  const joins = numbers.map((number, at) => joining(number, scrambled(seed + at + 1)));
  const closing = `${joins.join("")} top = graph.close(h, top, ${level});`;
  const alone = numbers.length === 1 ? `colours[${numbers[0]}] += scrambled(~h);` : "";
  const mayBeAlone = level === FLAT && owners.length <= 1;

  const body = `
    ${parts.map((part) => shapeSource(elements, part, outer + axes.length, depth + 1)).join("")}
    const start = top;
    h = ${seed};
    ${hashing(elements, columns, owners[0])}
    ${mayBeAlone ? `if (top === start) { ${alone} } else { ${closing} }` : closing}`;
  const loops = axes.map(({ size }, at) => {
    const variable = variables[at];
    return `for (let ${variable} = 0; ${variable} < ${size}; ${variable}++)`;
  });
  return `${loops.join(" ")} { ${body} }\n`;
}

function firstAddress({ columns, parts }: Shape): number {
  return columns.length > 0 ? columns[0].address : firstAddress(parts[0]);
}

/** Cells are packed into words, and each word is mixed in by a step that loses nothing. */
function hashing(elements: Elements, columns: readonly Column[], owner?: Owner): string {
  const mixing = "h = Math.imul(h ^ w, 0x2c1b3c6d); h ^= h >>> 15;";
  const lines = ["w = 0;"];
  let used = 0;
  for (const column of columns) {
    const bits = WORD - Math.clz32(column.size - 1);
    if (used + bits > WORD) {
      lines.push(mixing, "w = 0;");
      used = 0;
    }
    const offsets = column.strides.map((stride, at) => ` + i${at} * ${stride}`);
    const cell = `m[${column.address}${offsets.join("")}]`;
    if (column.holds.length === 0) lines.push(`w |= ${cell} << ${used};`);
    else lines.push(`v = ${cell};`, following(elements, column, owner), `w |= v << ${used};`);
    used += bits;
  }
  return [...lines, mixing].join("\n");
}

/** Makes a member of the element in `v`, and leaves in `v` only whether that is the owner. */
function following({ sorts, bases }: Elements, column: Column, owner?: Owner): string {
  const cases = column.holds.map(({ sort, first }) => {
    const join = joining(`v + ${bases[sort] - first}`, scrambled(column.address + 1));
    const other = `{ ${join} v = ${first}; }`;
    const own = owner?.sort === sort && `if (v === ${first} + ${owner.variable}) v = ${first + 1};`;
    const either = own ? `{ ${own} else ${other} }` : other;
    return `if (v >= ${first} && v < ${first + sorts[sort].size}) ${either}`;
  });
  return cases.join(" else ");
}

function joining(element: string, role: number): string {
  return `members[top] = ${element}; roles[top++] = ${role};`;
}
