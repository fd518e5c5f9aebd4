/**
 * Where a schema keeps the channels that are not plain. An unordered one without a capacity becomes
 * an array of queues, one for each message, whose letters are all alike: a count that may be lost
 * from. One with a capacity becomes a length and a row of cells, in the order of arrival.
 */
import { isPlain } from "../../../systems/channels/discipline.js";
import { counterName } from "../../../systems/channels/stores.js";
import {
  type Binder,
  type Domain,
  Obstacle,
  type SchemaArray,
  type SchemaChannel,
  type Term,
} from "../../../systems/schema/schema.js";
import { allOf, binary, boundsOf } from "../../../systems/schema/terms.js";
import { rangeType, showItems } from "../../../systems/types.js";

/** Each cell is a case of each send and receive. */
const MOST_CELLS = 8;
/** No name has this in it. */
const GAP = "?";

export const UNIT: Domain = rangeType(0, 0);

export interface QueueHome {
  readonly kind: "queue" | "tally";
  readonly channel: SchemaChannel;
  /** Among the channels that are left. */
  readonly of: number;
}

export interface RowHome {
  readonly kind: "row";
  readonly channel: SchemaChannel;
  /** The array of the lengths. */
  readonly length: number;
  /** By place, the array of each scalar. What lies past the length means nothing. */
  readonly cells: readonly (readonly number[])[];
}

export type Home = QueueHome | RowHome;

/** Appends what the channel needs. */
export function homeFor(
  channel: SchemaChannel,
  arrays: SchemaArray[],
  channels: SchemaChannel[],
): Home {
  if (isPlain(channel)) return { kind: "queue", channel, of: channels.push(channel) - 1 };
  const { name, indices, message, suffixes, capacity, at } = channel;
  if (capacity === undefined) {
    return { kind: "tally", channel, of: channels.push(talliesFor(channel)) - 1 };
  }
  if (capacity > MOST_CELLS) {
    throw new Obstacle(at, `this channel's capacity is over ${MOST_CELLS}`);
  }

  const add = (suffix: string, type: Domain): number =>
    arrays.push({ name: (name.join(GAP) + suffix).split(GAP), indices, type, at }) - 1;
  const length = add(".length", rangeType(0, capacity));
  const cells = Array.from({ length: capacity }, (_, place) =>
    message.map((type, scalar) => add(`.${place + 1}${suffixes?.[scalar] ?? ""}`, type)),
  );
  return { kind: "row", channel, length, cells };
}

function talliesFor({ name, indices, message, written, lossy, at }: SchemaChannel): SchemaChannel {
  const text = written?.join(GAP) ?? showItems(message.map(() => GAP));
  return {
    name: counterName(name.join(GAP), text).split(GAP),
    indices: [...indices, ...message],
    lossy,
    message: [UNIT],
    isTally: true,
    at,
  };
}

export function bindersOver(domains: readonly Domain[]): Binder[] {
  return domains.map((domain, at) => ({ name: `at ${at + 1}`, domain }));
}

/** It evaluates the scalars from the left, and only as far as they are inside. */
export function areInside(scalars: readonly Term[], domains: readonly Domain[]): Term {
  const tests = domains.flatMap((domain, at) => {
    const { low, high } = boundsOf(domain);
    return [binary("<=", low, scalars[at]), binary("<=", scalars[at], high)];
  });
  return allOf(tests);
}
