/**
 * What must hold for a countermodel to show a system safe, as queries to which an SMT solver should
 * each answer `unsat`.
 */
import { REACHABLE } from "../../logic/encoding/clauses.js";
import {
  type Clause,
  type ClauseSet,
  EQUALS,
  type SymbolInfo,
  type Term,
  TRUTH,
} from "../../logic/first-order/clauses.js";
import { type Model, tuplesOver } from "../../logic/first-order/model.js";
import type { Cell, Invariant, Pattern } from "../../logic/reachability/invariant.js";
import type { Linear } from "../../logic/reachability/linear.js";
import { type ReachabilityTheory, trackedColumns } from "../../logic/reachability/theory.js";
import { withPlainChannels } from "../../systems/channels/encode.js";
import type { State, System } from "../../systems/system.js";
import { printable } from "../../text/words.js";
import { SmtSystem } from "./system.js";
import { all, any, applied, between, call, equal, integer, ite, not, total, word } from "./text.js";

/** Counting from zero in a finite model runs into a cycle, which gives each natural its element. */
interface Counting {
  /** The elements of 0, 1, 2 and so on, until one would come again. */
  readonly elements: readonly number[];
  /** The first natural on the cycle. */
  readonly cycleStart: number;
}

export function invariantObligations(
  system: System,
  theory: ReachabilityTheory,
  properties: readonly string[],
  { tracking, cells }: Invariant,
): string[] {
  const smt = new SmtSystem(system);
  const queues = smt.state.slice(system.variables.length);
  const tracked = trackedColumns(theory, tracking);
  const isIn = ({ values, words = [], excluded }: Cell): string =>
    all([
      ...tracked.map((column, at) => equal(smt.state[column], integer(values[at]))),
      ...words.map((letters, queue) => equal(queues[queue], word(letters))),
      ...excluded.map((pattern) => not(matches(pattern, smt.state, queues))),
    ]);
  return inductive(smt, properties, any(cells.map(isIn)));
}

/** The invariant is a list of states. */
export function stateObligations(
  system: System,
  properties: readonly string[],
  states: readonly State[],
): string[] {
  const smt = new SmtSystem(withPlainChannels(system));
  const isAt = ({ values, queues }: State): string => {
    const contents = [...values.map(integer), ...queues.map(word)];
    return all(contents.map((content, at) => equal(smt.state[at], content)));
  };
  return inductive(smt, properties, any(states.map(isAt)));
}

/** For a system without channels. */
export function counterModelObligations(
  system: System,
  { signature: { symbols } }: ClauseSet,
  properties: readonly string[],
  model: Model,
): string[] {
  const smt = new SmtSystem(system);
  const counting = countingIn(symbols, model);
  const definitions = counting.elements.map(
    (element, count) => `(define-fun is${element} ((n Int)) Bool ${countsAs(counting, count)})`,
  );

  const standsFor = (element: number, slot: number): string => {
    const { type } = system.variables[slot];
    if (type.kind !== "nat") return equal(smt.state[slot], integer(type.low + element));
    return counting.elements.includes(element) ? call(`is${element}`, smt.state[slot]) : "false";
  };
  const isAt = (tuple: readonly number[]): string =>
    all(system.variables.map((_, slot) => standsFor(tuple[slot], slot)));
  const reachable = model.meanings[REACHABLE];
  const tuples = "tuples" in reachable ? reachable.tuples : [];
  return [...definitions, ...inductive(smt, properties, any(tuples.map(isAt)))];
}

/** From the theory: the model's tables, and for each clause that nothing falsifies it. */
export function tableObligations(
  { signature: { symbols }, clauses }: ClauseSet,
  goals: readonly number[],
  model: Model,
): string[] {
  const definitions = symbols.map((info, symbol) => tableDefinition(info, symbol, model));
  const assumed = clauses.filter(({ goal }) => goal === undefined || goals.includes(goal));
  return [...definitions, ...assumed.map((clause) => falsification(clause, model))];
}

export function query(
  comment: string,
  assertions: readonly string[],
  declarations: readonly string[] = [],
): string {
  return [
    `; ${printable(comment)}`,
    "(push 1)",
    ...declarations,
    ...assertions.map((assertion) => `(assert ${assertion})`),
    "(check-sat)",
    "(pop 1)",
  ].join("\n");
}

/**
 * From the system's own steps: the invariant holds at the start, each step keeps it, and it rules
 * the properties out.
 */
