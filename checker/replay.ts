/** Replays a run on the system's own step semantics. The theory plays no part. */
import { isSubword } from "../logic/reachability/automaton.js";
import { withoutCopy } from "../systems/instances.js";
import { isInitial, type Message, takeStep, violates } from "../systems/semantics.js";
import { IN_RANGE, type State, STEP_PROBE, type System } from "../systems/system.js";
import type { Run } from "../systems/trace.js";

/** What happened in one step of a run. */
interface Event {
  readonly received: readonly Message[];
  readonly sent: readonly Message[];
  readonly lost: readonly Message[];
}

export interface Replay {
  /** By step. */
  readonly events: readonly Event[];
  /** What left its type, if the run ends that way. */
  readonly fault?: string;
}

/** Gives the reason if the run cannot happen, or does not end in a violation of the property. */
export function replay(system: System, property: string, { initial, steps }: Run): Replay | string {
  if (!isInitial(system, initial)) return "the trace does not start in an initial state";

  const events: Event[] = [];
  let state = initial;
  for (const [index, { step, inputs, state: claimed }] of steps.entries()) {
    const outcome = takeStep(system, step, inputs, state);
    const where = `step ${index + 1}, ${step.name},`;
    if (outcome.kind === "disabled") return `${where} is not enabled`;
    if (outcome.kind === "fault") {
      const mayFault = property === IN_RANGE && index === steps.length - 1;
      if (!mayFault) return `${where} cannot be completed: ${outcome.cause}`;
      const isUnchanged = losses(system, state, claimed)?.length === 0;
      if (!isUnchanged) return `${where} cannot be completed, so it changes nothing`;
      return { events: [...events, { received: [], sent: [], lost: [] }], fault: outcome.cause };
    }
    const lost = losses(system, outcome.state, claimed);
    if (!lost) return `${where} leads to another state than the trace says`;
    events.push({ received: outcome.received, sent: outcome.sent, lost });
    state = claimed;
  }

  const last = steps.at(-1);
  const taken = last ? [last.step.name, withoutCopy(last.step.name)] : [];
  if (taken.some((name) => property === STEP_PROBE + name)) return { events };
  const declared = system.properties.find(({ name }) => name === property);
  const violation = declared && violates(system, declared, state);
  if (!violation) return `the trace does not end in a violation of ${property}`;
  return violation === true ? { events } : { events, fault: violation.message };
}

/**
 * The messages that lossy channels must drop to turn one state into the other. Undefined if that is
 * not enough, or leaves a channel past its capacity.
 */
function losses({ channels, variables }: System, full: State, left: State): Message[] | undefined {
  if (variables.some((_, slot) => full.values[slot] !== left.values[slot])) return undefined;
  const lost: Message[] = [];
  for (const [channel, { lossy, capacity = Infinity }] of channels.entries()) {
    const before = full.queues[channel];
    const after = left.queues[channel];
    if (!isSubword(after, before) || (!lossy && after.length < before.length)) return undefined;
    if (after.length > capacity) return undefined;
    let kept = 0;
    for (const rank of before) {
      if (rank === after[kept]) kept++;
      else lost.push({ channel, rank });
    }
  }
  return lost;
}
