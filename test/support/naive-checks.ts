/**
 * Whether a certificate is valid, by brute force on small states and structures, and with none of
 * the checker's code.
 */
import { EQUALS, TRUTH } from "../../logic/first-order/clauses.js";
import { clausify } from "../../logic/first-order/clausify/clausify.js";
import { clausesOf } from "../../logic/encoding/clauses.js";
import { isTheory } from "../../jobs/formats.js";
import { problemOf } from "../../jobs/problem.js";
import { readSystem, subjectOf } from "../../jobs/subject.js";
import { withStepGoals } from "../../translators/probes.js";
import { translate } from "../../translators/translate.js";
import { inputsOf, isInitial, takeStep, violates } from "../../systems/semantics.js";
import { describeState } from "../../systems/trace.js";
import { sizeOf } from "../../systems/types.js";
import { diceOf, product } from "./dice.js";
import { replays } from "./explicit.js";
import { holdsNaively } from "./random-formulas.js";

const upTo = (count) => Array.from({ length: count }, (_, value) => value);

export function isValid(source, { claims, model, proof }) {
  if (isTheory(source)) {
    const problem = problemOf(source, {});
    return proof ? isProof(problem, proof) : isModel(problem, model);
  }
  const { system, theory } = JSON.stringify(claims).includes('"step ')
    ? withStepGoals(translate({ ...readSystem(source, {}).system, properties: [] }))
    : subjectOf(source, {});
  return claims.every(({ verdict, property, trace, properties, countermodel }) => {
    if (verdict === "unsafe") return replays(twinOf(system), property, trace);
    return countermodel.kind === "invariant"
      ? isInvariant(system, properties, countermodel)
      : satisfies(theory, properties, countermodel);
  });
}

function outcomes(system, state) {
  return system.steps
    .flatMap((step) =>
      [...inputsOf(step)].map((inputs) => ({
        step: step.name,
        ...takeStep(system, step, inputs, state),
      })),
    )
    .filter(({ kind }) => kind !== "disabled");
}

function smallStates({ variables, channels }, most) {
  const words = (channel) =>
    upTo(4).flatMap((length) => product(Array(length).fill(upTo(sizeOf(channel.message)))));
  const queues = product(channels.map(words));
  return product(
    variables.map(({ type }) => upTo(type.high === Infinity ? most : type.high + 1)),
  ).flatMap((values) => queues.map((own) => ({ values, queues: own })));
}

function twinOf(system) {
  const rankIn = ({ message }, value) =>
    upTo(sizeOf(message)).find(
      (rank) =>
        String(
          describeState(
            { variables: [], channels: [{ name: "c", message }] },
            { values: [], queues: [[rank]] },
          ).c[0],
        ) === String(value),
    );
  const stateOf = (valuation) => ({
    values: system.variables.map(
      ({ name, type }) => type.names?.indexOf(valuation[name]) ?? Number(valuation[name]),
    ),
    queues: system.channels.map((channel) =>
      valuation[channel.name].map((value) => rankIn(channel, value)),
    ),
  });
  return {
    lossy: system.channels.filter(({ lossy }) => lossy).map(({ name }) => name),
    isInitial: (valuation) => isInitial(system, stateOf(valuation)),
    moves: (valuation) =>
      outcomes(system, stateOf(valuation)).map(({ step, state }) => ({
        step,
        state: state && describeState(system, state),
      })),
    properties: Object.fromEntries(
      system.properties.map((property) => [
        property.name,
        (valuation) => violates(system, property, stateOf(valuation)),
      ]),
    ),
  };
}

function isInvariant(system, properties, { tracking, cells }) {
  const tracked = upTo(system.variables.length).filter(
    (slot) =>
      tracking === "all" || (tracking === "finite" && system.variables[slot].type.kind !== "nat"),
  );
  const matches = ({ bounds = [], inequalities = [], words = [] }, { values, queues }) =>
    bounds.every(([slot, low, high = Infinity]) => low <= values[slot] && values[slot] <= high) &&
    inequalities.every(
      ({ terms, constant }) =>
        terms.reduce((total, [slot, weight]) => total + weight * values[slot], constant) >= 0,
    ) &&
    words.every((word, channel) => new RegExp(word.join(".*")).test(queues[channel].join("")));
  const holds = (state) =>
    cells.some(
      ({ values, words, excluded }) =>
        tracked.every((slot, at) => values[at] === state.values[slot]) &&
        (!words || JSON.stringify(words) === JSON.stringify(state.queues)) &&
        !excluded.some((pattern) => matches(pattern, state)),
    );
  const isBad = (state) =>
    system.properties.some(
      (property) => properties.includes(property.name) && violates(system, property, state),
    );
  return smallStates(system, 6).every((state) =>
    !holds(state)
      ? !isInitial(system, state)
      : !isBad(state) &&
        outcomes(system, state).every((outcome) => {
          return outcome.kind === "fault"
            ? !properties.includes("in_range")
            : holds(outcome.state) && !properties.includes(`step ${outcome.step}`);
        }),
  );
}

/** `apply` gives a symbol's value, or a predicate's truth. */
export function isTrue({ positive, atom }, values, apply) {
  return Boolean(valueOf(atom, values, apply)) === positive;
}

