/**
 * The meaning of a program: what its starts and rules do to a state, and which states break its
 * invariants. Every trace is replayed here, so it is written to be plainly right, and shares
 * nothing with the translators. A fault is thrown, as a `ProgramFault`.
 */
import type { State, System } from "../../system.js";
import type { Claim, Program, Rule, Setting, Variable } from "../program.js";
import { valuesIn, widthOf } from "../types.js";
import { elementAt, isTaken, type Location, read, unordered } from "./cells.js";
import { cellsFor, holds, locateMultiset } from "./expressions.js";
import { boundValue, type Frame, illFormed, ProgramFault } from "./frame.js";
import { bind, execute, NotEnabled } from "./statements.js";
import { dataType } from "./typing.js";

type Globals = Frame["globals"];

export function isStarted({ values }: State): boolean {
  return values.at(-1) === 1;
}

/** The state after a start or a rule, or undefined if that is not enabled. */
export function fire(
  system: System,
  rule: Rule,
  inputs: readonly number[],
  state: State,
): State | undefined {
  const program = programOf(system);
  if (program.starts.includes(rule) === isStarted(state)) return undefined;
  const globals = globalsIn(system, state);
  const frame = entered(program, rule, inputs, globals);
  if (!frame || (rule.guard && !holds(rule.guard, frame))) return undefined;

  for (const local of rule.locals) frame.locations.set(local, cellsFor(local));
  try {
    execute(rule.body, frame);
  } catch (error) {
    if (error instanceof NotEnabled) return undefined;
    throw error;
  }

  for (const assumption of program.assumptions) {
    for (const values of inputsFor(assumption)) {
      if (!isMet(program, assumption, values, globals)) return undefined;
    }
  }
  return stateOf(system, globals);
}

/** The first choice of a claim's parameters for which it is false, or faults. */
export function breachOf(
  system: System,
  claim: Claim,
  state: State,
): { readonly inputs: readonly number[]; readonly fault?: ProgramFault } | undefined {
  const globals = globalsIn(system, state);
  for (const inputs of inputsFor(claim)) {
    try {
      if (!isMet(programOf(system), claim, inputs, globals)) return { inputs };
    } catch (error) {
      if (error instanceof ProgramFault) return { inputs, fault: error };
      throw error;
    }
  }
  return undefined;
}

/** For each `choose` around a rule or a claim, the element that it picks, up to any fault. */
export function chosenBy(
  system: System,
  setting: Setting,
  inputs: readonly number[],
  state: State,
): Map<Variable, Location> {
  const chosen = new Map<Variable, Location>();
  try {
    entered(programOf(system), setting, inputs, globalsIn(system, state), chosen);
  } catch (error) {
    if (!(error instanceof ProgramFault)) throw error;
  }
  return chosen;
}

/** Every choice of the parameters, with the last varying fastest. */
function* inputsFor({ parameters }: Pick<Setting, "parameters">): Generator<number[]> {
  if (parameters.length === 0) {
    yield [];
    return;
  }
  const { low, high } = valuesIn(parameters[0].over);
  for (let value = low; value <= high; value++) {
    for (const rest of inputsFor({ parameters: parameters.slice(1) })) yield [value, ...rest];
  }
}

/** One text for all states that differ only in the order of the places in their multisets. */
export function upToOrder(system: System, state: State): string {
  return [isStarted(state), ...[...globalsIn(system, state).values()].map(unordered)].join();
}

/** Cells of their own for the globals, in order, which hold what they do in the state. */
export function globalsIn(system: System, { values }: State): Globals {
  const cells = system.variables.map(({ type }, slot) =>
    values[slot] === type.low ? undefined : values[slot],
  );
  const globals = new Map<Variable, Location>();
  let offset = 0;
  for (const global of programOf(system).globals) {
    const type = dataType(global.type);
    globals.set(global, { cells, offset, type, name: () => global.name });
    offset += widthOf(type);
  }
  return globals;
}

function stateOf({ variables }: System, globals: Globals): State {
  const cells = [...globals.values()].flatMap(read);
  const values = cells.map((cell, slot) => cell ?? variables[slot].type.low);
  return { values: [...values, 1], queues: [] };
}

function isMet(
  program: Program,
  claim: Claim,
  inputs: readonly number[],
  globals: Globals,
): boolean {
  const frame = entered(program, claim, inputs, globals);
  return !frame || holds(claim.condition, frame);
}

/** The frame inside the rulesets, aliases and choices, or undefined if one of them fails. */
function entered(
  { source }: Program,
  { parameters, prelude }: Setting,
  inputs: readonly number[],
  globals: Globals,
  chosen?: Map<Variable, Location>,
): Frame | undefined {
  const values = new Map(parameters.map(({ variable }, index) => [variable, inputs[index]]));
  const frame: Frame = { source, globals, locations: new Map(), values, execute };
  for (const item of prelude) {
    if (item.kind === "alias") bind(item, frame);
    else if (item.kind === "filter") {
      if (!holds(item.condition, frame)) return undefined;
    } else {
      const multiset = locateMultiset(item.multiset, frame);
      const place = boundValue(item.variable, frame);
      if (!isTaken(multiset, place)) return undefined;
      chosen?.set(item.variable, elementAt(multiset, place));
    }
  }
  return frame;
}

function programOf({ program }: System): Program {
  return program ?? illFormed("its system does not have it");
}
