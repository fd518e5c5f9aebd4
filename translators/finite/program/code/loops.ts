/**
 * Loops, quantifiers, and the operators that stop early.
 *
 * What stops at one element of a sort has not met the faults of the later ones, and a renaming of
 * the state would. So where the sort is renamed, it goes on to the last element. That changes
 * nothing else, as long as its body has no effects.
 */
import type { Term } from "../../../../logic/finite/theory.js";
import type { Quantifier } from "../../../../systems/program/program.js";
import { valuesIn } from "../../../../systems/program/types.js";
import { PAST_EXACT } from "../../../../text/limits.js";
import { and, binary, conditional, isPure, not, or, register, sum } from "../../terms.js";
import { hasEffects, isSearch, mayReturn } from "../effects.js";
import { gatheringsIn } from "../gathering.js";
import type { Piece } from "../symmetry/sorts.js";
import type { Node, Of } from "../syntax.js";
import { isUnrolled } from "./budget.js";
import { bindValue, used } from "./places.js";
import type { Unit, Value } from "./unit.js";
import { added, constant } from "./values.js";

/** Both ends are pinned. */
interface Span {
  readonly from: Value;
  readonly to: Value;
  readonly by: number;
}

export function upTo(count: number): Span {
  return { from: constant(0), to: constant(count - 1), by: 1 };
}

/** The loop ends early once `goesOn` is false of the next value. */
export function loop(
  unit: Unit,
  { from, to, by }: Span,
  writeBody: (value: Value) => void,
  goesOn: (next: Term) => Term = () => 1,
): void {
  const [least, most] = by > 0 ? [from, to] : [to, from];
  const counter = unit.holding(from.term);
  const value = { term: register(counter), low: least.low, high: Math.max(most.high, least.low) };
  const [body] = unit.aside(() => {
    writeBody(value);
    unit.set(counter, added(value, constant(by)));
  });
  const isInside = by > 0 ? binary("<=", value.term, to.term) : binary("<=", to.term, value.term);
  unit.emit({ kind: "while", condition: and([isInside, goesOn(value.term)]), body });
}

/** Writes each operand in turn, to be evaluated only if the earlier ones have not settled it. */
export function junction(unit: Unit, kind: "and" | "or", operands: readonly (() => Term)[]): Term {
  const join = kind === "and" ? and : or;
  const settled = kind === "and" ? 0 : 1;
  let terms: Term[] = [];
  for (const operand of operands) {
    const [code, term] = unit.aside(operand);
    if (code.length === 0) terms.push(term);
    else if (terms.length === 0) {
      for (const instruction of code) unit.emit(instruction);
      terms = [term];
    } else {
      const result = unit.holding(join(terms));
      const condition = kind === "and" ? register(result) : not(register(result));
      const yes = [...code, { kind: "set", register: result, value: term } as const];
      unit.emit({ kind: "if", condition, yes, no: [] });
      terms = [register(result)];
    }
    if (term === settled) break;
  }
  return join(terms);
}

/** Whether a condition holds for all values. `body` is what `writeCondition` evaluates. */
export function forAll(
  unit: Unit,
  quantifier: Quantifier,
  body: readonly Node[],
  writeCondition: () => Term,
): Term {
  const span = spanOf(unit, quantifier);
  const sorted = unit.workshop.sorts.piecesOver(quantifier);
  const pieces = sorted.length > 0 && hasEffects(body) ? [] : sorted;
  const conditionAt = (value: Value): Term => {
    bindValue(unit, quantifier.variable, value);
    return writeCondition();
  };

  const values = unrolledValues(unit, span, body);
  if (values && values.length <= 1) return and(values.map((value) => conditionAt(constant(value))));
  if (values) {
    const [code, terms] = unit.aside(() => values.map((value) => conditionAt(constant(value))));
    if (code.length === 0) return allOf(terms, values[0], pieces);
  }

  const holds = unit.holding(1);
  loop(
    unit,
    span,
    (value) => unit.branch(not(conditionAt(value)), () => unit.set(holds, 0)),
    (next) => or([register(holds), isWithinRenamed(next, pieces)]),
  );
  return register(holds);
}

