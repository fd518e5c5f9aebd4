/** Finite systems to translate, and states to try them in. */
import fc from "fast-check";
import { readSystem, systemAsked } from "../../../../jobs/subject.js";
import { withPlainChannels } from "../../../../systems/channels/encode.js";
import { partsOf } from "../../../../systems/expression.js";
import { leastValues } from "../../../../systems/instances.js";
import { inputsOf, takeStep } from "../../../../systems/semantics.js";
import { isInfinite, rangeType, scalarsOf } from "../../../../systems/types.js";
import { InputError } from "../../../../text/diagnostic.js";
import { sourceOf } from "../../../../text/source.js";
import { translateFinite } from "../../../../translators/finite/translate.js";
import { product } from "../../../support/dice.js";
import { attempt } from "../program/machine.js";

/** The cells after a rule or a test, or "disabled", or "fault". */
export function outcomeOf(theory, unit, inputs, cells) {
  const outcome = attempt(theory, unit, inputs, cells);
  return outcome.cells ?? outcome.kind;
}

export function valuesIn({ low, high }) {
  return Array.from({ length: high - low + 1 }, (_, at) => low + at);
}

export function choicesOf({ parameters }) {
  return product(parameters.map(valuesIn));
}

export function read(text, options = {}) {
  const source = sourceOf(options.name ?? "test.fcm", text);
  return systemAsked(source, readSystem(source, options), options);
}

/** A random text that the reader refuses is skipped. */
export function readRandom(text, options) {
  try {
    return read(text, options);
  } catch (error) {
    fc.pre(!(error instanceof InputError));
    throw error;
  }
}

/** With its symmetry. */
export function translated(system) {
  const { family } = system;
  return translateFinite(system, family && { family, values: leastValues(family.constants) });
}

/** Another system: endless queues and crowds are left out, and numbers without a bound get one. */
export function madeFinite(declared) {
  const system = withPlainChannels(declared);
  const small = rangeType(0, 3);
  const bounded = (variable) =>
    isInfinite(variable.type) ? { ...variable, type: small, initial: rangeType(0, 1) } : variable;
  const readsChannel = (expr) => expr.kind === "matches" || partsOf(expr).some(readsChannel);
  const isEndless = ({ type }) => scalarsOf(type).some(isInfinite);
  return {
    ...system,
    variables: system.variables.map(bounded),
    channels: [],
    crowds: [],
    steps: system.steps
      .filter(({ parameters }) => !parameters.some(isEndless))
      .map((step) => ({ ...step, migrations: [], receives: [], sends: [] })),
    properties: system.properties.filter(({ bad }) => !readsChannel(bad)),
  };
}

export function cellsOf({ variables }, { values }) {
  return values.map((value, slot) => value - variables[slot].type.low);
}

export function stateOf({ variables }, cells) {
  return { values: cells.map((cell, slot) => cell + variables[slot].type.low), queues: [] };
}

/** Each ground step with its outcome. */
export function outcomesIn(system, state) {
  return system.steps.flatMap((step) =>
    [...inputsOf(step)].map((inputs) => ({
      step,
      inputs,
      ...takeStep(system, step, inputs, state),
    })),
  );
}

/** States along random walks, from initial states and from any others. */
export function someStates({ system, theory }, { below, pick, maybe }, count) {
  const anyOf = ({ low, high }) => low + below(high - low + 1);
  const zeros = theory.cells.map(() => 0);
  const [start] = theory.starts;
  const beginning = () => {
    const cells = maybe() && outcomeOf(theory, start, start.parameters.map(anyOf), zeros);
    if (Array.isArray(cells)) return stateOf(system, cells);
    return { values: system.variables.map(({ type }) => anyOf(type)), queues: [] };
  };

  const states = [beginning()];
  while (states.length < count) {
    const taken = maybe(6) ? [] : outcomesIn(system, states.at(-1)).filter(({ state }) => state);
    states.push(taken.length > 0 ? pick(taken).state : beginning());
  }
  return states;
}
