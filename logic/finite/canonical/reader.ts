/** Writes the JavaScript that reads a state into its hypergraph. It holds only numbers. */
import { integers, load, type Cells } from "../compiled.js";
import type { FiniteTheory } from "../theory.js";
import { FLAT, scrambled, type Hypergraph } from "./hypergraph.js";
import type { Column, Shape } from "./shapes.js";

interface Context {
  readonly sorts: FiniteTheory["sorts"];
  /** By sort, the number of its first element in the hypergraph. */
  readonly bases: readonly number[];
  /** Whether each cell is one byte, so that four can be read at once. */
  readonly hasBytes: boolean;
  readonly tables: Record<string, Int32Array>;
}

/** An element that a group of cells belongs to. */
interface Owner {
  readonly sort: number;
  readonly variable: string;
}

const WORD = 32;
const WORD_BYTES = 4;
/** A longer function would never be optimised. */
const MOST_CHARACTERS = 20_000;
/** Up to this many cells in a row are skipped at once if all are 0, as in an empty channel. */
const STRETCH = 8;
/** A group with fewer cells is not worth the branch, unless it is an entry of a bag. */
const FEWEST_TO_SKIP = 16;

/** It reads these very cells. What it makes of them does not depend on their kind. */
export function readerOf(
  { sorts }: Pick<FiniteTheory, "sorts">,
  shapes: readonly Shape[],
  bases: readonly number[],
  graph: Hypergraph,
  cells: Cells,
): () => void {
  const context = { sorts, bases, hasBytes: cells.BYTES_PER_ELEMENT === 1, tables: {} };
  const bodies = [""];
  for (const shape of shapes) {
    if (bodies[bodies.length - 1].length > MOST_CHARACTERS) bodies.push("");
    bodies[bodies.length - 1] += shapeSource(context, shape, 0, 1);
  }
  const functions = bodies.map(
    (body, at) =>
      `function read${at}(top) { let h = 0, w = 0, v = 0, e = 0, own = 0; ${body} return top; }`,
  );
  const { colours, members, roles } = graph;
  const view = new DataView(cells.buffer, cells.byteOffset, cells.byteLength);
  const source = `
    ${functions.join("\n")}
    return () => {
      for (let e = 0; e < ${colours.length}; e++) colours[e] = 0;
      graph.edges = 0;
      let top = 0;
      ${bodies.map((_, at) => `top = read${at}(top);`).join("\n")}
    };`;
  return load(
    { m: cells, view, graph, colours, members, roles, scrambled, ...context.tables },
    source,
  );
}

