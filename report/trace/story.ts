/**
 * What every picture of a trace tells: the states with real copies in place of counters, and where
 * each message went.
 */
import { isList, showValue } from "../../systems/types.js";
import type { ChannelMessage, Move, Trace, TraceStep, Valuation, Value } from "../results.js";

/** The start, and then the state after each step. */
export function statesOf(trace: Trace): Valuation[] {
  const crowds = Object.keys(trace.copies ?? {});
  const isCounter = (name: string): boolean => crowds.some((crowd) => name.startsWith(`${crowd}.`));
  const start = { state: trace.initial, locals: trace.locals };
  return [start, ...trace.steps].map(({ state, locals }) => {
    if (!locals) return state;
    const others = Object.entries(state).filter(([name]) => !isCounter(name));
    return { ...locals, ...Object.fromEntries(others) };
  });
}

export function titleOf({ step, arguments: values = {} }: Move): string {
  const shown = showArguments(values);
  return shown ? `${step}(${shown})` : step;
}

export function showArguments(values: Valuation): string {
  const shown = Object.entries(values).map(([name, value]) => `${name} = ${showValue(value)}`);
  return shown.join(", ");
}

/** In a state, a list is a channel's content. */
export function showContent(value: Value): string {
  return isList(value) ? `[${value.map(showValue).join(", ")}]` : showValue(value);
}

function isSame(a: Value | undefined, b: Value | undefined): boolean {
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

export function changedBetween(before: Valuation, after: Valuation): string[] {
  return Object.keys(after).filter((name) => !isSame(before[name], after[name]));
}

/**
 * Times are the numbers of steps, from 0. A message that is neither received nor lost is still in
 * its channel at the end.
 */
export interface Journey extends ChannelMessage {
  readonly sentAt: number;
  receivedAt?: number;
  lostAt?: number;
}

/** In the order of sending. */
export function journeysOf({ steps }: Trace): Journey[] {
  const journeys: Journey[] = [];
  const queues = new Map<string, Journey[]>();
  for (const [index, { received = [], sent = [], lost = [], state }] of steps.entries()) {
    for (const { channel, message } of received) {
      const oldest = takeOldest(queues.get(channel) ?? [], message);
      if (oldest) oldest.receivedAt = index;
    }
    for (const message of sent) {
      const journey = { ...message, sentAt: index };
      journeys.push(journey);
      queues.set(message.channel, [...(queues.get(message.channel) ?? []), journey]);
    }
    for (const channel of new Set(lost.map((message) => message.channel))) {
      const content = state[channel] as readonly Value[];
      queues.set(channel, loseAllBut(content, queues.get(channel) ?? [], index));
    }
  }
  return journeys;
}

function takeOldest(queue: Journey[], message: Value): Journey | undefined {
  const position = queue.findIndex((journey) => isSame(journey.message, message));
  return position < 0 ? undefined : queue.splice(position, 1)[0];
}

/**
 * Keeps the earliest messages that spell the content, and marks the others as lost. If none spell
 * it, the channel is unordered, and its content is not in the order of sending.
 */
function loseAllBut(content: readonly Value[], queue: readonly Journey[], step: number): Journey[] {
  const spelling: Journey[] = [];
  for (const journey of queue) {
    if (isSame(journey.message, content[spelling.length])) spelling.push(journey);
  }
  const rest = [...queue];
  const isSpelt = spelling.length === content.length;
  const kept = new Set(isSpelt ? spelling : content.map((message) => takeOldest(rest, message)));
  for (const journey of queue) if (!kept.has(journey)) journey.lostAt = step;
  return queue.filter((journey) => kept.has(journey));
}

/**
 * The lane that a message heads for: that of its receiver, else of whoever else reads its channel,
 * else a neighbour.
 */
export function destinationOf(
  { steps, actors }: Trace,
  { channel, sentAt, receivedAt }: Journey,
): number {
  const readsChannel = ({ received = [] }: TraceStep): boolean =>
    received.some((message) => message.channel === channel);
  const reader = receivedAt === undefined ? steps.find(readsChannel) : steps[receivedAt];
  if (reader) return actors.indexOf(reader.actor);

  const from = actors.indexOf(steps[sentAt].actor);
  return from === actors.length - 1 ? Math.max(0, from - 1) : from + 1;
}
