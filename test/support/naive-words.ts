/** Regular invariants by brute force, on every state of a small instance. */
import { Evaluator } from "../../logic/indexed/evaluate.js";
import { product } from "./dice.js";

/** The theory must have no queues. */
function allFacts(evaluator) {
  const arrays = evaluator.theory.fields.map(({ position, dimensions, range }) => {
    const length = position ? 0 : evaluator.lengthOf(dimensions);
    return product(Array.from({ length }, () => evaluator.valuesOf(range)));
  });
  return product(arrays).map((values) => ({ values, words: [] }));
}

export function successorsOf(evaluator, rule, fact) {
  const choices = product(rule.parameters.map((range) => evaluator.valuesOf(range)));
  return choices.flatMap((inputs) => evaluator.successors(rule, inputs, fact));
}

function accepts(theory, invariant, size, { values }) {
  const entryOf = (name, element) => {
    const field = theory.fields.findIndex((one) => one.name.join("") === name);
    const { range } = theory.fields[field];
    if (range.kind === "finite") return range.names[values[field][element ?? 0]];
    const [value] = values[field];
    if (element !== undefined) return value === element;
    return value >= 0 || theory.sorts[range.sort].outside[-1 - value];
  };
  const rowOf = (rows, names, element) =>
    rows.findIndex((row) => names.every((name, at) => row[at] === entryOf(name, element)));

  let state = invariant.starts[rowOf(invariant.headers, invariant.globals)];
  for (let element = 0; element < size; element++) {
    state = invariant.next[state]?.[rowOf(invariant.letters, invariant.locals, element)];
  }
  return invariant.accepting[state] === true;
}

/** Gives a test of whether an invariant is inductive and excludes the goals at this size. */
export function inductiveAt(theory, size) {
  const evaluator = new Evaluator(theory, [size]);
  const states = allFacts(evaluator).map((fact) => ({
    fact,
    isInitial: evaluator.holds(theory.initial, fact),
    violated: theory.goals.map(({ bad }) => evaluator.holds(bad, fact)),
    successors: theory.rules.flatMap((rule) => successorsOf(evaluator, rule, fact)),
  }));
  return (invariant, goals) => {
    const isInside = (fact) => accepts(theory, invariant, size, fact);
    return states.every(({ fact, isInitial, violated, successors }) =>
      isInside(fact)
        ? !goals.some((goal) => violated[goal]) && successors.every(isInside)
        : !isInitial,
    );
  };
}
