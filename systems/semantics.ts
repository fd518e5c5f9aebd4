/**
 * What a step does to a state. This is the meaning of a system: traces are replayed here, not on
 * the theory.
 */
import { exact } from "../text/limits.js";
import { type Context, evaluate, inRange, integerOf, RangeFault } from "./evaluate.js";
import { type ModelError, ProgramFault } from "./program/interpreter/frame.js";
import { breachOf, fire, isStarted, upToOrder } from "./program/interpreter/steps.js";
import {
  type Assignment,
  type Channel,
  type Conditional,
  listedParameters,
  type Migration,
  type Place,
  type Property,
  type State,
  type Step,
  type System,
  type Transfer,
} from "./system.js";
import { contains, numbersAt, sizeOf } from "./types.js";

export interface Message {
  readonly channel: number;
  readonly rank: number;
}

/** The result of a step before any message is lost, so a lossy channel may be past its capacity. */
interface Transition {
  readonly kind: "taken";
  readonly state: State;
  readonly received: readonly Message[];
  readonly sent: readonly Message[];
}

interface Fault {
  readonly kind: "fault";
  readonly cause: string;
  /** The same in its parts, for a program. */
  readonly error?: ModelError;
}

export type Outcome = Transition | { readonly kind: "disabled" } | Fault;

export function isInitial(system: System, state: State): boolean {
  return (
    system.variables.every(({ initial }, slot) => contains(initial, state.values[slot])) &&
    state.queues.every((queue) => queue.length === 0) &&
    catchFault(() => evaluate(system.initially, { state })) === 1
  );
}

export function takeStep(
  system: System,
  step: Step,
  inputs: readonly number[],
  state: State,
): Outcome {
  const result = catchFault(() => attempt(system, step, { state, inputs }));
  if (result instanceof ProgramFault) {
    return { kind: "fault", cause: result.message, error: result.error };
  }
  if (result instanceof RangeFault) return { kind: "fault", cause: result.message };
  return result ?? { kind: "disabled" };
}

/** A property that cannot be evaluated in a state is violated there, and the fault is returned. */
export function violates(system: System, property: Property, state: State): boolean | RangeFault {
  if (system.program && !isStarted(state)) return false;
  if (property.invariant) {
    const breach = breachOf(system, property.invariant, state);
    return breach?.fault ?? breach !== undefined;
  }

  // A quantifier may ask many times.
  let isStuck: boolean | undefined;
  const deadlocked = (): boolean => {
    isStuck ??= isDeadlocked(system, state);
    return isStuck;
  };
  return catchFault(() => evaluate(property.bad, { state, deadlocked }) === 1);
}

/**
 * Every choice of the parameters, if the system is flat. Of an infinite `x' = any` only 0 is given,
 * which is enough to tell whether the step is enabled.
 */
export function* inputsOf(step: Step): Generator<number[]> {
  const type = listedParameters(step);
  for (let rank = 0, size = sizeOf(type); rank < size; rank++) yield numbersAt(type, rank);
}

/** A program is also stuck where all its steps lead back to the same state, as in Murphi. */
export function isDeadlocked(system: System, state: State): boolean {
  if (system.program && !isStarted(state)) return false;
  const canLose = ({ lossy }: Channel, channel: number): boolean =>
    lossy && state.queues[channel].length > 0;
  if (system.channels.some(canLose)) return false;

  for (const step of system.steps) {
    for (const inputs of inputsOf(step)) {
      const outcome = takeStep(system, step, inputs, state);
      if (outcome.kind === "fault") return false;
      if (outcome.kind === "taken" && !stutters(system, state, outcome.state)) return false;
    }
  }
  return true;
}

function stutters(system: System, before: State, after: State): boolean {
  return system.program !== undefined && upToOrder(system, before) === upToOrder(system, after);
}

function catchFault<T>(compute: () => T): T | RangeFault {
  try {
    return compute();
  } catch (error) {
    if (error instanceof RangeFault) return error;
    throw error;
  }
}

/**
 * What can disable the step is settled first, so a step that is not enabled violates nothing. Nor
 * does it copy the state, since `isDeadlocked` tries every step.
 */
