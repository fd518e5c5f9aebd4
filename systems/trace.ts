/**
 * Runs of a system, and their form in the system's own words, which is what JSON output and
 * certificates hold.
 */
import { parameterTuple, type State, type Step, type System } from "./system.js";
import { numbersOf, rankOf, scalarsOf, type Type, type Value, valueAt, valueOf } from "./types.js";

interface RunStep {
  readonly step: Step;
  readonly inputs: readonly number[];
  /** After the step and after any losses. A step that violates `in_range` changes nothing. */
  readonly state: State;
}

export interface Run {
  readonly initial: State;
  readonly steps: readonly RunStep[];
}

/** Variables and channels, or parameters, by name. */
export type Valuation = Readonly<Record<string, Value>>;

interface TraceStep {
  readonly step: string;
  /** The step's parameters, if it has any. */
  readonly arguments?: Valuation;
  /** The local state of the copy that moves, and of each copy that `one` picks. */
  readonly choices?: Valuation;
  readonly state: Valuation;
}

export interface Trace {
  readonly initial: Valuation;
  readonly steps: readonly TraceStep[];
}

export function describeRun(system: System, run: Run): Trace {
  if (system.encoding) return describeRun(system.encoding.declared, decoded(system.encoding, run));
  return {
    initial: describeState(system, run.initial),
    steps: run.steps.map((taken) => describeStep(system, taken)),
  };
}

function decoded({ declared, declaredState }: NonNullable<System["encoding"]>, run: Run): Run {
  const stepsByName = new Map(declared.steps.map((step) => [step.name, step]));
  const steps = run.steps.map(({ step: encoded, inputs, state }): RunStep => {
    const step = stepsByName.get(encoded.name) ?? encoded;
    const own = inputs.slice(0, scalarsOf(parameterTuple(step)).length);
    return { step, inputs: own, state: declaredState(state) };
  });
  return { initial: declaredState(run.initial), steps };
}

function describeStep(system: System, { step, inputs, state }: RunStep): TraceStep {
  const values = valueOf(parameterTuple(step), inputs) as readonly Value[];
  const declared: [string, Value][] = [];
  const chosen: [string, Value][] = [];
  step.parameters.forEach(({ name, implicit }, index) => {
    (implicit ? chosen : declared).push([name, values[index]]);
  });
  return {
    step: step.name,
    arguments: declared.length > 0 ? Object.fromEntries(declared) : undefined,
    choices: chosen.length > 0 ? Object.fromEntries(chosen) : undefined,
    state: describeState(system, state),
  };
}

export function describeState(system: System, { values, queues }: State): Valuation {
  const variables = system.variables.map(({ name, type }, slot): [string, Value] => [
    name,
    valueOf(type, [values[slot]]),
  ]);
  const channels = system.channels.map(({ name, message }, channel): [string, Value] => [
    name,
    queues[channel].map((rank) => valueAt(message, rank)),
  ]);
  return Object.fromEntries([...variables, ...channels]);
}

/** A trace that names something the system does not have, or gives it a value outside its type. */
export class ForeignTrace extends Error {}

/**
 * The inverse of `describeRun`. It checks names and types only: whether the run can happen is for
 * the checker.
 */
export function runOf(system: System, trace: Trace): Run {
  const stepsByName = new Map(system.steps.map((step) => [step.name, step]));
  const initial = stateOf(system, trace.initial);
  const steps = trace.steps.map((entry): RunStep => {
    const step = stepsByName.get(entry.step);
    if (!step) throw new ForeignTrace(`the system has no step '${entry.step}'`);
    const inputs = step.parameters.flatMap(({ name, type, implicit }) => {
      const given = implicit ? entry.choices : entry.arguments;
      return checkedNumbers(name, type, given?.[name]);
    });
    return { step, inputs, state: stateOf(system, entry.state) };
  });
  return { initial, steps };
}

function stateOf({ variables, channels }: System, valuation: Valuation): State {
  const values = variables.map(({ name, type }) => checkedNumbers(name, type, valuation[name])[0]);
  const queues = channels.map(({ name, message }) => {
    const content: unknown = valuation[name];
    if (!Array.isArray(content)) throw new ForeignTrace(`'${name}' is not a list of messages`);
    return content.map((item) => rankOf(message, checkedNumbers(name, message, item)));
  });
  if (Object.keys(valuation).length !== variables.length + channels.length) {
    throw new ForeignTrace("a state has a variable that the system lacks");
  }
  return { values, queues };
}

function checkedNumbers(name: string, type: Type, value: unknown): number[] {
  if (value === undefined) throw new ForeignTrace(`'${name}' has no value`);
  const numbers = numbersOf(type, value);
  if (!numbers) throw new ForeignTrace(`'${name}' has a value outside its type`);
  return numbers;
}
