/** The fields and queues for a schema's arrays and channels, and the ways to one of their cells. */
import { and, isNever } from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, type Term } from "../../logic/indexed/formula.js";
import { type Field, type IndexedQueue, MOST_DIMENSIONS } from "../../logic/indexed/theory.js";
import type { SchemaArray, SchemaChannel } from "../../systems/schema/schema.js";
import { type Interval, showValue, valueOf } from "../../systems/types.js";
import { encode, type Store, storeFor } from "./codings.js";
import { related } from "./comparisons.js";
import type { Slice } from "./translation.js";
import { fixed, intervalOf, type Value } from "./values.js";
import type { Workspace } from "./workspace.js";

/** Of one array. */
const MOST_SLICES = 1024;

/** The slices of an array follow one another, with its last closed index varying fastest. */
export interface Shape {
  readonly first: number;
  readonly indices: readonly Store[];
  readonly dimensions: readonly number[];
  /** The type of an element, or the parts of a message. */
  readonly content: readonly Store[];
}

export interface Layout {
  readonly arrays: readonly Shape[];
  readonly channels: readonly Shape[];
  readonly fields: readonly (Field & Slice)[];
  readonly queues: readonly (IndexedQueue & Slice)[];
}

/** A field or a queue, and a place in it, that is meant where the condition holds. */
export interface Target {
  readonly condition: Formula;
  readonly slice: number;
  readonly at: readonly Term[];
}

export function layOut(space: Workspace): Layout {
  const fields: (Field & Slice)[] = [];
  const arrays = space.schema.arrays.map((array, of) => {
    const shape = shapeOf(space, array, fields.length);
    const { dimensions, content } = shape;
    const marks = array.control ? { control: true } : {};
    for (const slice of slicesOf(array, shape, of)) {
      fields.push({ ...slice, dimensions, range: content[0].range, ...marks });
    }
    return shape;
  });
  space.ordinaryFields = fields.length;

  const queues: (IndexedQueue & Slice)[] = [];
  const channels = space.schema.channels.map((channel, of) => {
    const shape = shapeOf(space, channel, queues.length);
    const letter = shape.content.map(({ range }) => range);
    if (letter.some(({ kind }) => kind === "integer" || kind === "real")) {
      throw space.obstacle("a part of this channel's messages has too many values");
    }
    for (const slice of slicesOf(channel, shape, of)) {
      queues.push({ ...slice, dimensions: shape.dimensions, letter, lossy: channel.lossy });
    }
    return shape;
  });
  return { arrays, channels, fields, queues };
}

function shapeOf(space: Workspace, array: SchemaArray | SchemaChannel, first: number): Shape {
  space.at = array.at;
  const indices = array.indices.map((domain) => storeFor(space, domain));
  const fits = ({ range, isTight }: Store): boolean =>
    range.kind === "index" ? range.outside.length === 0 : isTight;
  if (!indices.every(fits)) {
    throw space.obstacle("the range of an index here is not of a form such as 1..N or 0..N - 1");
  }
  const dimensions = indices.flatMap(({ range }) => (range.kind === "index" ? range.sort : []));
  if (dimensions.length > MOST_DIMENSIONS) {
    throw space.obstacle(`over ${MOST_DIMENSIONS} indices here have ranges of any size`);
  }
  const slices = indices.reduce((product, index) => product * widthOf(index), 1);
  if (slices > MOST_SLICES) throw space.obstacle("this array has too many elements to write out");

  const domains = "type" in array ? [array.type] : array.message;
  return { first, indices, dimensions, content: domains.map((each) => storeFor(space, each)) };
}

/** Undefined for a dimension. */
function closedValues({ range, low }: Store): Interval | undefined {
  if (range.kind === "index") return undefined;
  return range.kind === "finite" ? { low, high: low + range.names.length - 1 } : range;
}

function widthOf(index: Store): number {
  const values = closedValues(index);
  return values ? values.high - values.low + 1 : 1;
}

function slicesOf(
  array: SchemaArray | SchemaChannel,
  { indices }: Shape,
  of: number,
): (Slice & { readonly name: readonly string[] })[] {
  let slices = [{ of, fixed: [] as (number | undefined)[], name: [array.name[0]] }];
  indices.forEach((index, at) => {
    const values = closedValues(index);
    const piece = array.name[at + 1];
    slices = slices.flatMap(({ fixed: earlier, name }) => {
      if (!values) return { of, fixed: [...earlier, undefined], name: [...name, piece] };
      return Array.from({ length: widthOf(index) }, (_, rank) => {
        const number = values.low + rank;
        const last = name[name.length - 1] + shownIndex(index, number) + piece;
        return { of, fixed: [...earlier, number], name: [...name.slice(0, -1), last] };
      });
    });
  });
  return slices;
}

/** As it stands in the name of an element or a step. */
export function shownIndex({ domain }: Pick<Store, "domain">, number: number): string {
  return domain.kind === "span" ? String(number) : showValue(valueOf(domain, [number]));
}

/** Where all the indices are in their domains, exactly one of the targets is meant. */
export function targetsOf(space: Workspace, shape: Shape, indices: readonly Value[]): Target[] {
  const at: Term[] = [];
  let ways = [{ condition: ALWAYS, rank: 0 }];
  for (const [position, index] of shape.indices.entries()) {
    const given = indices[position];
    const values = closedValues(index);
    if (!values) {
      const element = encode(space, index, given);
      if (!element) return [];
      at.push(element);
      continue;
    }

    const { low, high } = intervalOf(space, given);
    const earlier = ways;
    ways = [];
    for (let each = Math.max(low, values.low); each <= Math.min(high, values.high); each++) {
      const isMeant = related(space, given, "==", fixed(each));
      space.spend(earlier.length);
      for (const way of isNever(isMeant) ? [] : earlier) {
        const rank = way.rank * widthOf(index) + each - values.low;
        ways.push({ condition: and([way.condition, isMeant]), rank });
      }
    }
  }
  return ways.map(({ condition, rank }) => ({ condition, slice: shape.first + rank, at }));
}
