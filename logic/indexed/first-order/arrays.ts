/**
 * An indexed theory in plain first-order logic. A state is the term of a run that leads to it, and
 * each field, queue and size is a function of the state, defined by recursion on that term. So
 * all that is true of one run can be proved, and all that is assumed is true of the real runs.
 */
import type { Term as Plain } from "../../first-order/clauses.js";
import { type Formula as Claim, quantified, TRUE } from "../../first-order/formula.js";
import type { IndexedTheory, Sort } from "../theory.js";
import { ArrayTerms, type Scope, unencoded } from "./array-terms.js";
import { lossFrom, type Part, type Step, stepOf } from "./array-steps.js";
import { tables } from "./data.js";
import { all, type Encoded, implies, not, type Predicate, same, Writer } from "./writer.js";

/** A numeral is written out, and readers limit how deep a term may be. */
const LARGEST_SIZE = 100;

function names(stem: string, length: number): string[] {
  return Array.from({ length }, (_, at) => `${stem}${at + 1}`);
}

/** Throws an `InputError` if the theory has numbers. */
export function overArrays(theory: IndexedTheory, goals: readonly number[]): Encoded {
  return new ArrayAxioms(theory).encoded(goals);
}

class ArrayAxioms {
  private readonly writer: Writer = new Writer();
  private readonly reachable: Predicate = this.writer.predicate("reachable", 1);
  private readonly terms: ArrayTerms;
  private readonly parts: readonly Part[];

  constructor(private readonly theory: IndexedTheory) {
    this.terms = new ArrayTerms(theory, this.writer);
    const { sizes, fields, queues } = this.terms;
    this.parts = [
      ...sizes.map((of) => ({ of, dimensions: [] })),
      ...fields.flatMap((of, field) => (of ? [{ ...theory.fields[field], of, field }] : [])),
      ...queues.map((of, queue) => ({ ...theory.queues[queue], of, queue })),
    ];
  }

  encoded(goals: readonly number[]): Encoded {
    const { theory, writer, terms, reachable } = this;
    this.start();
    for (const rule of theory.rules) this.step(stepOf(rule, terms));
    for (const [queue, { lossy }] of theory.queues.entries()) {
      if (lossy) this.step(lossFrom(queue, theory, terms));
    }
    for (const { name, bad } of goals.map((goal) => theory.goals[goal])) {
      writer.assume(name, ["s"], (state) => {
        const isBad = terms.holds(bad, { state, variables: new Map() });
        return implies(all([reachable(state), isBad]), writer.bad);
      });
    }

    const legend = [
      "A state is a term: 'start' of the sizes and the first values, or a step from a state.",
      "Each variable is a function of a state and its indices, which are numerals from zero.",
      ...this.parts.flatMap(({ of, field }) => {
        const range = field === undefined ? undefined : theory.fields[field].range;
        if (range?.kind !== "finite") return [];
        return `The values of ${writer.nameOf(of)}, from value0: ${range.names.join(", ")}.`;
      }),
    ];
    return { problem: writer.problem(theory.name), legend };
  }

  /** `start` has an argument for each size, and a table for each field. */
  private start(): void {
    const { theory, writer, terms, parts } = this;
    const get = tables(writer);
    const given = names("t", parts.length - theory.queues.length);
    const start = writer.operation("start", given.length);

    for (const [part, { of, dimensions, queue }] of parts.entries()) {
      writer.assume("start", [...given, ...names("i", dimensions.length)], (...variables) => {
        const at = variables.slice(given.length);
        const first =
          queue !== undefined
            ? terms.lists().of([])
            : at.reduce((table: Plain, index) => get(table, index), variables[part]);
        return same(of(start(...variables.slice(0, given.length)), ...at), first);
      });
    }

    writer.assume("initial", given, (...variables) => {
      const state = start(...variables);
      const conditions = [
        ...theory.sorts.map((sort, at) => this.isSize(variables[at], sort)),
        ...parts.map((part) => this.isTyped(part, state)),
        terms.holds(theory.initial, { state, variables: new Map() }),
      ];
      return implies(all(conditions), this.reachable(state));
    });
  }

  private isSize(size: Plain, { least, most }: Sort): Claim {
    const { zero, next, less, isNumeral } = this.terms.numerals;
    const numeral = (value: number): Plain => {
      if (value > LARGEST_SIZE) throw unencoded(`a bound above ${LARGEST_SIZE} on a size`);
      return value === 0 ? zero : next(numeral(value - 1));
    };
    const isSmall = most < Infinity ? not(less(numeral(most), size)) : TRUE;
    return all([isNumeral(size), less(numeral(least - 1), size), isSmall]);
  }

  private isTyped({ of, dimensions, field }: Part, state: Plain): Claim {
    if (field === undefined) return TRUE;
    const { terms } = this;
    const at = dimensions.map(() => this.writer.variable("i"));
    const inside = at.map((index, place) => terms.isElement(index, dimensions[place], state));
    const isInRange = terms.isIn(of(state, ...at), this.theory.fields[field].range, state);
    return quantified("all", at, implies(all(inside), isInRange));
  }

  private step({ label, parameters, isEnabled, effect }: Step): void {
    const { writer, reachable } = this;
    const given = ["s", ...names("p", parameters)];
    const after = writer.operation(label, given.length);
    const scopeOf = ([state, ...inputs]: readonly Plain[]): Scope => ({
      state,
      variables: new Map(inputs.entries()),
    });

    writer.assume(label, given, (...variables) => {
      const premises = all([reachable(variables[0]), isEnabled(scopeOf(variables))]);
      return implies(premises, reachable(after(...variables)));
    });
    for (const part of this.parts) {
      const variableNames = [...given, ...names("i", part.dimensions.length)];
      writer.assume(`${label}_${writer.nameOf(part.of)}`, variableNames, (...variables) => {
        const at = variables.slice(given.length);
        const own = variables.slice(0, given.length);
        return effect(part, at, part.of(after(...own), ...at), scopeOf(own));
      });
    }
  }
}