/** A variable without a value is 0. */
function valueOf(term, values, apply) {
  if (typeof term === "number") return values[term] ?? 0;
  const args = term.args.map((arg) => valueOf(arg, values, apply));
  return term.symbol === EQUALS ? args[0] === args[1] : apply(term.symbol, args);
}

function satisfies(theory, properties, { encoding, sorts, symbols }) {
  const { signature, clauses } = clausesOf(theory, encoding);
  const sizes = signature.sorts.map(
    ({ name, size }) => size ?? sorts.find((sort) => sort.name === name).size,
  );
  const apply = (symbol, args) => {
    const { name, parameters, result, table: fixed } = signature.symbols[symbol];
    const { table, tuples } = fixed
      ? { table: fixed }
      : symbols.find((entry) => entry.name === name);
    if (!table) return tuples.some((tuple) => tuple.join() === args.join());
    const value = table[args.reduce((index, arg, at) => index * sizes[parameters[at]] + arg, 0)];
    if (!(value >= 0 && value < (result === TRUTH ? 2 : sizes[result]))) {
      throw new Error(`${name} leaves its sort`);
    }
    return value;
  };
  return clauses
    .filter(({ goal }) => goal === undefined || properties.includes(theory.goals[goal].name))
    .every(({ variables, literals }) => {
      const used = literals.flatMap(({ atom }) => variablesIn(atom));
      return product(
        variables.map(({ sort }, variable) => upTo(used.includes(variable) ? sizes[sort] : 1)),
      ).every((values) => literals.some((literal) => isTrue(literal, values, apply)));
    });
}

function isModel(problem, { sorts, symbols }) {
  const numerals = problem.signature.symbols.flatMap(({ name, table }) =>
    table ? { name, table } : [],
  );
  const isInside = [
    ...numerals,
    ...symbols.filter(({ name }) => problem.signature.symbols.some((own) => own.name === name)),
  ].every(({ table = [] }) => table.every((value) => value >= 0 && value < sorts[0].size));
  return (
    isInside &&
    problem.statements.every(
      (statement) =>
        holdsNaively(problem, statement, { sorts, symbols: [...numerals, ...symbols] }) ===
        (statement.role !== "goal"),
    )
  );
}

/**
 * In random structures, each step must be true wherever the instances of its premises are, and each
 * definition true of a suitable new symbol.
 */
function isProof(problem, { definitions, steps }) {
  const { signature, clauses } = clausify(problem, "proof");
  const defined = definitions.map(literalsOf);
  const lines = steps.map(({ rule, clause, premises = [] }) => {
    const literals = literalsOf(clause);
    const isCopy = (original) => rule === "input" && sharesAtoms(original.literals, literals);
    const used = premises.map(({ step, substitution }) => ({
      step,
      terms: substitution.map(termOf),
    }));
    return { rule, literals, originals: clauses.filter(isCopy), used };
  });

  const assignments = product(Array(3).fill([0, 1]));
  const isSoundIn = ({ below }) => {
    const tables = [];
    const apply = (symbol, args) =>
      ((tables[symbol] ??= [])[args.reduce((cell, arg) => 2 * cell + arg, 1)] ??= below(2));
    const holds = (literals, values) => literals.some((literal) => isTrue(literal, values, apply));
    const always = (literals) => assignments.every((values) => holds(literals, values));

    let symbol = signature.symbols.length;
    const define = (value) => (tables[symbol++] = { 1: value });
    for (const literals of defined) {
      const failing = assignments.find((values) => !holds(literals, values));
      define(Number(!failing));
      const last = Math.max(-1, ...literals.flatMap(({ atom }) => variablesIn(atom)));
      for (let variable = 0; variable <= last; variable++) define(failing?.[variable] ?? 0);
    }

    return lines.every(({ rule, literals, originals, used }, index) => {
      if (rule === "input") {
        return always(literals) || originals.some((original) => !always(original.literals));
      }
      if (rule === "define") return always(literals);
      return assignments.every((values) => {
        const isFalse = ({ step, terms }) => {
          const instance = terms.map((term) => valueOf(term, values, apply));
          return step < index && !holds(lines[step].literals, Object.assign([...values], instance));
        };
        return holds(literals, values) || used.some(isFalse);
      });
    });
  };
  return steps.at(-1).clause.length === 0 && upTo(24).every((seed) => isSoundIn(diceOf(seed)));
}

function termOf(stored) {
  if (typeof stored === "number") return stored;
  return { symbol: stored[0], args: stored.slice(1).map(termOf) };
}

function literalsOf(clause) {
  return clause.map(([positive, atom]) => ({ positive, atom: termOf(atom) }));
}

function variablesIn(term) {
  return typeof term === "number" ? [term] : term.args.flatMap(variablesIn);
}

function sharesAtoms(original, copy) {
  const spelt = ({ positive, atom }) =>
    JSON.stringify([
      positive,
      atom.symbol,
      atom.symbol === EQUALS ? atom.args.map((arg) => JSON.stringify(arg)).sort() : atom.args,
    ]);
  const copied = copy.map(spelt);
  return original.every((literal) => copied.includes(spelt(literal)));
}
