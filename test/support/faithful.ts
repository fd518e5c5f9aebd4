/**
 * Holds the indexed theory of a text against the semantics of its instances, state by state. The
 * states need not be reachable: a proof reasons about all of them.
 */
import { expect } from "vitest";
import { mentions, partsOf } from "../../logic/indexed/build.js";
import { Evaluator } from "../../logic/indexed/evaluate.js";
import { readCub } from "../../systems/cub/read.js";
import { mentionsDeadlock } from "../../systems/expression.js";
import { readFcm } from "../../systems/fcm/read.js";
import { inputsOf, isInitial, takeStep, violates } from "../../systems/semantics.js";
import { withDeadlock } from "../../systems/system.js";
import { numbersAt, sizeOf } from "../../systems/types.js";
import { InputError } from "../../text/diagnostic.js";
import { sourceOf } from "../../text/source.js";
import { withStepGoals } from "../../translators/indexed/probes.js";
import { InstanceReader } from "../../translators/indexed/traces.js";
import { translateSchema } from "../../translators/indexed/translate.js";
import { sizesOf } from "../../translators/indexed/translation.js";
import { diceOf, product } from "./dice.js";

export function translated(text, set = {}, deadlock = false) {
  const read = text.includes("transition") ? readCub : readFcm;
  const { family } = read(sourceOf("test", text), set).system;
  return { family, translation: translateSchema(family.schema(), { deadlock }) };
}

const from = (low, high) => Array.from({ length: high - low + 1 }, (_, at) => low + at);

/**
 * From each of the states it walks on for `walk` steps. Gives how often each outcome was met, so
 * that a test can tell that it was not idle.
 */
export function expectFaithful(text, { set = {}, states = 40, most = 4, walk = 0 } = {}) {
  const { family, translation } = translated(text, set, true);
  const { pick } = diceOf(1);
  expectWellFormed(translation.theory);
  const met = { initial: 0, taken: 0, fault: 0, bad: 0, good: 0 };
  const choices = family.constants.map(({ least, most: own }) =>
    from(least, Math.min(own, Math.max(most, least))),
  );
  for (const values of product(choices)) {
    const system = instanceAt(family, values);
    if (!system) continue;
    const twin = new Twin(translation, values, withDeadlock(system), met);
    for (const start of statesOf(system, states)) {
      let next = [start];
      for (let left = walk; left >= 0 && next.length > 0; left--) next = twin.compare(pick(next));
    }
  }
  return met;
}

