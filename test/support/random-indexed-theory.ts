/** Random indexed theories with every kind of field, queue and rule, and a naive search of them. */
import { Evaluator } from "../../logic/indexed/evaluate.js";
import { ALWAYS } from "../../logic/indexed/formula.js";
import { generated, product } from "./dice.js";

const value = (number) => ({ kind: "value", value: number });
const finite = (count) => ({ kind: "finite", names: ["a", "b", "c"].slice(0, count) });
const index = (sort, outside = []) => ({ kind: "index", sort, outside });
const SMALL = { kind: "integer", low: -1, high: 1 };
const isNumber = ({ kind }) => kind === "integer";

function vocabularyOf({ below, pick, maybe, some }) {
  const sorts = some(1, maybe(4) ? 2 : 1, (at) => ({
    name: `S${at}`,
    least: 1,
    most: Infinity,
    outside: ["none"],
  }));
  const sort = () => below(sorts.length);
  const part = () => pick([finite(2), finite(3), index(sort()), index(sort(), [-1])]);
  const fields = some(2, 3, (at) => {
    const dimensions = pick([[], [sort()], [sort()], [sort(), sort()]]);
    const range = dimensions.length === 2 ? finite(2) : pick([part(), part(), SMALL]);
    return { name: [`f${at}`], dimensions, range };
  });
  if (maybe(4)) {
    const positions = [
      { position: "before", dimensions: [0, 0], range: finite(2) },
      { position: pick(["next", "previous"]), dimensions: [0], range: index(0) },
      { position: pick(["first", "last"]), dimensions: [], range: index(0) },
    ];
    fields.push({ name: ["position"], ...pick(positions) });
  }
  const queues = some(0, maybe() ? 1 : 0, () => ({
    name: ["q"],
    dimensions: some(0, 1, sort),
    letter: some(0, 2, part),
    lossy: maybe(),
  }));
  // It counts the letters that were sent, which keeps each instance finite.
  if (queues.length > 0) fields.push({ name: ["sent"], dimensions: [], range: finite(3) });
  return { sorts, fields, queues };
}

/** A scope is the range of each variable. */
function writerOf({ below, pick, maybe, some }, { sorts, fields, queues }) {
  const fits = (own, wanted) =>
    own.kind === wanted.kind &&
    own.sort === wanted.sort &&
    (own.names?.length ?? 0) <= (wanted.names?.length ?? 0) &&
    (own.outside?.length ?? 0) <= (wanted.outside?.length ?? 0);
  const variables = (scope, range) =>
    scope.flatMap((own, id) => (fits(own, range) ? [{ kind: "variable", id }] : []));
  const canIndex = (scope, { dimensions }) =>
    dimensions.every((sort) => variables(scope, index(sort)).length > 0);
  const at = (scope, { dimensions }, depth = 0) =>
    dimensions.map((sort) => term(scope, index(sort), depth));

  function term(scope, range, depth) {
    if (depth > 0 && maybe(5)) {
      const [yes, no] = [0, 1].map(() => term(scope, range, depth - 1));
      return { kind: "if", condition: formula(scope, depth - 1), yes, no };
    }
    const options = variables(scope, range);
    if (range.kind === "finite") options.push(...range.names.map((_, number) => value(number)));
    if (range.kind === "index") options.push(...range.outside.map(value));
    if (isNumber(range)) options.push(value(below(3) - 1));
    fields.forEach((own, field) => {
      if (depth < 0 || !fits(own.range, range) || !canIndex(scope, own)) return;
      options.push({ kind: "read", field, at: at(scope, own, depth - 1) });
    });
    return pick(options);
  }

  function atom(scope) {
    const field = pick([...fields.keys()].filter((field) => canIndex(scope, fields[field])));
    const { range } = fields[field];
    const left = { kind: "read", field, at: at(scope, fields[field]) };
    const right = term(scope, range, 0);
    if (!isNumber(range)) return { kind: "equal", left, right };
    const parts = [left, right].map((part, side) => [side ? -1 : pick([1, 1, 2]), part]);
    const sum = { kind: "sum", parts, constant: below(2) };
    return { kind: "compare", relation: pick(["<", "<=", "=="]), term: sum };
  }

  function formula(scope, depth) {
    const variable = { id: scope.length, sort: below(sorts.length) };
    const body = () => formula([...scope, index(variable.sort)], depth - 1);
    switch (depth > 0 ? below(8) : 8) {
      case 0:
        return { kind: pick(["and", "or"]), operands: some(2, 2, () => formula(scope, depth - 1)) };
      case 1:
        return { kind: pick(["forall", "exists"]), variable, body: body() };
      case 2: {
        const parts = [[-1, { kind: "count", variable, body: body() }]];
        return { kind: "compare", relation: "<", term: { kind: "sum", parts, constant: 1 } };
      }
      default:
        return maybe(3) ? { kind: "not", operand: atom(scope) } : atom(scope);
    }
  }

  const letter = (scope) => queues[0].letter.map((range) => term(scope, range, 0));
  return { term, formula, at, letter };
}

