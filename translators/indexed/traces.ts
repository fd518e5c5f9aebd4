/** The way back: from a derivation to a trace of one instance. The checker replays it. */
import type { IndexedDerivation, IndexedFact } from "../../logic/indexed/theory.js";
import { evaluate } from "../../systems/evaluate.js";
import { withoutCopy } from "../../systems/instances.js";
import { rerun } from "../../systems/program/rerun.js";
import { boundsOf } from "../../systems/schema/terms.js";
import { inputsOf, takeStep, violates } from "../../systems/semantics.js";
import {
  type Family,
  IN_RANGE,
  listedParameters,
  parameterTuple,
  type State,
  type Step,
  STEP_PROBE,
  type System,
  withDeadlock,
} from "../../systems/system.js";
import { describeRun, type Run, type Trace } from "../../systems/trace.js";
import { rankOf, scalarsOf } from "../../systems/types.js";
import { messagesIn } from "./channels/messages.js";
import { shownIndex } from "./layout.js";
import { withLosses, withoutOverflow } from "./losses.js";
import {
  type Coding,
  constantsOf,
  type IndexedTranslation,
  integerOf,
  type Slice,
} from "./translation.js";

export interface InstanceTrace {
  /** Of the family's constants. */
  readonly values: readonly number[];
  /** `family.instance(values)`. */
  readonly system: System;
  readonly trace: Trace;
}

/** Undefined if the run violates nothing, as it may where the goal is an approximation. */
export function traceOf(
  translation: IndexedTranslation,
  derivation: IndexedDerivation,
  family: Pick<Family, "instance">,
): InstanceTrace | undefined {
  const values = constantsOf(translation, derivation.sizes);
  const system = family.instance(values);
  const { name } = translation.theory.goals[derivation.goal];
  const whole = (system.program ? programRunOf : runOf)(translation, derivation, system);
  const run = whole && endingBadly(system, name, whole);
  return run && { values, system, trace: describeRun(system, run) };
}

function runOf(
  translation: IndexedTranslation,
  derivation: IndexedDerivation,
  system: System,
): Run {
  const reader = new InstanceReader(translation, derivation.sizes, system);
  const states = derivation.facts.map((fact) => reader.stateOf(fact));
  const steps: Run["steps"][number][] = [];
  derivation.steps.forEach(({ rule, inputs }, at) => {
    const state = states[at + 1];
    // A loss belongs to the system's last step before it.
    const isOwn = translation.rules[rule].step < translation.ownSteps;
    const taken = isOwn ? reader.stepOf(rule, inputs, states[at], state) : steps.pop();
    if (taken) steps.push({ ...taken, state });
  });
  return { initial: states[0], steps };
}

/**
 * The schema of a program has its steps in order, but states of its own, and perhaps runs that the
 * program lacks. Its parameters have the program's values in order too, from another least one.
 */
function programRunOf(
  translation: IndexedTranslation,
  { steps, sizes }: IndexedDerivation,
  system: System,
): Run | undefined {
  const moves = steps.map(({ rule, inputs: given }) => {
    const { parameters: codings, step: index } = translation.rules[rule];
    const step = system.steps[index];
    const inputs = scalarsOf(parameterTuple(step)).map(({ low }, at) => {
      const least = boundsOf(codings[at].domain).low;
      if (least.kind !== "constant") throw new Error("a parameter of a program has no least value");
      return low + integerOf(translation, sizes, codings[at], given[at]) - least.value;
    });
    return { step, inputs };
  });
  const run = rerun(system, moves);
  const last = run?.steps.at(-1);
  if (!run || !last) return run;
  const before = run.steps.at(-2)?.state ?? run.initial;
  const isTaken = takeStep(system, last.step, last.inputs, before).kind === "taken";
  return isTaken ? run : { ...run, steps: run.steps.slice(0, -1) };
}

/** The run of a step's probe ends with that step. That of any other probe is left as it is. */
function endingBadly(system: System, goal: string, run: Run): Run | undefined {
  const property = withDeadlock(system).properties.find(({ name }) => name === goal);
  if (property) {
    return withLosses(system, run, (state) => violates(system, property, state) !== false);
  }
  if (goal === IN_RANGE) return endingWith(system, run, system.steps, "fault");
  if (!goal.startsWith(STEP_PROBE)) return run;
  const steps = system.steps.filter(
    ({ name }) => withoutCopy(STEP_PROBE + name) === withoutCopy(goal),
  );
  return endingWith(system, run, steps, "taken");
}

/** With one of these steps after it, which has such an outcome. */
function endingWith(
  system: System,
  run: Run,
  steps: readonly Step[],
  wanted: "fault" | "taken",
): Run | undefined {
  const lastFrom = (state: State): Run["steps"][number] | undefined => {
    for (const step of steps) {
      for (const inputs of inputsOf(step)) {
        const outcome = takeStep(system, step, inputs, state);
        if (outcome.kind !== wanted) continue;
        const after = outcome.kind === "taken" ? withoutOverflow(system, outcome.state) : state;
        return { step, inputs, state: after };
      }
    }
    return undefined;
  };
  const found = withLosses(system, run, (state) => lastFrom(state) !== undefined);
  const last = found && lastFrom(found.steps.at(-1)?.state ?? found.initial);
  return last && { ...found, steps: [...found.steps, last] };
}

