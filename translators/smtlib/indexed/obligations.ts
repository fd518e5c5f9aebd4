/**
 * What must hold for a quantified invariant to show a theory safe at all its sizes, as queries to
 * which an SMT solver should each answer `unsat`. They share no code with the checker.
 */
import type { Cell, Cube, Inequality } from "../../../logic/indexed/cubes.js";
import type { IndexedRule, IndexedTheory, Range } from "../../../logic/indexed/theory.js";
import { query } from "../obligations.js";
import { all, any, applied, call, equal, not } from "../text.js";
import { Formulas, INTEGERS } from "./formulas.js";
import { Application, type State } from "./rule.js";
import { assertions, distinct, elementsOf, Signature, type Typed } from "./signature.js";

export function cubeObligations(
  theory: IndexedTheory,
  goals: readonly number[],
  cubes: readonly Cube[],
): string[] {
  return new Obligations(theory, cubes).lines(goals);
}

class Obligations {
  private readonly signature: Signature;
  private readonly formulas: Formulas;
  private readonly now: State;

  constructor(
    private readonly theory: IndexedTheory,
    private readonly cubes: readonly Cube[],
  ) {
    const signature = new Signature(theory);
    this.signature = signature;
    this.formulas = new Formulas(signature);
    this.now = {
      value: (field, at) => applied(signature.fields[field], at),
      has: (queue, at, word) => signature.has(queue, at, word),
    };
  }

  lines(goals: readonly number[]): string[] {
    const { theory, signature, formulas, cubes, now } = this;
    const start: State = { ...now, has: (_queue, _at, word) => String(word.length === 0) };
    const initial = [formulas.formula(theory.initial, new Map()), this.inSomeCube(start)];
    const invariant = cubes.map((cube) =>
      signature.forall(variablesFor(cube.elements), not(this.holds(cube, now))),
    );
    const steps = theory.rules.map((rule) => this.step(rule));
    const properties = goals.map((goal) => {
      const { name, bad } = theory.goals[goal];
      return query(name, [formulas.formula(bad, new Map())]);
    });

    // The elements of a cube that is entered are these constants.
    const most = theory.sorts.map((_, sort) =>
      cubes.reduce((count, { elements }) => Math.max(count, elements[sort]), 0),
    );
    const witnesses = variablesFor(most);
    return [
      ...signature.declarations(),
      ...formulas.counts,
      ...this.constants(witnesses),
      query("initial", initial),
      ...assertions(invariant),
      ...steps,
      ...properties,
    ];
  }

  private step(rule: IndexedRule): string {
    const step = new Application(this.formulas, rule);
    const declarations = [...this.constants(step.parameters), ...step.definitions()];
    return query(rule.label, [step.enabled(), this.inSomeCube(step, this.now)], declarations);
  }

  private constants(constants: readonly Typed[]): string[] {
    const { signature } = this;
    return constants.flatMap(({ name, range }) => [
      `(declare-const ${name} ${signature.typeOf(range)})`,
      ...assertions([signature.isIn(name, range)]),
    ]);
  }

  /** A cube that reads the same in an earlier state, where it did not hold, is left out. */
  private inSomeCube(state: State, earlier?: State): string {
    const cases = this.cubes.map((cube) => {
      const text = this.holds(cube, state);
      return earlier && text === this.holds(cube, earlier) ? "false" : text;
    });
    return any(cases);
  }

  private holds(cube: Cube, state: State): string {
    const { theory, signature } = this;
    const valueOf = (value: number, range: Range): string =>
      range.kind === "index" && value >= 0
        ? elementName(range.sort, value)
        : signature.constant(value, range);

    const memberships = cube.memberships.map((membership) => {
      const { range } = theory.fields[membership.field];
      const found = this.read(membership, state);
      const isListed = any(membership.values.map((value) => equal(found, valueOf(value, range))));
      return membership.negated ? not(isListed) : isListed;
    });
    const subwords = cube.subwords.map(({ queue, at, letters }) => {
      const { dimensions, letter: ranges } = theory.queues[queue];
      const word = letters.map((letter) => letter.map((value, i) => valueOf(value, ranges[i])));
      return state.has(queue, placeOf(dimensions, at), word);
    });
    return all([
      ...cube.elements.map((length, sort) =>
        distinct(Array.from({ length }, (_, element) => elementName(sort, element))),
      ),
      ...memberships,
      ...cube.inequalities.map((inequality) => this.meets(inequality, state)),
      ...subwords,
    ]);
  }

  private meets({ terms, constant, strict }: Inequality, state: State): string {
    const ranges = terms.map(({ field }) => this.theory.fields[field].range);
    const range = ranges.find(({ kind }) => kind === "real") ?? INTEGERS;
    const parts = terms.map((term, at): [number, string] => {
      const value = this.read(term, state);
      return [term.weight, ranges[at].kind === range.kind ? value : call("to_real", value)];
    });
    const sum = this.formulas.sum(parts, constant, range);
    return call(strict ? "<" : "<=", sum, this.signature.constant(0, range));
  }

  private read({ field, at }: Cell, state: State): string {
    return state.value(field, placeOf(this.theory.fields[field].dimensions, at));
  }
}

function elementName(sort: number, element: number): string {
  return `e${sort}.${element}`;
}

function placeOf(dimensions: readonly number[], at: readonly number[]): string[] {
  return at.map((element, index) => elementName(dimensions[index], element));
}

function variablesFor(counts: readonly number[]): Typed[] {
  return counts.flatMap((length, sort) =>
    Array.from({ length }, (_, at) => ({ name: elementName(sort, at), range: elementsOf(sort) })),
  );
}
