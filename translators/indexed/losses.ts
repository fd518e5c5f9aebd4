/**
 * A goal asks only that a queue has some letters, where the property may need just those. On a
 * lossy channel the others can have been lost: no step has received them, so the run stays a run.
 */
import { isPlain } from "../../systems/channels/discipline.js";
import { takeStep } from "../../systems/semantics.js";
import type { State, System } from "../../systems/system.js";
import type { Run } from "../../systems/trace.js";

const MOST_TRIES = 4096;

interface Waiting {
  readonly channel: number;
  /** How many messages of the channel were kept before it, in the whole run. */
  readonly serial: number;
}

/** The run, less the messages that keep its last state from being bad. Undefined if none do. */
export function withLosses(
  system: System,
  run: Run,
  isBad: (state: State) => boolean,
): Run | undefined {
  const last = run.steps.at(-1)?.state ?? run.initial;
  if (isBad(last)) return run;

  const received = receivedSoFar(system, run);
  const waiting = last.queues.flatMap((queue, channel) =>
    system.channels[channel].lossy
      ? queue.map((_, at): Waiting => ({ channel, serial: (received.at(-1)?.[channel] ?? 0) + at }))
      : [],
  );
  const keeping = (kept: readonly Waiting[], step: number): State => {
    const { values, queues } = run.steps[step].state;
    // Only a plain channel keeps its messages in place, so any other loses them at the end.
    const isLast = step === run.steps.length - 1;
    const stays = (channel: number, serial: number): boolean =>
      (!isLast && !isPlain(system.channels[channel])) ||
      waiting.every(
        (one) => one.channel !== channel || one.serial !== serial || kept.includes(one),
      );
    return {
      values,
      queues: queues.map((queue, channel) =>
        queue.filter((_, at) => stays(channel, received[step][channel] + at)),
      ),
    };
  };

  let tries = 0;
  for (let size = 0; size < waiting.length; size++) {
    for (const kept of subsets(waiting, size)) {
      if (tries++ >= MOST_TRIES) return undefined;
      if (!isBad(keeping(kept, run.steps.length - 1))) continue;
      return {
        ...run,
        steps: run.steps.map((taken, at) => ({ ...taken, state: keeping(kept, at) })),
      };
    }
  }
  return undefined;
}

/** Less the messages for which a lossy channel has no room. */
export function withoutOverflow({ channels }: System, { values, queues }: State): State {
  return { values, queues: queues.map((queue, at) => queue.slice(0, channels[at].capacity)) };
}

/** By step and channel, how many messages have been received once that step is taken. */
function receivedSoFar(system: System, run: Run): number[][] {
  const counts = system.channels.map(() => 0);
  return run.steps.map(({ step, inputs }, at) => {
    const outcome = takeStep(system, step, inputs, at > 0 ? run.steps[at - 1].state : run.initial);
    if (outcome.kind === "taken") for (const { channel } of outcome.received) counts[channel]++;
    return [...counts];
  });
}

function* subsets<T>(items: readonly T[], size: number): Generator<T[]> {
  if (size === 0) {
    yield [];
    return;
  }
  for (let first = 0; first + size <= items.length; first++) {
    for (const rest of subsets(items.slice(first + 1), size - 1)) yield [items[first], ...rest];
  }
}