/** The conditions are for the values from `low` on, where there are any pieces. */
function allOf(conditions: readonly Term[], low: number, pieces: readonly Piece[]): Term {
  const groups = [...conditions];
  for (const { sort, first, size } of pieces) {
    const group = conditions.slice(first - low, first - low + size);
    if (group.slice(1).every(isPure)) continue;
    groups.fill(1, first - low, first - low + size);
    const toTheEnd = binary("==", sum(group), size);
    groups[first - low] = conditional({ kind: "renamed", sort }, toTheEnd, and(group));
  }
  return and(groups);
}

/** Whether a value is of a sort that is renamed, and is not its first. */
function isWithinRenamed(value: Term, pieces: readonly Piece[]): Term {
  return or(
    pieces.map(({ sort, first, size }) =>
      and([{ kind: "renamed", sort }, binary("<", first, value), binary("<", value, first + size)]),
    ),
  );
}

export function forEach(unit: Unit, statement: Of<"for">): void {
  const outer = unit.gatherings;
  const pieces = unit.workshop.sorts.piecesOver(statement.quantifier);
  if (pieces.length > 0) {
    const isRenamed = or(pieces.map(({ sort }) => ({ kind: "renamed", sort })));
    unit.gatherings = [...outer, ...gatheringsIn(statement).map((own) => ({ ...own, isRenamed }))];
  }
  runRounds(unit, statement);
  unit.gatherings = outer;
}

/** Before a gathering, meets the faults that it would in any order of the rounds. */
export function anticipate(unit: Unit, statement: Of<"assign">): void {
  const around = unit.gatherings.filter((gathering) => gathering.statement === statement);
  if (around.length === 0) return;
  const [{ operator, others }] = around;
  unit.branch(or(around.map(({ isRenamed }) => isRenamed)), () => {
    unit.pinned(used(unit, statement.target).term);
    const operands = others.map((other) => () => used(unit, other).term);
    unit.pinned(junction(unit, operator === "&" ? "and" : "or", operands));
  });
}

function runRounds(unit: Unit, statement: Of<"for">): void {
  const { quantifier, body } = statement;
  const span = spanOf(unit, quantifier);
  const round = (value: Value): void => {
    bindValue(unit, quantifier.variable, value);
    unit.workshop.run(unit, body);
  };

  if (!unit.exit || !mayReturn(statement)) {
    const values = unrolledValues(unit, span, body);
    if (values) values.map(constant).forEach(round);
    else loop(unit, span, round);
    return;
  }

  const { flag } = unit.exit;
  const pieces = isSearch(statement) ? unit.workshop.sorts.piecesOver(quantifier) : [];
  const found = unit.holding(0);
  const searchRound = (value: Value): void => {
    round(value);
    unit.branch(register(flag), () => {
      unit.set(found, 1);
      unit.set(flag, 0);
    });
  };
  loop(unit, span, searchRound, (next) =>
    or([not(register(found)), isWithinRenamed(next, pieces)]),
  );
  unit.set(flag, register(found));
}

function spanOf(unit: Unit, quantifier: Quantifier): Span {
  const span = endsOf(unit, quantifier);
  const last = span.by > 0 ? span.to.high : span.to.low;
  if (!Number.isSafeInteger(last + span.by)) {
    unit.refuse(quantifier.variable.at, `this loop may count ${PAST_EXACT}`);
  }
  return span;
}

function endsOf(unit: Unit, quantifier: Quantifier): Span {
  if (quantifier.kind === "type") {
    const { low, high } = valuesIn(quantifier.over);
    return { from: constant(low), to: constant(high), by: 1 };
  }
  const [from, to] = [quantifier.from, quantifier.to].map((end) => {
    const value = used(unit, end);
    return { ...value, term: unit.pinned(value.term) };
  });
  return { from, to, by: quantifier.by };
}

function unrolledValues(unit: Unit, span: Span, body: readonly Node[]): number[] | undefined {
  const [from, to] = [span.from.term, span.to.term];
  if (typeof from !== "number" || typeof to !== "number") return undefined;
  if (!Number.isSafeInteger(to - from)) return undefined;
  const isEmpty = span.by > 0 ? from > to : from < to;
  const rounds = isEmpty ? 0 : Number(binary("/", to - from, span.by)) + 1;
  if (!isUnrolled(unit, rounds, body)) return undefined;
  return Array.from({ length: rounds }, (_, round) => from + round * span.by);
}
