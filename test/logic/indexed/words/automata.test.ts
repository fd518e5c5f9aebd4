import fc from "fast-check";
import { expect, test } from "vitest";
import { Evaluator } from "../../../../logic/indexed/evaluate.js";
import { WordAutomata } from "../../../../logic/indexed/words/automata.js";
import { holdsAtEnd } from "../../../../logic/indexed/words/conditions.js";
import { codeOf, layoutOf } from "../../../../logic/indexed/words/layout.js";
import { generated } from "../../../support/dice.js";
import { successorsOf } from "../../../support/naive-words.js";
import { FITTING, randomWordTheory } from "../../../support/random-word-theories.js";
import { runs } from "../../../support/runs.js";

function wordOf({ theory, layout }, size, { values }) {
  const isPointer = ({ field }) => theory.fields[field].range.kind === "index";
  const global = (track) => {
    const [value] = values[track.field];
    return isPointer(track) ? Number(value < 0) : value;
  };
  const local = (element) => (track) =>
    isPointer(track) ? Number(values[track.field][0] === element) : values[track.field][element];
  return [
    codeOf(layout.globals, layout.globals.map(global)),
    ...Array.from({ length: size }, (_, at) => codeOf(layout.locals, layout.locals.map(local(at)))),
  ];
}

/** What the automaton writes as it reads the word. With `only`, it may write nothing else. */
function written(automata, role, start, word, only) {
  let paths = [{ to: start, text: [] }];
  for (const [at, code] of word.entries()) {
    const next = new Map();
    for (const { to, text } of paths) {
      const moves =
        at === 0 ? automata.headerMoves(role, to, code) : automata.letterMoves(role, to, code);
      for (const move of moves.filter(({ written }) => !only || written === only[at])) {
        const longer = [...text, move.written];
        next.set(`${longer} ${move.to.id}`, { to: move.to, text: longer });
      }
    }
    paths = [...next.values()];
  }
  return new Set(paths.filter(({ to }) => holdsAtEnd(to)).map(({ text }) => text.join()));
}

function randomCase(dice, isExact) {
  const theory = randomWordTheory(dice, isExact);
  const fields = isExact ? dice.shuffled(FITTING) : FITTING.filter(() => !dice.maybe(3));
  const states = dice.some(20, 20, () => {
    const evaluator = new Evaluator(theory, [1 + dice.below(5), 2]);
    const values = theory.fields.map(({ position, dimensions, range }) => {
      const length = position ? 0 : evaluator.lengthOf(dimensions);
      // Initial states have many zeros.
      const choices = dice.maybe(3) ? [0] : evaluator.valuesOf(range);
      return Array.from({ length }, () => dice.pick(choices));
    });
    return { evaluator, size: evaluator.sizes[0], fact: { values, words: [] } };
  });
  return { theory, fields, states, text: JSON.stringify([fields, theory]) };
}

function automataOf(theory, fields) {
  const automata = new WordAutomata(theory, layoutOf(theory, 0, fields));
  const initial = automata.ofFormula(theory.initial);
  const goals = theory.goals.map(({ bad }) => automata.ofFormula(bad));
  const rules = theory.rules.map((_, rule) => automata.ofRule(rule));
  return { automata, initial, goals, rules };
}

test("the automata accept just the initial states, steps and bad states of the theory", () => {
  const agrees = ({ theory, fields, states }) => {
    const { automata, initial, goals, rules } = automataOf(theory, fields);
    for (const { evaluator, size, fact } of states) {
      const word = wordOf(automata, size, fact);
      expect([
        written(automata, "initial", initial, word, word).size > 0,
        goals.map((goal) => written(automata, "goal", goal, word).size > 0),
        rules.map((rule) => [...written(automata, "rule", rule, word)].sort()),
      ]).toEqual([
        evaluator.holds(theory.initial, fact),
        theory.goals.map(({ bad }) => evaluator.holds(bad, fact)),
        theory.rules.map((rule) => {
          const after = successorsOf(evaluator, rule, fact);
          return [...new Set(after.map((next) => wordOf(automata, size, next).join()))].sort();
        }),
      ]);
    }
  };
  const cases = generated((dice) => randomCase(dice, true));
  fc.assert(fc.property(cases, agrees), runs(25));
});

test("they lose none of them where the words leave fields out", () => {
  const covers = ({ theory, fields, states }) => {
    const { automata, initial, goals, rules } = automataOf(theory, fields);
    for (const { evaluator, size, fact } of states) {
      const word = wordOf(automata, size, fact);
      if (evaluator.holds(theory.initial, fact)) {
        expect(written(automata, "initial", initial, word, word).size).toBe(1);
      }
      for (const [at, { bad }] of theory.goals.entries()) {
        if (!evaluator.holds(bad, fact)) continue;
        expect(written(automata, "goal", goals[at], word).size).toBe(1);
      }
      for (const [at, rule] of theory.rules.entries()) {
        for (const next of successorsOf(evaluator, rule, fact)) {
          const after = wordOf(automata, size, next);
          if (after.join() === word.join()) continue;
          expect(written(automata, "rule", rules[at], word, after).size).toBe(1);
        }
      }
    }
  };
  const cases = generated((dice) => randomCase(dice, false));
  fc.assert(fc.property(cases, covers), runs(25));
});