function attempt(system: System, step: Step, context: Context): Transition | undefined {
  if (step.rule) {
    const state = fire(system, step.rule, context.inputs ?? [], context.state);
    return state && { kind: "taken", state, received: [], sent: [] };
  }

  if (!evaluate(step.guard, context)) return undefined;
  const remaining = depart(system, step, context);
  if (!remaining) return undefined;
  const received = receive(system, step, context);
  if (!received || lacksRoom(system, step, received, context)) return undefined;
  if (goesBelowZero(system, step, context)) return undefined;

  const values = [...context.state.values];
  for (const [slot, copies] of remaining) values[slot] = copies;
  const queues = context.state.queues.map((queue) => [...queue]);
  for (const { channel, rank } of received) {
    queues[channel].splice(queues[channel].indexOf(rank), 1);
  }

  assign(system, step.assignments, context, values);
  for (const migration of step.migrations) arrive(system, migration, context, values);
  const sent = step.sends.flatMap((send) =>
    happens(send, context) ? messageOf(send, context) : [],
  );
  for (const { channel, rank } of sent) {
    queues[channel].push(rank);
    if (system.channels[channel].unordered) queues[channel].sort((a, b) => a - b);
  }

  const watching = { ...context, after: [...values] };
  for (const reactions of step.monitors) {
    const reaction = reactions.find(({ guard }) => evaluate(guard, watching));
    assign(system, reaction?.assignments ?? [], watching, values);
  }
  return { kind: "taken", state: { values, queues }, received, sent };
}

/** By slot, what the single copies that move leave behind. Undefined if one is not there. */
function depart(system: System, step: Step, context: Context): Map<number, number> | undefined {
  const remaining = new Map<number, number>();
  for (const { crowd, moves } of step.migrations) {
    for (const { from } of moves) {
      const slot = system.crowds[crowd].firstSlot + evaluate(from, context);
      const copies = remaining.get(slot) ?? context.state.values[slot];
      if (copies < 1) return undefined;
      remaining.set(slot, copies - 1);
    }
  }
  return remaining;
}

/** The messages that the step takes. Undefined if one of them cannot be next. */
function receive({ channels }: System, step: Step, context: Context): Message[] | undefined {
  const received: Message[] = [];
  const left = new Map<number, readonly number[]>();
  for (const transfer of step.receives) {
    if (!happens(transfer, context)) continue;
    const message = messageOf(transfer, context);
    const { channel, rank } = message;
    const queue = left.get(channel) ?? context.state.queues[channel];
    const position = channels[channel].unordered ? queue.indexOf(rank) : 0;
    if (queue[position] !== rank) return undefined;
    left.set(channel, queue.toSpliced(position, 1));
    received.push(message);
  }
  return received;
}

/** Whether a send finds a channel full that loses nothing. What the step receives makes room. */
function lacksRoom(
  { channels }: System,
  { sends }: Step,
  received: readonly Message[],
  context: Context,
): boolean {
  const lengths = new Map<number, number>();
  const lengthOf = (channel: number): number =>
    lengths.get(channel) ??
    context.state.queues[channel].length - received.filter((one) => one.channel === channel).length;
  return sends.some((send) => {
    const { capacity, lossy } = channels[send.place.options[0]];
    if (capacity === undefined || !happens(send, context)) return false;
    const channel = locate(send.place, context);
    lengths.set(channel, lengthOf(channel) + 1);
    return !lossy && lengthOf(channel) > capacity;
  });
}

function goesBelowZero(system: System, step: Step, context: Context): boolean {
  return step.assignments.some((assignment) => {
    const { place, value } = assignment;
    const isCounter = system.variables[place.options[0]].type.kind === "nat";
    return isCounter && happens(assignment, context) && integerOf(value, context) < 0;
  });
}

function happens({ condition }: Conditional, context: Context): boolean {
  return !condition || evaluate(condition, context) === 1;
}

function messageOf({ place, message }: Transfer, context: Context): Message {
  return { channel: locate(place, context), rank: evaluate(message, context) };
}

function locate({ options, index }: Place, context: Context): number {
  return options[evaluate(index, context)];
}

function assign(
  system: System,
  assignments: readonly Assignment[],
  context: Context,
  values: number[],
): void {
  const written = new Set<number>();
  for (const assignment of assignments) {
    if (!happens(assignment, context)) continue;
    const { place, value } = assignment;
    const slot = locate(place, context);
    const { name, type } = system.variables[slot];
    if (written.has(slot)) throw new RangeFault(`${name} would be assigned twice`);
    written.add(slot);
    values[slot] = inRange(integerOf(value, context), type, name);
  }
}

/** `values` has lost the single copies already, so the broadcast moves only the others. */
function arrive(
  system: System,
  { crowd, moves, broadcast }: Migration,
  context: Context,
  values: number[],
): void {
  const { firstSlot } = system.crowds[crowd];
  const arrivals = [...broadcast].map(([from, to]) => [to, values[firstSlot + from]]);
  for (const from of broadcast.keys()) values[firstSlot + from] = 0;
  for (const { to } of moves) arrivals.push([evaluate(to, context), 1]);
  for (const [to, copies] of arrivals) {
    values[firstSlot + to] = exact(values[firstSlot + to] + copies);
  }
}
