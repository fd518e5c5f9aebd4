/**
 * The variables that keep a channel's content. An unordered channel has a counter for each message.
 * An ordered one has a cell for each place up to its capacity, which holds 0 where it is empty, and
 * else one more than the rank of its message. Each content thus has just one encoding.
 */
import type { Channel, Variable } from "../system.js";
import { enumType, NAT, rangeType, type Scalar, showRank, sizeOf } from "../types.js";

export interface Store {
  readonly channel: Channel;
  /** The counters by rank, or the cells from the oldest. */
  readonly slots: readonly number[];
  /** The slot of the number of messages, where there is a capacity. */
  readonly length?: number;
}

export function variablesFor({ message, unordered, capacity }: Omit<Channel, "name">): number {
  const slots = unordered ? sizeOf(message) : (capacity ?? 0);
  return slots + Number(capacity !== undefined);
}

/** Such as `net(get)`, or `net(kind: get, from: 1)`. */
export function counterName(channel: string, message: string): string {
  return `${channel}(${message.replace(/^\((.*)\)$|^\{ (.*) \}$/, "$1$2")})`;
}

/** Appends the variables of a channel that is not plain. */
export function layStore(channel: Channel, into: Variable[]): Store {
  const { name, message, unordered, capacity } = channel;
  const add = (own: string, type: Scalar): number =>
    into.push({ name: own, type, initial: { low: 0, high: 0 } }) - 1;
  const messages = Array.from({ length: sizeOf(message) }, (_, rank) => showRank(message, rank));
  if (capacity === undefined) {
    return { channel, slots: messages.map((each) => add(counterName(name, each), NAT)) };
  }

  const count = rangeType(0, capacity);
  const length = add(`${name}.length`, count);
  if (unordered) {
    return { channel, length, slots: messages.map((each) => add(counterName(name, each), count)) };
  }
  const cell = enumType(["()", ...messages]);
  const slots = Array.from({ length: capacity }, (_, place) => add(`${name}.${place + 1}`, cell));
  return { channel, length, slots };
}

/** The ranks of its messages, as a `State` has them. */
export function contentOf({ channel, slots }: Store, values: readonly number[]): number[] {
  if (channel.unordered) {
    return slots.flatMap((slot, rank) => Array<number>(values[slot]).fill(rank));
  }
  return slots.filter((slot) => values[slot] > 0).map((slot) => values[slot] - 1);
}

/** The inverse of `contentOf`: the values of the store's variables, in the order of their slots. */
export function valuesFor({ channel, slots, length }: Store, content: readonly number[]): number[] {
  const values = slots.map((_, at) =>
    channel.unordered ? content.filter((rank) => rank === at).length : (content.at(at) ?? -1) + 1,
  );
  return length === undefined ? values : [content.length, ...values];
}