/** Finds the facts and rules of a theory in an instance, by their names. */
export class InstanceReader {
  /** By field and place. A cell that the array lacks has none. */
  readonly slots: (number | undefined)[][];
  readonly channels: (number | undefined)[][];
  private readonly steps: ReadonlyMap<string, Step>;

  constructor(
    private readonly translation: IndexedTranslation,
    private readonly sizes: readonly number[],
    private readonly system: System,
  ) {
    const { theory, fields, queues } = translation;
    const find = (
      named: readonly { readonly name: string }[],
      slices: readonly Slice[],
      parts: readonly {
        readonly name: readonly string[];
        readonly dimensions: readonly number[];
      }[],
    ): (number | undefined)[][] => {
      const numbers = new Map(named.map(({ name }, number) => [name, number]));
      return slices.map((_, at) =>
        this.namesOf(parts[at].name, parts[at].dimensions).map((name) => numbers.get(name)),
      );
    };
    this.slots = find(system.variables, fields, theory.fields);
    this.channels = find(system.channels, queues, theory.queues);
    this.steps = new Map(system.steps.map((step) => [step.name, step]));
  }

  private namesOf(pieces: readonly string[], dimensions: readonly number[]): string[] {
    return dimensions.reduce(
      (starts, sort, at) => {
        const { offset } = this.translation.sorts[sort];
        const ends = Array.from(
          { length: this.sizes[sort] },
          (_, k) => offset + k + pieces[at + 1],
        );
        return starts.flatMap((start) => ends.map((end) => start + end));
      },
      [pieces[0]],
    );
  }

  integerOf(coding: Coding, value: number): number {
    return integerOf(this.translation, this.sizes, coding, value);
  }

  stateOf(fact: IndexedFact): State {
    const { system, translation } = this;
    const values = system.variables.map(({ initial }) => initial.low);
    translation.fields.forEach(({ coding }, field) => {
      this.slots[field].forEach((slot, place) => {
        if (slot !== undefined) values[slot] = this.integerOf(coding, fact.values[field][place]);
      });
    });

    const queues = system.channels.map((): number[] => []);
    translation.queues.forEach(({ letter: codings }, queue) => {
      this.channels[queue].forEach((channel, place) => {
        if (channel === undefined) return;
        queues[channel] = fact.words[queue][place].map((letter) => {
          const numbers = letter.map((part, at) => this.integerOf(codings[at], part));
          return rankOf(system.channels[channel].message, numbers);
        });
      });
    });
    this.addHoused(fact, queues);
    return { values, queues };
  }

  private addHoused(fact: IndexedFact, queues: readonly number[][]): void {
    const { channels } = this.system;
    for (const [name, scalars] of messagesIn(this.translation, this.sizes, fact)) {
      const channel = channels.findIndex((each) => each.name === name);
      if (channel < 0) continue;
      queues[channel].push(rankOf(channels[channel].message, scalars));
      if (channels[channel].unordered) queues[channel].sort((a, b) => a - b);
    }
  }

  stepOf(
    rule: number,
    given: readonly number[],
    before: State,
    after: State,
  ): { step: Step; inputs: number[] } {
    const { parameters: codings, step: index } = this.translation.rules[rule];
    const { name: pieces, copy, parameters } = this.translation.schema.steps[index];
    const numbers = codings.map((coding, at) => this.integerOf(coding, given[at]));
    const gaps = copy.map((binder, at) => shownIndex(binder, numbers[at]) + pieces[at + 1]);
    const name = pieces[0] + gaps.join("");
    const step = this.steps.get(name);
    if (!step) throw new Error(`the instance has no step '${name}'`);

    const rest = numbers.slice(copy.length);
    const named = new Map(
      parameters.map((each) => [each.name, rest.splice(0, each.scalars.length)]),
    );
    const known = step.parameters.flatMap((parameter) => {
      const own = named.get(parameter.name);
      named.delete(parameter.name);
      return own ?? scalarsOf(parameter.type).map(() => undefined);
    });
    return { step, inputs: withChoices(step, known, before, after) };
  }
}

/** The inputs that are not known are those of `x' = any`, and the next state shows them. */
function withChoices(
  step: Step,
  known: readonly (number | undefined)[],
  before: State,
  after: State,
): number[] {
  const types = scalarsOf(listedParameters(step));
  const inputs = known.map((number, at) => number ?? types[at].low);
  const context = { state: before, inputs };
  for (const { place, value, condition } of step.assignments) {
    if (value.kind !== "parameter" || known[value.index] !== undefined) continue;
    if (condition && !evaluate(condition, context)) continue;
    inputs[value.index] = after.values[place.options[evaluate(place.index, context)]];
  }
  return inputs;
}