/** A text may be an error at some size, as where a constant index is outside. */
function instanceAt(family, values) {
  try {
    return family.instance(values);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** All of them if they are few, and otherwise a sample in which some are close to initial. */
function statesOf({ variables, channels }, most) {
  const near = ({ low, high }) => {
    if (high - low < 40) return from(low, high);
    const ends = [low, low + 1, high - 1, high, -2, -1, 0, 1, 2, 3, 7, 50, 1e6, 1.5e6];
    return [...new Set(ends)].filter((at) => Number.isFinite(at) && low <= at && at <= high);
  };
  const choices = variables.map(({ type }) => near(type));
  if (channels.length === 0 && choices.reduce((all, { length }) => all * length, 1) <= most) {
    return product(choices).map((values) => ({ values, queues: [] }));
  }
  const { pick, below, maybe, some } = diceOf(variables.length);
  return from(1, most).map((count) => {
    const isFresh = () => count % 4 === 0 && (count % 8 === 0 || !maybe(4));
    const values = variables.map(({ initial }, slot) =>
      pick(isFresh() ? near(initial) : choices[slot]),
    );
    const word = ({ message }) => (isFresh() ? [] : some(0, 3, () => below(sizeOf(message))));
    return { values, queues: channels.map(word) };
  });
}

class Twin {
  constructor(translation, values, system, met) {
    const sizes = sizesOf(translation, values);
    Object.assign(this, { translation, values, system, met, sizes, theory: translation.theory });
    this.evaluator = new Evaluator(this.theory, sizes);
    this.reader = new InstanceReader(translation, sizes, system);
    this.probes = withStepGoals(translation).theory.goals;
    this.inputs = this.theory.rules.map(({ parameters }) =>
      product(parameters.map((range) => this.evaluator.valuesOf(range) ?? [0])),
    );
    const cells = (named) => (part) =>
      product(part.dimensions.map((sort) => this.integersOf(sort))).map((indices) => {
        const name = part.name[0] + indices.map((at, gap) => at + part.name[gap + 1]).join("");
        return named.findIndex((each) => each.name === name);
      });
    this.slots = this.theory.fields.map(cells(system.variables));
    this.channels = this.theory.queues.map(cells(system.channels));
  }

  integersOf(sort) {
    const { offset } = this.translation.sorts[sort];
    return from(offset, offset + this.sizes[sort] - 1);
  }

  coded({ range, low }, integer) {
    if (range.kind !== "index") return integer - low;
    const { offset, outside } = this.translation.sorts[range.sort];
    const [number, size] = [integer - offset, this.sizes[range.sort]];
    if (number >= 0 && number < size) return number;
    return -1 - outside.indexOf(number < 0 ? number : number - size);
  }

  factOf({ values, queues }) {
    const { fields, queues: origins } = this.translation;
    const filler = ({ kind, low, high }) =>
      kind === "integer" ? Math.min(Math.max(low, 0), high) : 0;
    const letterOf = (queue, channel) => (rank) =>
      numbersAt(this.system.channels[channel].message, rank).map((part, at) =>
        this.coded(origins[queue].letter[at], part),
      );
    return {
      values: fields.map(({ coding }, field) =>
        this.slots[field].map((slot) =>
          slot < 0 ? filler(coding.range) : this.coded(coding, values[slot]),
        ),
      ),
      words: this.channels.map((channels, queue) =>
        channels.map((channel) => (queues[channel] ?? []).map(letterOf(queue, channel))),
      ),
    };
  }

  /** `expect` is too slow to call for each state. */
  check(what, state, found, wanted) {
    if (JSON.stringify(found) === JSON.stringify(wanted)) return;
    const named = this.system.variables.map(({ name }, slot) => `${name}=${state.values[slot]}`);
    const queues = JSON.stringify(state.queues);
    expect(found, `${what} at ${this.values} in ${named.join(" ")} ${queues}`).toEqual(wanted);
  }

  /** Gives the next states. */
  compare(state) {
    const { system, theory, met } = this;
    const fact = this.factOf(state);
    const holds = (formula) => this.evaluator.holds(formula, fact);
    this.check("the state", state, this.reader.stateOf(fact), state);

    const areEmpty = state.queues.every(({ length }) => length === 0);
    if (areEmpty) this.check("initial", state, holds(theory.initial), isInitial(system, state));
    met.initial += Number(isInitial(system, state));

    const moves = new Map();
    let faults = false;
    for (const step of system.steps) {
      for (const inputs of inputsOf(step)) {
        const outcome = takeStep(system, step, inputs, state);
        if (outcome.kind === "taken") {
          moves.set(this.showMove(step, inputs, outcome.state), outcome.state);
        }
        faults ||= outcome.kind === "fault";
      }
    }
    this.check("the steps", state, this.movesOf(fact, state), [...moves.keys()].sort());
    met.taken += moves.size;
    met.fault += Number(faults);

    for (const { name, bad } of theory.goals) {
      const property = system.properties.find((each) => each.name === name);
      const isBad = property ? violates(system, property, state) !== false : faults;
      if (property) met[isBad ? "bad" : "good"]++;
      // What is said of the letters in a queue may hold too widely.
      if (isBad || areEmpty || this.isExact(name)) this.check(name, state, holds(bad), isBad);
    }
    return [...moves.values()];
  }

  isExact(goal) {
    const { bad } = this.system.properties.find(({ name }) => name === goal) ?? {};
    if (bad && mentionsDeadlock(bad)) return this.system.channels.every(({ lossy }) => lossy);
    return goal !== "in_range" && !goal.startsWith("roughly");
  }

  showMove(step, inputs, state) {
    let at = 0;
    const named = step.parameters.map(({ name, type, implicit }) => {
      const own = inputs.slice(at, (at += type.kind === "tuple" ? numbersAt(type, 0).length : 1));
      return implicit && !name.startsWith("one") ? "" : own;
    });
    return `${step.name}(${named}) ${state.values} ${JSON.stringify(state.queues)}`;
  }

  /** With any choices that are made ahead of a step. */
  movesOf(fact, state) {
    const { theory, translation, evaluator, reader } = this;
    const moves = new Set();
    const facts = new Map([[JSON.stringify(fact), fact]]);
    for (const current of facts.values()) {
      theory.rules.forEach((rule, number) => {
        const { step: origin } = translation.rules[number];
        for (const given of this.inputs[number]) {
          const [next] = evaluator.successors(rule, given, current);
          if (!next) continue;
          if (origin >= translation.ownSteps) {
            if (!facts.has(JSON.stringify(next))) facts.set(JSON.stringify(next), next);
            continue;
          }
          const after = reader.stateOf(next);
          const { step, inputs } = reader.stepOf(number, given, state, after);
          this.check(step.name, state, takeStep(this.system, step, inputs, state).state, after);
          this.check("the probe", state, evaluator.holds(this.probes[origin].bad, fact), true);
          moves.add(this.showMove(step, inputs, after));
        }
      });
    }
    return [...moves].sort();
  }
}

/** What `logic/indexed/theory.ts` promises of the form. */
function expectWellFormed(theory) {
  const read = new Set();
  const require = (holds, what) => holds || expect.fail(what);
  const walk = (node, scope, isGoal = false) => {
    if (node.kind === "variable") require(scope.includes(node.id), `v${node.id} is free`);
    if (node.kind === "holds") require(isGoal, "a rule looks into a queue");
    if (node.kind === "read") read.add(node.field);
    if (node.variable) require(!scope.includes(node.variable.id), "a variable shadows another");
    const inner = node.variable ? [...scope, node.variable.id] : scope;
    for (const part of partsOf(node)) walk(part, inner, isGoal);
  };

  walk(theory.initial, []);
  for (const { bad } of theory.goals) walk(bad, [], true);
  for (const { parameters, guard, writes, takes, appends } of theory.rules) {
    const scope = parameters.map((_, id) => id);
    walk(guard, scope);
    for (const { each = [], condition = [], at, value = [], letter = [] } of [
      ...writes,
      ...takes,
      ...appends,
    ]) {
      const ids = each.map(({ id }) => id);
      for (const node of [condition, at, value, letter].flat()) walk(node, [...scope, ...ids]);
      for (const id of ids) {
        const own = at.filter((index) => mentions(index, id));
        require(own.length === 1 && own[0].kind === "variable", "a variable is not one index");
        require(!scope.includes(id), "a variable shadows a parameter");
      }
    }
  }
  theory.fields.forEach(({ position }, field) => {
    require(!position || read.has(field), `${position} is not needed`);
  });
}