/** `outer` is the number of axes of the shapes around it. */
function shapeSource(context: Context, shape: Shape, outer: number, depth: number): string {
  const { axes, columns, parts } = shape;
  const variables = axes.map((_, at) => `i${outer + at}`);
  const owners = axes.flatMap(({ sort }, at) =>
    sort === undefined ? [] : [{ sort, variable: variables[at] }],
  );
  const level = depth === 1 && parts.length === 0 ? FLAT : depth;
  const seed = scrambled(~firstAddress(shape) * WORD + depth);
  const numbers = owners.map(({ sort, variable }) => `${context.bases[sort]} + ${variable}`);
  const joins = numbers.map((number, at) => joining(number, scrambled(seed + at + 1)));
  const closing = `${joins.join("")} top = graph.close(h, top, ${level});`;
  const alone = numbers.length === 1 ? `colours[${numbers[0]}] += scrambled(~h);` : "";
  const mayBeAlone = level === FLAT && owners.length <= 1;

  // A group of zeros is known by its absence. That saves most where it would make an edge.
  const isSparse =
    parts.length === 0 && axes.length > 0 && (axes.length > 1 || owners.length === 0);
  const maySkip = isSparse && columns.every(isNoneAtZero) && columns.length < FEWEST_TO_SKIP;
  const body = `
    ${maySkip ? `if (!${anyOf(context, columns)}) continue;` : ""}
    ${parts.map((part) => shapeSource(context, part, outer + axes.length, depth + 1)).join("")}
    const start = top;
    h = ${seed};
    ${hashing(context, columns, owners[0])}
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

function hashing(context: Context, columns: readonly Column[], owner?: Owner): string {
  if (columns.length < FEWEST_TO_SKIP) return mixing(context, columns, owner);
  const stretches = runsOf(columns, STRETCH).map((stretch) => {
    const source = mixing(context, stretch, owner);
    if (!stretch.every(isNoneAtZero)) return source;
    return `if (${anyOf(context, stretch)}) { h ^= ${scrambled(~stretch[0].address)}; ${source} }`;
  });
  return stretches.join("\n");
}

/** Cells are packed into words, and each word is mixed in by a step that loses nothing. */
function mixing(context: Context, columns: readonly Column[], owner?: Owner): string {
  const step = "h = Math.imul(h ^ w, 0x2c1b3c6d); h ^= h >>> 15;";
  const lines = ["w = 0;"];
  let used = 0;
  for (const column of columns) {
    const bits = WORD - Math.clz32(column.size - 1);
    if (used + bits > WORD) {
      lines.push(step, "w = 0;");
      used = 0;
    }
    const cell = `m[${addressOf(column)}]`;
    if (column.holds.length === 0) lines.push(`w |= ${cell} << ${used};`);
    else lines.push(`v = ${cell};`, following(context, column, owner), `w |= v << ${used};`);
    used += bits;
  }
  return [...lines, step].join("\n");
}

/** A number that is 0 only if all these cells are. */
function anyOf({ hasBytes }: Context, columns: readonly Column[]): string {
  const reads = runsOf(columns, Infinity).flatMap((run) => {
    if (!hasBytes || run.length < WORD_BYTES) return run.map((one) => `m[${addressOf(one)}]`);
    const last = run.length - WORD_BYTES;
    const firsts = run.filter((_, at) => at === last || (at < last && at % WORD_BYTES === 0));
    return firsts.map((first) => `view.getInt32(${addressOf(first)}, true)`);
  });
  return `(${reads.join(" | ")})`;
}

/** Cuts the columns into runs of at most `most` that lie side by side. */
function runsOf(columns: readonly Column[], most: number): Column[][] {
  const runs: Column[][] = [];
  for (const column of columns) {
    const run = runs.at(-1);
    const isNext = run && column.address === run[0].address + run.length && run.length < most;
    if (isNext && column.strides.join() === run[0].strides.join()) run.push(column);
    else runs.push([column]);
  }
  return runs;
}

function isNoneAtZero({ holds }: Column): boolean {
  return holds.every(({ first }) => first > 0);
}

function addressOf({ address, strides }: Column): string {
  return `${address}${strides.map((stride, at) => ` + i${at} * ${stride}`).join("")}`;
}

/**
 * Makes a member of the element in `v`, and leaves there only its sort and whether it is the owner.
 * It has no branch, since the processor could not foresee one.
 */
function following(context: Context, column: Column, owner?: Owner): string {
  const table = tableFor(context, column);
  const mayBeOwner = owner && column.holds.some(({ sort }) => sort === owner.sort);
  const isOwner = mayBeOwner ? `+(e === ${context.bases[owner.sort]} + ${owner.variable})` : "0";
  return `
    e = ${table}[2 * v]; own = ${isOwner}; v = ${table}[2 * v + 1] + own;
    members[top] = e; roles[top] = ${scrambled(column.address + 1)};
    top = (top + 1 - (e >>> 31) - own) | 0;`;
}

/** By value, the element or -1, and then the value with the first of its sort for any element. */
function tableFor({ sorts, bases, tables }: Context, { size, holds }: Column): string {
  const name = `table${size}${holds.map(({ sort, first }) => `_${sort}_${first}`).join("")}`;
  if (name in tables) return name;
  const table = (tables[name] = integers(2 * size));
  for (let value = 0; value < size; value++) table.set([-1, value], 2 * value);
  for (const { sort, first } of holds) {
    for (let element = 0; element < sorts[sort].size; element++) {
      table.set([bases[sort] + element, first], 2 * (first + element));
    }
  }
  return name;
}

function joining(element: string, role: number): string {
  return `members[top] = ${element}; roles[top++] = ${role};`;
}
