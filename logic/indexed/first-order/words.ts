/**
 * An indexed theory as Horn clauses over words, after Lisitsa's "Finite model finding for
 * parameterized verification". A letter is a function that puts it in front of a word, and each
 * state of the theory's automata is a predicate. The functions of a finite model are then an
 * automaton, and its 'reachable' is a regular invariant.
 */
import { OutOfRoom } from "../../../text/limits.js";
import type { Term } from "../../first-order/clauses.js";
import { TRUE } from "../../first-order/formula.js";
import { someNode } from "../build.js";
import type { IndexedTheory, Sort } from "../theory.js";
import { type Role, WordAutomata } from "../words/automata.js";
import { fits, layoutOf, nameOf, type Track, valuesOf } from "../words/layout.js";
import { type Table, type WordTables, wordTables } from "./word-tables.js";
import { all, type Encoded, implies, type Operation, type Predicate, Writer } from "./writer.js";

const MOST_LENGTH_CLAUSES = 20_000;

function fitsExactly(theory: IndexedTheory, goals: readonly number[]): boolean {
  const { sorts, queues, fields, rules, initial } = theory;
  const nodes = [
    initial,
    ...goals.map((goal) => theory.goals[goal].bad),
    ...rules.flatMap(({ guard, writes }) => [
      guard,
      ...writes.flatMap(({ condition, at, value }) => [condition, value, ...at]),
    ]),
  ];
  return (
    sorts.length === 1 &&
    queues.length === 0 &&
    fields.every((field) => field.position !== undefined || fits(field, 0)) &&
    !nodes.some((node) => someNode(node, ({ kind }) => kind === "compare"))
  );
}

/** Undefined if words would lose something of the theory, or take too many clauses. */
export function overWords(theory: IndexedTheory, goals: readonly number[]): Encoded | undefined {
  if (!fitsExactly(theory, goals)) return undefined;
  try {
    const fields = [...theory.fields.keys()].filter((field) => !theory.fields[field].position);
    const automata = new WordAutomata(theory, layoutOf(theory, 0, fields));
    return new WordClauses(automata, wordTables(automata, goals)).encoded(goals);
  } catch (error) {
    if (error instanceof OutOfRoom) return undefined;
    throw error;
  }
}

class WordClauses {
  private readonly writer: Writer = new Writer();
  private readonly end: Term = this.writer.operation("end", 0)();
  /** By code. */
  private readonly reachable: Record<number, Predicate> = {};
  private readonly letters: Record<number, Operation> = {};

  constructor(
    private readonly automata: WordAutomata,
    private readonly tables: WordTables,
  ) {
    const { globals, locals } = automata.layout;
    for (const code of tables.headers) {
      const name = ["reachable", ...this.partsOf(globals, code)].join("_");
      this.reachable[code] = this.writer.predicate(name, 1);
    }
    for (const code of tables.letters) {
      const name = this.partsOf(locals, code).join("_") || "letter";
      this.letters[code] = this.writer.operation(name, 1);
    }
  }

  private partsOf(tracks: readonly Track[], code: number): string[] {
    return valuesOf(tracks, code).map((value, at) => {
      const field = this.automata.theory.fields[tracks[at].field];
      const entry = String(tracks[at].entries[value]);
      if (field.control) return entry;
      const name = nameOf(field).replaceAll("[]", "");
      if (entry === "false") return `not_${name}`;
      return entry === "true" ? name : `${name}_${entry}`;
    });
  }

  encoded(goals: readonly number[]): Encoded {
    const { writer, tables, reachable } = this;
    const { theory, layout } = this.automata;

    const hasSize = this.sizes(theory.sorts[0]);
    const starts = this.predicates("initial", tables.initial);
    for (const { written, to } of tables.initial.starts[0]) {
      writer.assume("initial", ["x"], (x) =>
        implies(all([starts[to](x), hasSize(x)]), reachable[written](x)),
      );
    }

    const steps = this.predicates("rule", tables.rule);
    for (const [rule, arcs] of tables.rule.starts.entries()) {
      for (const { read, written, to } of arcs) {
        writer.assume(theory.rules[rule].label, ["x", "y"], (x, y) =>
          implies(all([reachable[read](x), steps[to](x, y)]), reachable[written](y)),
        );
      }
    }

    const violations = this.predicates("goal", tables.goal);
    for (const [at, arcs] of tables.goal.starts.entries()) {
      for (const { read, to } of arcs) {
        writer.assume(theory.goals[goals[at]].name, ["x"], (x) =>
          implies(all([reachable[read](x), violations[to](x)]), writer.bad),
        );
      }
    }

    const named = (what: string, tracks: readonly Track[]): string[] => {
      const names = tracks.map(({ field }) => nameOf(theory.fields[field])).join(", ");
      return names ? [`The name of each ${what} gives the values of: ${names}.`] : [];
    };
    const legend = [
      `A state is a word with a letter for each ${theory.sorts[0].name}, as in a(b(end)).`,
      ...named("letter", layout.locals),
      ...named("'reachable' predicate", layout.globals),
    ];
    return { problem: writer.problem(theory.name), legend };
  }

  /** By state, the words or the pairs of words that the automaton accepts from there. */
  private predicates(role: Role, { states }: Table): Predicate[] {
    const { writer, letters } = this;
    const stem = { initial: "start", rule: "step", goal: "wrong" }[role];
    const names = role === "rule" ? ["x", "y"] : ["x"];
    const predicates = states.map((_, state) => writer.predicate(`${stem}${state}`, names.length));

    for (const [state, { accepts, arcs }] of states.entries()) {
      const label = `${stem}${state}`;
      if (accepts) writer.assume(label, [], () => predicates[state](...names.map(() => this.end)));
      for (const { read, written, to } of arcs) {
        const codes = { initial: [written], rule: [read, written], goal: [read] }[role];
        writer.assume(label, names, (...rests) => {
          const words = rests.map((rest, at) => letters[codes[at]](rest));
          return implies(predicates[to](...rests), predicates[state](...words));
        });
      }
    }
    return predicates;
  }

  /** Holds of the words whose length is one of the sort's sizes. */
  private sizes({ least, most }: Sort): Predicate {
    const { writer } = this;
    const letters = Object.values(this.letters);
    const longest = most < Infinity ? most : least;
    if (longest * letters.length > MOST_LENGTH_CLAUSES) {
      throw new OutOfRoom("its words are too long");
    }

    const hasSize = writer.predicate("has_size", 1);
    const stem = most < Infinity ? "length" : "at_least";
    let shorter: Predicate = most < Infinity ? writer.predicate("length0", 1) : () => TRUE;
    writer.assume("size", [], () => shorter(this.end));
    for (let length = 1; length <= longest; length++) {
      const longer = writer.predicate(`${stem}${length}`, 1);
      for (const letter of letters) {
        writer.assume("size", ["x"], (x) => implies(shorter(x), longer(letter(x))));
      }
      if (length >= least) writer.assume("size", ["x"], (x) => implies(longer(x), hasSize(x)));
      shorter = longer;
    }
    return hasSize;
  }
}
