/** What a translation claims of a program, each held against the interpreter or tried directly. */
import { expect } from "vitest";
import { readMurphi } from "../../../../systems/murphi/read.js";
import { STARTED } from "../../../../systems/program/system.js";
import { inputsOf, takeStep, violates } from "../../../../systems/semantics.js";
import { translateProgram } from "../../../../translators/finite/program/translate.js";
import { product } from "../../../support/dice.js";
import { beforeStart, searchProgram } from "../../../support/program-search.js";
import { attempt } from "./machine.js";

export const systemOf = (text, settings) => readMurphi({ name: "t.m", text }, settings).system;
export const translated = (text, settings) => translateProgram(systemOf(text, settings));

const cellsOf = ({ variables }, { values }) =>
  values.map((value, slot) => value - variables[slot].type.low);

const choicesOf = ({ parameters }) =>
  product(
    parameters.map(({ low, high }) => Array.from({ length: high - low + 1 }, (_, n) => low + n)),
  );

/** One cell in `odds` gets any value, but for those of multisets. */
function changed({ variables }, { values }, dice, odds) {
  const valueAt = ({ name, type }, slot) => {
    if (name === STARTED) return 1;
    if (name.includes("{") || !dice.maybe(odds)) return values[slot];
    return dice.maybe(12) ? type.low : type.low + 1 + dice.below(type.high - type.low);
  };
  return { values: variables.map(valueAt), queues: [] };
}

export function arbitraryStates(system, dice, count) {
  return dice.some(count, count, () => changed(system, beforeStart(system), dice, 1));
}

/** Some reachable states, and as many that are near them. */
export function samplesOf(system, dice, most) {
  const reachable = dice.shuffled(searchProgram(system, { most }).states).slice(0, most);
  const near = reachable.map((state) => changed(system, state, dice, dice.pick([1, 2, 8])));
  return [...reachable, ...near];
}

/** The theory does in each of these states what the interpreter does. */
export function expectFaithful({ system, theory }, states) {
  const units = [...theory.starts, ...theory.rules];
  const compare = (state, move) => {
    const [step, unit] = [system.steps[move], units[move]];
    for (const inputs of inputsOf(step)) {
      const { kind, state: after } = takeStep(system, step, inputs, state);
      const given = inputs.map((input, at) => Math.min(input, unit.parameters[at].high));
      const found = attempt(theory, unit, given, cellsOf(system, state));
      const wanted = after ? { kind, cells: cellsOf(system, after) } : { kind };
      if (JSON.stringify(found) === JSON.stringify(wanted)) continue;
      expect(found, `${step.name}(${inputs}) in ${state.values}`).toEqual(wanted);
    }
  };

  theory.starts.forEach((_, move) => compare(beforeStart(system), move));
  for (const state of states) {
    theory.rules.forEach((_, rule) => compare(state, theory.starts.length + rule));
    system.properties.forEach((property, goal) => {
      const found = isMet(theory, theory.goals[goal].test, cellsOf(system, state), 0);
      expect(found, property.name).toBe(Boolean(violates(system, property, state)));
    });
  }
}

function isMet(theory, test, cells, renamed) {
  const isBad = (inputs) => attempt(theory, test, inputs, cells, renamed).kind !== "disabled";
  return choicesOf(test).some(isBad);
}

function renamedBy({ cells: layout, sorts }, renamings, cells) {
  const result = [];
  layout.forEach(({ indices, holds }, at) => {
    const moves = indices.map(
      ({ sort, element, stride }) => (renamings[sort][element] - element) * stride,
    );
    const value = cells[at];
    const held = holds.find(
      ({ sort, first }) => first <= value && value < first + sorts[sort].size,
    );
    const to = moves.reduce((total, move) => total + move, at);
    result[to] = held ? held.first + renamings[held.sort][value - held.first] : value;
  });
  return result;
}

function rearranged({ bags }, cells, arrange) {
  const result = [...cells];
  for (const { start, width, count } of bags) {
    const entry = (_, at) => result.slice(start + at * width, start + (at + 1) * width);
    result.splice(start, width * count, ...arrange(Array.from({ length: count }, entry)).flat());
  }
  return result;
}

/**
 * To rename a state and reorder its bags changes what each rule and test does in just that way. And
 * to go on to the end of a loop changes nothing, but for more faults.
 */
export function expectSymmetric({ system, theory }, states, dice) {
  const keyOf = (cells) => rearranged(theory, cells, (entries) => entries.sort()).join();
  const tests = theory.goals.flatMap(({ test }) => test ?? []);
  for (const cells of states.map((state) => cellsOf(system, state))) {
    for (const unit of [...theory.rules, ...tests]) {
      const renamings = theory.sorts.map(({ size }, sort) => {
        const elements = [...Array(size).keys()];
        return unit.ordered.includes(sort) ? elements : dice.shuffled(elements);
      });
      const rename = (state) => renamedBy(theory, renamings, state);
      const other = rearranged(theory, rename(cells), dice.shuffled);
      const outcomes = (from) =>
        choicesOf(unit).map((inputs) => {
          const outcome = attempt(theory, unit, inputs, from, 1);
          if (outcome.kind === "fault") return outcome;
          const plain = attempt(theory, unit, inputs, from, 0);
          if (String(plain.cells ?? plain.kind) !== String(outcome.cells ?? outcome.kind)) {
            expect(outcome).toEqual(plain);
          }
          return outcome;
        });
      const told = (from, change) => {
        const all = outcomes(from).map(({ kind, cells }) => (cells ? keyOf(change(cells)) : kind));
        return [...new Set(all)].filter((text) => text !== "disabled").sort();
      };
      expect(
        told(other, (state) => state),
        `${cells} renamed by ${renamings.join(" ")}`,
      ).toEqual(told(cells, rename));
    }
  }
}