function theoryOf(dice) {
  const { below, maybe, pick, some } = dice;
  const { sorts, fields, queues } = vocabularyOf(dice);
  const { term, formula, at, letter } = writerOf(dice, { sorts, fields, queues });
  const everySort = sorts.map((_, sort) => index(sort));
  const closed = (kind, body) =>
    sorts.reduceRight((inner, _, id) => ({ kind, variable: { id, sort: id }, body: inner }), body);
  const and = (operands) => ({ kind: "and", operands });
  const sent = { kind: "read", field: fields.length - 1, at: [] };
  const isSent = (count) => ({ kind: "equal", left: sent, right: value(count) });
  const own = [...fields.keys()].filter((field) => /^f/.test(fields[field].name[0]));

  const places = (scope, array) => {
    const inner = [...scope];
    const each = [];
    const indices = at(scope, array).map((given, place) => {
      if (!maybe(4)) return given;
      each.push({ id: inner.length, sort: array.dimensions[place] });
      return { kind: "variable", id: inner.push(index(array.dimensions[place])) - 1 };
    });
    return [{ each, condition: maybe(3) ? formula(inner, 0) : ALWAYS, at: indices }, inner];
  };
  const rules = some(2, 4, (number) => {
    const parameters = [...everySort, ...some(0, 1, () => pick([index(0), index(0, [-1]), SMALL]))];
    const guard = some(0, 2, () => formula(parameters, 1));
    const writes = some(1, 2, () => {
      const field = pick(own);
      const [where, scope] = places(parameters, fields[field]);
      return { ...where, field, value: term(scope, fields[field].range, 1) };
    });
    const takes = some(0, maybe(3) ? 2 * queues.length : 0, () => {
      return { queue: 0, at: at(parameters, queues[0]), letter: letter(parameters) };
    });
    const appends = some(0, 2 * queues.length, () => {
      const [where, scope] = places(parameters, queues[0]);
      return { ...where, queue: 0, letter: letter(scope) };
    });
    if (appends.length > 0) {
      const count = below(2);
      guard.push(isSent(count));
      writes.push({
        each: [],
        condition: ALWAYS,
        at: [],
        field: sent.field,
        value: value(count + 1),
      });
    }
    return { label: `r${number}`, parameters, guard: and(guard), writes, takes, appends };
  });

  const starts = own.map((field) => {
    const { dimensions, range } = fields[field];
    if (dimensions.length < 2 && maybe(3)) {
      return maybe() ? ALWAYS : closed("forall", formula(everySort, 1));
    }
    const indices = dimensions.map((_, id) => ({ kind: "variable", id }));
    const left = { kind: "read", field, at: indices };
    const start = range.kind === "index" ? range.outside[0] : 0;
    let body = start === undefined ? ALWAYS : { kind: "equal", left, right: value(start) };
    if (isNumber(range)) body = { kind: "compare", relation: "==", term: left };
    return dimensions.reduceRight(
      (inner, sort, id) => ({ kind: "forall", variable: { id, sort }, body: inner }),
      body,
    );
  });
  const goals = some(2, 2, (number) => {
    const parts = some(2, 3, () => formula(everySort, 2));
    for (let left = below(3) * queues.length; left > 0; left--) {
      const letters = some(1, 2, () => letter(everySort));
      const holds = { kind: "holds", queue: 0, at: at(everySort, queues[0]), letters };
      parts.push(maybe() ? holds : { kind: "not", operand: holds });
    }
    return { name: `g${number}`, bad: closed("exists", and(parts)) };
  });
  const initial = and(queues.length > 0 ? [...starts, isSent(0)] : starts);
  return { name: "random", sorts, fields, queues, initial, rules, goals, hints: [] };
}

