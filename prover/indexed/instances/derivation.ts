/** A run of an instance as a derivation, in which a letter is lost by the step that appends it. */
import type { IndexedDerivation, IndexedFact } from "../../../logic/indexed/theory.js";
import type { Cells, Instance, Move } from "./instance.js";

/** The letters that have passed through one queue, numbered from the first that was appended. */
interface History {
  /** By state of the run, the number of the letter at the front. */
  readonly fronts: number[];
  readonly lost: Set<number>;
}

/** The moves must be enabled in turn, and lead to a state that `isBad`. */
export function derivationOf(
  instance: Instance,
  initial: Cells,
  moves: readonly Move[],
  goal: number,
): IndexedDerivation {
  const { words, slots } = instance;
  const histories = new Map<number, History>();
  for (const [slot, { range }] of slots.entries()) {
    if (!range) histories.set(slot, { fronts: [0], lost: new Set() });
  }

  const states = [initial];
  words.onTake = (slot, removed) => {
    const history = histories.get(slot);
    if (!history) return;
    const front = history.fronts[states.length];
    for (let passed = 0; passed < removed - 1; passed++) history.lost.add(front + passed);
    history.fronts[states.length] += removed;
  };
  for (const [step, move] of moves.entries()) {
    for (const { fronts } of histories.values()) fronts.push(fronts[step]);
    const next = instance.blank();
    instance.apply(move, states[step], next);
    states.push(next);
  }
  words.onTake = undefined;

  const last = states[moves.length];
  const bad = instance.badAfterLosses(goal, last) ?? last;
  for (const [slot, { fronts, lost }] of histories) {
    const kept = words.codesOf(bad[slot]);
    words.codesOf(last[slot]).forEach((code, place) => {
      if (code === kept[0]) kept.shift();
      else lost.add(fronts[moves.length] + place);
    });
  }

  const facts = states.map((state, step) => {
    const exact = state.slice();
    for (const [slot, { fronts, lost }] of histories) {
      const codes = words.codesOf(state[slot]);
      exact[slot] = words.wordOf(codes.filter((_, place) => !lost.has(fronts[step] + place)));
    }
    return factOf(instance, exact);
  });
  const steps = moves.map((move) => ({
    rule: instance.ruleOf(move),
    inputs: instance.inputsOf(move),
  }));
  return { sizes: instance.sizes, facts, steps, goal };
}

export function factOf(instance: Instance, state: Cells): IndexedFact {
  const { theory, fieldStarts, queueStarts } = instance;
  const cellsFrom = (start: number, dimensions: readonly number[]): number[] =>
    start < 0 ? [] : [...state.subarray(start, start + instance.countOf(dimensions))];
  return {
    values: theory.fields.map(({ dimensions }, field) => cellsFrom(fieldStarts[field], dimensions)),
    words: theory.queues.map(({ dimensions }, queue) =>
      cellsFrom(queueStarts[queue], dimensions).map((word) => instance.wordOf(word)),
    ),
  };
}

export function stateOf(instance: Instance, fact: IndexedFact): Cells {
  const { words, fieldStarts, queueStarts } = instance;
  const state = instance.blank();
  fact.values.forEach((values, field) => {
    if (fieldStarts[field] >= 0) state.set(values, fieldStarts[field]);
  });
  fact.words.forEach((places, queue) => {
    const codes = places.map((word) => word.map((letter) => words.codeOf(queue, letter)));
    state.set(
      codes.map((word) => words.wordOf(word)),
      queueStarts[queue],
    );
  });
  return state;
}
