import type { Diagnostic } from "../text/diagnostic.js";
import type { Blame } from "../text/problems.js";
import { conditional, constant, type Expr } from "./expression.js";
import type { Discipline } from "./channels/discipline.js";
import type { Claim, Program, Rule } from "./program/program.js";
import type { Schema, SizeConstant } from "./schema/schema.js";
import {
  type Interval,
  isInfinite,
  rangeType,
  type Scalar,
  scalarsOf,
  type Type,
} from "./types.js";

/** What every reader produces: a flat list of variables and channels, and the steps over them. */
export interface System {
  readonly name: string;
  /** By slot. Arrays, tuples, control states and the counters of crowds are all written out. */
  readonly variables: readonly Variable[];
  readonly channels: readonly Channel[];
  readonly crowds: readonly Crowd[];
  /** For drawing the system and naming its states. They add nothing to its meaning. */
  readonly processes: readonly Process[];
  /** Holds in every initial state, beside each variable's own `initial`. Channels start empty. */
  readonly initially: Expr;
  readonly steps: readonly Step[];
  /** The declared properties. `in_range` is built in, and is not among them. */
  readonly properties: readonly Property[];
  /** Set where the text describes other sizes too. This system is the least that is asked for. */
  readonly family?: Family;
  /**
   * Set where the steps are statements that run in order. The variables are then the cells of its
   * globals, and last of all one that says whether a start has been taken. The steps are its starts
   * and then its rules, so a run is given by its steps and their inputs alone.
   */
  readonly program?: Program;
  /** Set where this stands for a system whose channels the engines cannot take as they are. */
  readonly encoding?: Encoding;
}

/** The steps of the two systems run parallel, and the declared one's inputs come first. */
interface Encoding {
  /** Traces are told of this system, and replayed on it. */
  readonly declared: System;
  readonly declaredState: (state: State) => State;
  readonly encodedState: (state: State) => State;
}

/** The systems that one text describes, which differ in the values of some constants. */
export interface Family {
  /** The constants that are open, and those of one value that give an index its size. */
  readonly constants: readonly SizeConstant[];
  /** The system for one value of each constant. Throws an `InputError` if there is none. */
  readonly instance: (values: readonly number[]) => System;
  /** All of them at once, with the same constants. Throws an `Obstacle` if that cannot be said. */
  readonly schema: () => Schema;
}

export interface Reading {
  readonly system: System;
  readonly warnings: readonly Diagnostic[];
  readonly blame: Blame;
}

export const IN_RANGE = "in_range";
/** A property that every system has, and that is checked only on request. */
export const DEADLOCK = "deadlock";
/**
 * With a step's name after it, this names the property that the step is never taken. No declared
 * name has a space.
 */
export const STEP_PROBE = "step ";

export interface Process {
  readonly name: string;
  readonly isMonitor: boolean;
  /** A monitor's last state is its violation. */
  readonly states: readonly string[];
  /** Each with the slot of its control state, if it has one. A crowd has none. */
  readonly copies: readonly { readonly name: string; readonly slot?: number }[];
  readonly crowd?: number;
  readonly arrows: readonly Arrow[];
  /** The steps that name no move, and so may be taken in any of several states. */
  readonly stationary: readonly string[];
}

export interface Arrow {
  /** Without the process's name, except in a monitor. */
  readonly step: string;
  /** What the step does, where its name does not say. */
  readonly label?: string;
  readonly from: number;
  readonly to: number;
  /** Whether it is another copy that takes the step. */
  readonly passive: boolean;
}

export interface Variable {
  readonly name: string;
  readonly type: Scalar;
  readonly initial: Interval;
  /** Set for a monitor's state. */
  readonly observer?: boolean;
}

export interface Channel extends Discipline {
  readonly name: string;
  readonly message: Type;
}

/** Any number of identical copies, kept as one counter for each local state. */
export interface Crowd {
  readonly name: string;
  /** A local state is a value of this tuple: the control state, then the local variables. */
  readonly localState: Type;
  /** The local state of rank `r` is counted in slot `firstSlot + r`. */
  readonly firstSlot: number;
}

export interface Parameter {
  readonly name: string;
  readonly type: Type;
  /**
   * Not declared: the local state of the copy that moves, the partner that `one` picks, or the
   * value of an `x' = any`. Only the last may have an infinite type.
   */
  readonly implicit: boolean;
}

/** The variable slot or channel `options[index]`. */
export interface Place {
  readonly options: readonly number[];
  readonly index: Expr;
}

/**
 * The condition is evaluated first. Where it is false the effect does not happen: nothing else of
 * it is evaluated, and it assigns, sends and receives nothing. That of a receive, or of an
 * assignment to a `nat`, is evaluated when that effect is, as part of whether the step is enabled.
 */
