/** Holds what is made of a program against the interpreter, step by step along random walks. */
import { readFcm } from "../../systems/fcm/read.js";
import { readMurphi } from "../../systems/murphi/read.js";
import { exactSchema, writtenOut } from "../../systems/program/lift/written-out.js";
import { instantiate } from "../../systems/schema/instantiate.js";
import { printSchema } from "../../systems/schema/print.js";
import { inputsOf, isInitial, takeStep, violates } from "../../systems/semantics.js";
import { withDeadlock } from "../../systems/system.js";
import { diceOf } from "./dice.js";
import { beforeStart } from "./program-search.js";

export const murphiOf = (text, set = {}) => readMurphi({ name: "m.m", text }, set).system;

/** From a state of the program to that of `flat`, whose arrays have the same cells in order. */
function projection(system, flat) {
  const arrayOf = ({ name }) => name.replace(/\[[^\]]*\]|\{\d+\}/g, "").replace(/\W/g, "_");
  const slots = new Map();
  system.variables.forEach((variable, slot) => {
    slots.set(arrayOf(variable), [...(slots.get(arrayOf(variable)) ?? []), slot]);
  });
  const readers = flat.variables.map((variable) => {
    const slot = slots.get(arrayOf(variable))?.shift();
    if (slot === undefined) return () => variable.initial.low;
    const shift = variable.type.high - system.variables[slot].type.high;
    return (values) => values[slot] + shift;
  });
  return ({ values }) => ({ values: readers.map((read) => read(values)), queues: [] });
}

/**
 * Throws where `flat` lacks a step, a fault or a violation. Gives what it has beyond those of the
 * program. `doubts` has, by step, a step that is enabled where that one may fault.
 */
function excessOf(system, flat, { doubts = [], length = 25 }) {
  const excess = new Set();
  const compare = (what, real, claimed) => {
    if (real && !claimed) throw new Error(`${what} is missing`);
    if (claimed && !real) excess.add(what);
  };
  const twinOf = projection(system, flat);

  const successors = (state, twin, step, at) =>
    [...inputsOf(step)].flatMap((inputs) => {
      const { parameters } = flat.steps[at];
      const own = inputs.map((x, k) => x - step.parameters[k].type.low + parameters[k].type.low);
      const choices = [...inputsOf({ parameters: parameters.slice(own.length) })];
      const outcomesOf = (one) => choices.map((x) => takeStep(flat, one, [...own, ...x], twin));
      const outcomes = outcomesOf(flat.steps[at]);
      const isDoubted = doubts[at] && outcomesOf(doubts[at]).some(({ state }) => state);

      const real = takeStep(system, step, inputs, state);
      const faults = isDoubted || outcomes.some(({ kind }) => kind === "fault");
      compare(`the fault of ${step.name}`, real.kind === "fault", faults);
      const wanted = real.state && String(twinOf(real.state).values);
      const reached = outcomes.flatMap(({ state }) => (state ? String(state.values) : []));
      compare(`the step ${step.name}`, wanted, reached.includes(wanted));
      if (reached.some((other) => other !== wanted)) excess.add(`the step ${step.name}`);
      return real.state ?? [];
    });

  const dice = diceOf(1);
  let state;
  for (let count = 0; count < length; count++) {
    const twin = state ? twinOf(state) : beforeStart(flat);
    state ??= beforeStart(system);
    system.properties.forEach((property, at) => {
      const claimed = violates(flat, flat.properties[at], twin);
      compare(property.name, violates(system, property, state), claimed);
    });
    const ways = system.steps.map((step, at) => successors(state, twin, step, at));
    const open = ways.filter((states) => states.length > 0);
    state = open.length > 0 ? dice.pick(dice.pick(open)) : undefined;
  }
  return [...excess];
}

export function excessOfWrittenOut(system, length) {
  const asked = withDeadlock(system);
  const flat = writtenOut(asked);
  if (!isInitial(flat, beforeStart(system))) throw new Error("nothing starts");
  return excessOf(asked, flat, { length });
}

/** Of the `.fcm` text that it is shown as, once that has been read back. */
export function excessOfShown(system, length) {
  const text = printSchema(exactSchema(system, system.program), { hasNumbers: true });
  return excessOf(system, readFcm({ name: "m.fcm", text }).system, { length });
}

/** With `deadlock`, where the constant `N` has this value. */
export function excessOfSchema({ family }, size, length) {
  const values = family.constants.map(({ name, least }) => (name === "N" ? size : least));
  const schema = family.schema();
  const properties = [...schema.properties, { name: "deadlock", bad: schema.deadlock() }];
  const flat = instantiate({ ...schema, properties }, values);
  const doubts = schema.steps.map((step) => {
    const steps = [{ ...step, guard: step.doubt, effects: [] }];
    return step.doubt && instantiate({ ...schema, steps }, values).steps[0];
  });
  return excessOf(withDeadlock(family.instance(values)), flat, { doubts, length });
}