/** Each sort has one size. */
export const randomFixedTheory = generated((dice) => {
  const theory = theoryOf(dice);
  const sorts = theory.sorts.map((sort) => {
    const size = theory.sorts.length > 1 ? dice.pick([1, 2, 2]) : dice.pick([2, 3, 3]);
    return { ...sort, least: size, most: size };
  });
  return { ...theory, sorts };
});

export function naiveInitialFacts(evaluator) {
  const { fields, queues, initial } = evaluator.theory;
  const arrays = fields.map(({ position, dimensions, range }) =>
    product(Array(position ? 0 : evaluator.lengthOf(dimensions)).fill(evaluator.valuesOf(range))),
  );
  if (arrays.reduce((count, { length }) => count * length, 1) > 20_000) return undefined;
  const words = queues.map(({ dimensions }) => Array(evaluator.lengthOf(dimensions)).fill([]));
  return product(arrays)
    .map((values) => ({ values, words }))
    .filter((fact) => evaluator.holds(initial, fact));
}

export function naiveSuccessors(evaluator, fact) {
  return evaluator.theory.rules.flatMap((rule) =>
    product(rule.parameters.map((range) => evaluator.valuesOf(range))).flatMap((inputs) =>
      evaluator.successors(rule, inputs, fact),
    ),
  );
}

/** The reachable states with their distances, nearest first. Undefined if they are too many. */
export function naiveReach(theory, sizes, most = 400) {
  const evaluator = new Evaluator(theory, sizes);
  const initial = naiveInitialFacts(evaluator);
  if (!initial) return undefined;
  const reached = new Map(initial.map((fact) => [JSON.stringify(fact), { fact, depth: 0 }]));
  for (const { fact, depth } of reached.values()) {
    if (reached.size > most) return undefined;
    for (const next of naiveSuccessors(evaluator, fact)) {
      const key = JSON.stringify(next);
      if (!reached.has(key)) reached.set(key, { fact: next, depth: depth + 1 });
    }
  }
  return [...reached.values()];
}

/** Whether it is a run to its goal, by the plain evaluator. */
export function isDerivation(theory, { sizes, facts, steps, goal }) {
  const evaluator = new Evaluator(theory, sizes);
  const isInRange = ({ values }) =>
    theory.fields.every(({ range }, field) =>
      values[field].every((value) => evaluator.isInRange(value, range)),
    );
  return (
    facts.length === steps.length + 1 &&
    facts.every(isInRange) &&
    facts[0].words.flat(2).length === 0 &&
    evaluator.holds(theory.initial, facts[0]) &&
    steps.every(({ rule, inputs }, at) =>
      evaluator
        .successors(theory.rules[rule], inputs, facts[at])
        .some((next) => JSON.stringify(next) === JSON.stringify(facts[at + 1])),
    ) &&
    evaluator.holds(theory.goals[goal].bad, facts.at(-1))
  );
}

/** What a search finds on all goals, within so many of its pauses. */
export function findingsOf(search, theory, pauses = Infinity, bytes = 2 ** 26) {
  const goals = [...theory.goals.keys()];
  const open = new Set(goals);
  const isOpen = (goal) => open.has(goal);
  const findings = [];
  for (const finding of search({ theory, goals, isOpen, bytes, tally: { kept: 0 } })) {
    if (finding) findings.push(finding);
    if (finding?.kind === "run") open.delete(finding.derivation.goal);
    if (pauses-- === 0) break;
  }
  return findings;
}