export interface Conditional {
  readonly condition?: Expr;
}

export interface Assignment extends Conditional {
  readonly place: Place;
  readonly value: Expr;
}

export interface Transfer extends Conditional {
  readonly place: Place;
  /** A rank in the channel's type. A receive of something outside the type has rank -1. */
  readonly message: Expr;
}

/** What a step does to a crowd. Local states are given by rank. */
export interface Migration {
  readonly crowd: number;
  /** Single copies, which must exist. */
  readonly moves: readonly { readonly from: Expr; readonly to: Expr }[];
  /** Where all the remaining copies go, for each local state that they leave. */
  readonly broadcast: ReadonlyMap<number, number>;
}

/** One line of a monitor. */
export interface Reaction {
  readonly guard: Expr;
  readonly assignments: readonly Assignment[];
}

export interface Step {
  readonly name: string;
  /** A `parameter` expression indexes the scalars of these, in order. */
  readonly parameters: readonly Parameter[];
  readonly guard: Expr;
  readonly migrations: readonly Migration[];
  readonly receives: readonly Transfer[];
  readonly assignments: readonly Assignment[];
  readonly sends: readonly Transfer[];
  /**
   * For each monitor that watches the step, its lines. The first that fits is taken, and the last
   * always fits.
   */
  readonly monitors: readonly (readonly Reaction[])[];
  /** In a system with a program, this is all that the step does, and `guard` is `BY_PROGRAM`. */
  readonly rule?: Rule;
}

export interface Property {
  readonly name: string;
  readonly bad: Expr;
  /** Set where `bad` is the `or` of parts that a user can tell apart. */
  readonly alternatives?: readonly { readonly label: string; readonly bad: Expr }[];
  /** In a system with a program, this is what must hold, and `bad` is `BY_PROGRAM`. */
  readonly invariant?: Claim;
}

export interface State {
  /** By slot. */
  readonly values: readonly number[];
  /** The ranks of each channel's messages, oldest first, or if it is unordered, least first. */
  readonly queues: readonly (readonly number[])[];
}

export function parameterTuple(step: Pick<Step, "parameters">): Type {
  return { kind: "tuple", items: step.parameters.map(({ type }) => type) };
}

/** The same, with 0 standing for all the values of an infinite type. */
export function listedParameters(step: Pick<Step, "parameters">): Type {
  const scalars = scalarsOf(parameterTuple(step));
  return {
    kind: "tuple",
    items: scalars.map((type) => (isInfinite(type) ? rangeType(0, 0) : type)),
  };
}

export function fixedPlace(slot: number): Place {
  return { options: [slot], index: { kind: "constant", value: 0 } };
}

/** A part of an effect, made 0 where the effect does not happen. */
export function ifItHappens({ condition }: Conditional, part: Expr): Expr {
  return condition ? conditional(condition, part, constant(0)) : part;
}

/**
 * Whether the system can be translated as it is written out: it has no `int`, no `real`, and no
 * step that chooses among endlessly many values. Any other has a `family`, and is judged by that.
 */
export function isFlat({ variables, steps }: System): boolean {
  if (variables.some(({ type }) => type.kind === "int" || type.kind === "real")) return false;
  return !steps.some(({ parameters }) =>
    parameters.some(({ type }) => scalarsOf(type).some(isInfinite)),
  );
}

export function asDeclared(system: System): System {
  return system.encoding?.declared ?? system;
}

/** A property that is declared under that name comes first. */
export function withDeadlock(given: System): System {
  const system = asDeclared(given);
  if (system.properties.some(({ name }) => name === DEADLOCK)) return system;
  const deadlock: Property = { name: DEADLOCK, bad: { kind: "deadlock" } };
  const changed = { ...system, properties: [...system.properties, deadlock] };
  const { family } = system;
  if (!family) return changed;
  const instance = (values: readonly number[]): System => withDeadlock(family.instance(values));
  return { ...changed, family: { ...family, instance } };
}

/** The process or copy whose step it is, or undefined for a step outside any process. */
export function ownerOf(step: string): string | undefined {
  return step.includes(".") ? step.slice(0, step.lastIndexOf(".")) : undefined;
}

export function withLossyChannels(given: System): System {
  const system = asDeclared(given);
  const { family } = system;
  if (!family) return allLossy(system);
  let schema: Schema | undefined;
  const lossy: Family = {
    constants: family.constants,
    instance: (values) => withLossyChannels(family.instance(values)),
    schema: () => (schema ??= allLossy(family.schema())),
  };
  return { ...allLossy(system), family: lossy };
}

function allLossy<Whole extends System | Schema>(whole: Whole): Whole {
  return { ...whole, channels: whole.channels.map((channel) => ({ ...channel, lossy: true })) };
}