export function inductive(smt: SmtSystem, properties: readonly string[], body: string): string[] {
  const invariant = (state: readonly string[]): string => applied("invariant", state);
  return [
    `(define-fun invariant (${smt.parameters().join(" ")}) Bool\n  ${body})`,
    ...smt.state.map((name, at) => `(declare-const ${name} ${smt.sorts[at]})`),
    ...smt.losses.map((lost) => `(declare-const ${lost} Bool)`),
    query("initial", [smt.initial(), not(invariant(smt.state))]),
    `(assert ${all([smt.typed(), invariant(smt.state)])})`,
    ...smt.steps.map(({ name, taken, next }) => query(name, [taken, not(invariant(next))])),
    ...properties.map((property) => query(property, [smt.violates(property)])),
  ];
}

function matches(
  { bounds, inequalities, words }: Pattern,
  columns: readonly string[],
  queues: readonly string[],
): string {
  return all([
    ...bounds.map(([column, low, high]) => between(columns[column], low, high)),
    ...inequalities.map((inequality) => meets(inequality, columns)),
    ...words.map((letters, queue) => hasSubword(queues[queue], letters)),
  ]);
}

function meets({ terms, constant }: Linear, columns: readonly string[]): string {
  const weighted = terms.map(([column, weight]) =>
    weight === 1 ? columns[column] : call("*", integer(weight), columns[column]),
  );
  return call(">=", total(weighted), integer(-constant));
}

function hasSubword(content: string, letters: readonly number[]): string {
  if (letters.length === 0) return "true";
  const spaced = letters.flatMap((letter) => [call("str.to_re", word([letter])), "re.all"]);
  return call("str.in_re", content, call("re.++", "re.all", ...spaced));
}

function countingIn(symbols: readonly SymbolInfo[], { meanings }: Model): Counting {
  const tableOf = (names: readonly string[], arity: number): readonly number[] => {
    const symbol = symbols.findIndex(
      ({ name, parameters, table }) =>
        !table && names.includes(name) && parameters.length === arity,
    );
    if (symbol < 0) return [];
    const meaning = meanings[symbol];
    return "table" in meaning ? meaning.table : [];
  };
  const [zero = 0] = tableOf(["zero"], 0);
  const successors = tableOf(["s", "i"], 1);

  const elements = [zero];
  let next = successors[zero] ?? zero;
  while (!elements.includes(next)) {
    elements.push(next);
    next = successors[next];
  }
  return { elements, cycleStart: elements.indexOf(next) };
}

/** The condition that the natural `n` has the same element as `count`. */
function countsAs({ elements, cycleStart }: Counting, count: number): string {
  if (count < cycleStart) return equal("n", String(count));
  const period = elements.length - cycleStart;
  const inPhase = equal(call("mod", "n", String(period)), String(count % period));
  return all([call(">=", "n", String(count)), period > 1 ? inPhase : "true"]);
}

function tableDefinition(
  { name, parameters, result }: SymbolInfo,
  symbol: number,
  { sizes, meanings }: Model,
): string {
  const meaning = meanings[symbol];
  const tuples =
    "table" in meaning ? tuplesOver(parameters.map((sort) => sizes[sort])) : meaning.tuples;
  const cells = Array.from(tuples, (tuple, index) => ({
    isAt: all(tuple.map((element, at) => equal(`x${at}`, String(element)))),
    value: "table" in meaning ? meaning.table[index] : 1,
  }));

  const body =
    result === TRUTH
      ? any(cells.filter(({ value }) => value).map(({ isAt }) => isAt))
      : total(cells.map(({ isAt, value }) => ite(isAt, String(value), "0")));
  const declared = parameters.map((_, at) => `(x${at} Int)`).join(" ");
  const sort = result === TRUTH ? "Bool" : "Int";
  return `; ${printable(name)}\n(define-fun f${symbol} (${declared}) ${sort} ${body})`;
}

function falsification({ label, variables, literals }: Clause, { sizes }: Model): string {
  const declarations = variables.map((_, at) => `(declare-const x${at} Int)`);
  const ranges = variables.map(({ sort }, at) => between(`x${at}`, 0, sizes[sort] - 1));
  const denials = literals.map(({ positive, atom }) => (positive ? not(spelt(atom)) : spelt(atom)));
  return query(label, [...ranges, ...denials], declarations);
}

function spelt(term: Term): string {
  if (typeof term === "number") return `x${term}`;
  return applied(term.symbol === EQUALS ? "=" : `f${term.symbol}`, term.args.map(spelt));
}
