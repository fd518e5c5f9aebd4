/** A checked run of a program as a result: it begins after its start, and has no cells of ours. */
import type { Unsafe } from "../../checker/verdict.js";
import {
  elementAt,
  elementOf,
  fieldOf,
  isOf,
  isTaken,
  type Location,
  placesOf,
  read,
} from "../../systems/program/interpreter/cells.js";
import {
  breachOf,
  chosenBy,
  globalsIn,
  isStarted,
} from "../../systems/program/interpreter/steps.js";
import type { Claim, DataType, Setting } from "../../systems/program/program.js";
import { scalarOf } from "../../systems/program/system.js";
import { isCompound, valuesIn } from "../../systems/program/types.js";
import { takeStep } from "../../systems/semantics.js";
import type { State, System } from "../../systems/system.js";
import { allNumbers, UNDEFINED, valueOf } from "../../systems/types.js";
import type { Shape, Trace, TraceStep, Valuation, Value } from "../results.js";
import { entriesOf, showShaped, wholeOf } from "./shapes.js";

export function describeProgramTrace(verdict: Unsafe, shortest: boolean): Trace {
  const { system, run, fault, sizes = {} } = verdict;
  const globals = [...globalsIn(system, run.initial).values()];
  const variables = globals.map(({ name, type }) => ({ name: name(), shape: shapeOf(type) }));
  const names = variables.flatMap(({ name, shape }) => entriesOf(wholeOf(name, shape)));
  const described = (state: State): Valuation => {
    const values = [...globalsIn(system, state).values()].flatMap(entriesIn);
    return Object.fromEntries(names.map(({ name }, at) => [name, values[at]]));
  };

  const states = [run.initial, ...run.steps.map(({ state }) => state)];
  const taken = run.steps.map(({ step, inputs, state }, index): TraceStep => {
    const values = step.rule && argumentsOf(system, step.rule, inputs, states[index]);
    return { step: step.name, arguments: values, actor: system.name, state: described(state) };
  });
  const ending = endingOf(verdict, states);
  const [first, ...rest] = taken;
  const hasStarted = isStarted(states[1]);

  return {
    start: hasStarted ? { step: first.step, arguments: first.arguments } : undefined,
    initial: hasStarted ? first.state : described(run.initial),
    steps: hasStarted ? rest : taken,
    actors: [system.name],
    variables,
    shortest: shortest || undefined,
    fault,
    sizes: Object.keys(sizes).length > 0 ? sizes : undefined,
    ...ending,
  };
}

function endingOf(
  { system, property, run, fault }: Unsafe,
  states: readonly State[],
): Pick<Trace, "error" | "failsFor" | "stuck"> {
  const last = states[states.length - 1];
  const declared = system.properties.find(({ name }) => name === property);
  if (declared?.invariant) return failureOf(system, widened(declared.invariant), last);
  if (declared) return { stuck: declared.bad.kind === "deadlock" || undefined };
  if (fault === undefined) return {};

  // A step that faults changes nothing, so the last state is also the one before it.
  const { step, inputs } = run.steps[run.steps.length - 1];
  const outcome = takeStep(system, step, inputs, last);
  return outcome.kind === "fault" ? { error: outcome.error } : {};
}

/** The same claim, with the variables of its outer `forall`s as parameters. */
function widened(claim: Claim): Claim {
  const { parameters, condition } = claim;
  if (condition.kind !== "forall" || condition.quantifier.kind !== "type") return claim;
  const { quantifier, body } = condition;
  if (parameters.some(({ variable }) => variable.name === quantifier.variable.name)) return claim;
  return widened({ ...claim, parameters: [...parameters, quantifier], condition: body });
}

function failureOf(system: System, claim: Claim, state: State): Pick<Trace, "error" | "failsFor"> {
  const breach = breachOf(system, claim, state);
  if (!breach) return {};
  return { error: breach.fault?.error, failsFor: argumentsOf(system, claim, breach.inputs, state) };
}

/** The parameter of a `choose` is given as the element that it picks, in words. */
function argumentsOf(
  system: System,
  setting: Setting,
  inputs: readonly number[],
  state: State,
): Valuation | undefined {
  const chosen = chosenBy(system, setting, inputs, state);
  const entries = setting.parameters.map(({ variable, over }, index): [string, Value] => {
    const element = chosen.get(variable);
    if (element) return [variable.name, showShaped(valueIn(element), shapeOf(element.type))];
    return [variable.name, valueOf(scalarOf(over), [inputs[index]])];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

function shapeOf(type: DataType): Shape {
  if (type.kind === "multiset") return { kind: "multiset", element: shapeOf(type.element) };
  if (type.kind === "record") {
    const fields = type.fields.map((field) => ({ name: field.name, shape: shapeOf(field.type) }));
    return { kind: "record", fields };
  }
  if (type.kind !== "array") return { kind: "simple" };
  const index = scalarOf(type.index);
  const indices = allNumbers(index).map((numbers) => valueOf(index, numbers));
  return { kind: "array", indices, element: shapeOf(type.element) };
}

/** The fields of a record or the elements of an array. */
function partsIn(location: Location): Location[] | undefined {
  if (isOf(location, "record")) return location.type.fields.map((_, at) => fieldOf(location, at));
  if (!isOf(location, "array")) return undefined;
  const { low, high } = valuesIn(location.type.index);
  return Array.from({ length: high - low + 1 }, (_, at) => elementOf(location, low + at));
}

function entriesIn(location: Location): Value[] {
  return partsIn(location)?.flatMap(entriesIn) ?? [valueIn(location)];
}

/** The elements of a multiset are sorted, so that equal multisets look alike. */
function valueIn(location: Location): Value {
  if (isOf(location, "multiset")) {
    const taken = placesOf(location).filter((place) => isTaken(location, place));
    const elements = taken.map((place) => valueIn(elementAt(location, place)));
    return elements.sort((a, b) => (JSON.stringify(a) < JSON.stringify(b) ? -1 : 1));
  }
  if (isOf(location, "record")) {
    const { fields } = location.type;
    return Object.fromEntries(fields.map(({ name }, at) => [name, valueIn(fieldOf(location, at))]));
  }
  const { type } = location;
  if (isCompound(type)) return partsIn(location)?.map(valueIn) ?? [];
  const [cell] = read(location);
  return cell === undefined ? UNDEFINED : valueOf(scalarOf(type), [cell]);
}
