/** Holds a flat system that was made from a program against the interpreter, step by step. */
import { readFcm } from "../../systems/fcm/read.js";
import { readMurphi } from "../../systems/murphi/read.js";
import { exactSchema, writtenOut } from "../../systems/program/lift/written-out.js";
import { instantiate } from "../../systems/schema/instantiate.js";
import { printSchema } from "../../systems/schema/print.js";
import { inputsOf, isInitial, takeStep, violates } from "../../systems/semantics.js";
import { withDeadlock } from "../../systems/system.js";
import { beforeStart } from "./program-search.js";

export const murphiOf = (text, set = {}) => readMurphi({ name: "m.m", text }, set).system;

const distinct = (states) => [...new Map(states.map((one) => [one.values.join(), one])).values()];

/**
 * Walks the program's states, each with the states of `flat` that the same steps lead to. Throws
 * where `flat` lacks a step, a fault or a violation. Gives what it has beyond those of the program.
 * `doubts` has, by step, a step that is enabled where that one may fault.
 */
function excessOf(system, flat, { doubts = [], most = 60, isSame = false }) {
  const excess = new Set();
  const compare = (what, real, claimed) => {
    if (real && !claimed) throw new Error(`${what} is missing`);
    if (claimed && !real) excess.add(what);
  };
  const outcomesOf = (step, inputs, states) =>
    [...inputsOf({ parameters: step.parameters.slice(inputs.length) })].flatMap((choices) =>
      states.map((state) => takeStep(flat, step, [...inputs, ...choices], state)),
    );

  const pairs = [[beforeStart(system), [beforeStart(flat)]]];
  const seen = new Set();
  for (const [state, twins] of pairs) {
    for (const property of system.properties) {
      const own = flat.properties[system.properties.indexOf(property)];
      const claimed = twins.some((twin) => violates(flat, own, twin));
      compare(property.name, violates(system, property, state), claimed);
    }
    system.steps.forEach((step, at) => {
      const { name } = step;
      const { parameters } = flat.steps[at];
      for (const inputs of inputsOf(step)) {
        const own = inputs.map((x, k) => x - step.parameters[k].type.low + parameters[k].type.low);
        const real = takeStep(system, step, inputs, state);
        const outcomes = outcomesOf(flat.steps[at], own, twins);
        const next = distinct(outcomes.flatMap((outcome) => outcome.state ?? []));
        const doubted = doubts[at] ? outcomesOf(doubts[at], own, twins) : [];
        const faults =
          outcomes.some(({ kind }) => kind === "fault") ||
          doubted.some(({ kind }) => kind !== "disabled");
        compare(`the fault of ${name}`, real.kind === "fault", faults);
        compare(`the step ${name}`, real.kind === "taken", next.length > 0);
        if (isSame && String(real.state?.values) !== String(next.at(0)?.values)) {
          throw new Error(`${name} leads to another state`);
        }
        if (!real.state || pairs.length >= most) continue;
        const key = [real.state, ...next].map(({ values }) => values.join()).join(" ");
        if (!seen.has(key)) pairs.push([real.state, next]);
        seen.add(key);
      }
    });
  }
  return [...excess];
}

export function excessOfWrittenOut(system, most) {
  const asked = withDeadlock(system);
  const flat = writtenOut(asked);
  if (!isInitial(flat, beforeStart(flat))) throw new Error("nothing starts");
  return excessOf(asked, flat, { most, isSame: true });
}

/** Of the `.fcm` text that it is shown as, once that has been read back. */
export function excessOfShown(system, most) {
  const text = printSchema(exactSchema(system, system.program, []), { hasNumbers: true });
  return excessOf(system, readFcm({ name: "m.fcm", text }).system, { most });
}

/** At these values of the family's constants. */
export function excessOfSchema({ family }, values, { deadlock = false, most } = {}) {
  const schema = family.schema();
  const stuck = deadlock ? [{ name: "deadlock", bad: schema.deadlock() }] : [];
  const flat = instantiate({ ...schema, properties: [...schema.properties, ...stuck] }, values);
  const doubting = schema.steps.map((step) => ({ ...step, guard: step.doubt, effects: [] }));
  const doubts = doubting.map(
    (step) => step.guard && instantiate({ ...schema, steps: [step] }, values).steps[0],
  );
  const system = family.instance(values);
  return excessOf(deadlock ? withDeadlock(system) : system, flat, { doubts, most });
}

/** Whether nothing in the schema is left to doubt or to a choice. */
export const isExact = ({ approximations }) => approximations.length === 0;
