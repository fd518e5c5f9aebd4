/**
 * The symbols of an indexed theory in SMT-LIB, and what holds of them in every state.
 *
 * An index sort is an uninterpreted sort that has its outside values as constants. Where its order
 * or its size matters, each element has a rank below the size, which gives the positions their
 * meaning. A field is a function, and a finite value is an `Int`. All that is known of a queue is
 * which words it has as subwords, with one predicate for each length.
 */
import { Identifiers } from "../../../logic/first-order/identifiers.js";
import { MOST_ASSUMED_ELEMENTS } from "../../../logic/indexed/positions.js";
import {
  type Field,
  type IndexedTheory,
  orderedSort,
  type Range,
} from "../../../logic/indexed/theory.js";
import { all, any, applied, call, equal, integer, ite, not } from "../text.js";

/** A variable or a constant. */
export interface Typed {
  readonly name: string;
  readonly range: Range;
}

export function elementsOf(sort: number): Range {
  return { kind: "index", sort, outside: [] };
}

function implies(condition: string, consequence: string): string {
  return condition === "true" ? consequence : call("=>", condition, consequence);
}

export function distinct(terms: readonly string[]): string {
  return terms.length > 1 ? applied("distinct", terms) : "true";
}

export function namesOf(variables: readonly Typed[]): string[] {
  return variables.map(({ name }) => name);
}

export class Signature {
  readonly fields: readonly string[];
  private readonly sorts: readonly string[];
  private readonly queues: readonly string[];
  /** By sort, from -1 down. */
  private readonly outside: readonly (readonly string[])[];
  /** By queue, the length of the longest word that has been asked about. */
  private readonly longest: number[];

  constructor(readonly theory: IndexedTheory) {
    // No name of the user's has a dot, so those with a suffix are free for us.
    const identifiers = new Identifiers("lower");
    const named = (pieces: readonly string[]): string => `$${identifiers.fresh(pieces.join(" "))}`;
    this.fields = theory.fields.map(({ name }) => named(name));
    this.queues = theory.queues.map(({ name }) => named(name));
    this.sorts = theory.sorts.map(({ name }) => named([name]));
    this.outside = theory.sorts.map(({ outside }) => outside.map((name) => named([name])));
    this.longest = theory.queues.map(() => 0);
  }

  typeOf(range: Range): string {
    if (range.kind === "index") return this.sorts[range.sort];
    return range.kind === "real" ? "Real" : "Int";
  }

  /** A finite value, a number or an outside value. */
  constant(value: number, range: Range): string {
    if (range.kind === "index") return this.outside[range.sort][-1 - value];
    return range.kind === "real" ? call("to_real", integer(value)) : integer(value);
  }

  isIn(term: string, range: Range): string {
    if (range.kind === "index") {
      const others = this.outside[range.sort].filter((_, at) => !range.outside.includes(-1 - at));
      return all(others.map((other) => not(equal(term, other))));
    }
    const { low, high } =
      range.kind === "finite" ? { low: 0, high: range.names.length - 1 } : range;
    return all([
      low > -Infinity ? call("<=", this.constant(low, range), term) : "true",
      high < Infinity ? call("<=", term, this.constant(high, range)) : "true",
    ]);
  }

  areInRange(variables: readonly Typed[]): string {
    return all(variables.map(({ name, range }) => this.isIn(name, range)));
  }

  binders(variables: readonly Typed[]): string {
    return `(${variables.map(({ name, range }) => `(${name} ${this.typeOf(range)})`).join(" ")})`;
  }

  forall(variables: readonly Typed[], body: string): string {
    if (variables.length === 0 || body === "true") return body;
    return call("forall", this.binders(variables), implies(this.areInRange(variables), body));
  }

  exists(variables: readonly Typed[], body: string): string {
    return call("exists", this.binders(variables), all([this.areInRange(variables), body]));
  }

  declaration(name: string, parameters: readonly Range[], type: string): string {
    const types = parameters.map((range) => this.typeOf(range));
    return `(declare-fun ${name} (${types.join(" ")}) ${type})`;
  }

  /** Variables for the indices of a field or a queue. */
  indices({ dimensions }: { dimensions: readonly number[] }): Typed[] {
    return dimensions.map((sort, at) => ({ name: `i${at}`, range: elementsOf(sort) }));
  }

  /** That the queue has these letters in this order. */
  has(queue: number, at: readonly string[], word: readonly (readonly string[])[]): string {
    if (word.length === 0) return "true";
    this.longest[queue] = Math.max(this.longest[queue], word.length);
    return applied(`${this.queues[queue]}.has${word.length}`, [...at, ...word.flat()]);
  }

  /** It is to be called last, when it is known which words are asked about. */
  declarations(): string[] {
    const { sorts, fields, queues } = this.theory;
    return [
      ...sorts.flatMap((_, sort) => [...this.sortLines(sort), ...this.rankLines(sort)]),
      ...fields.flatMap((_, field) => this.fieldLines(field)),
      ...queues.flatMap((_, queue) => this.queueLines(queue)),
    ];
  }

  private sortLines(sort: number): string[] {
    const name = this.sorts[sort];
    const length = Math.min(this.theory.sorts[sort].least, MOST_ASSUMED_ELEMENTS);
    const elements = Array.from({ length }, (_, at) => `${name}.some${at}`);
    const constants = [...this.outside[sort], ...elements];
    return [
      `(declare-sort ${name} 0)`,
      ...constants.map((constant) => `(declare-const ${constant} ${name})`),
      ...assertions([distinct(constants)]),
    ];
  }

  private rankLines(sort: number): string[] {
    const { least, most } = this.theory.sorts[sort];
    const isOrdered = this.theory.fields.some(
      (field) => field.position && orderedSort(field) === sort,
    );
    if (!isOrdered && most === Infinity) return [];

    const name = this.sorts[sort];
    const [size, rank] = [`${name}.size`, call(`${name}.rank`, "i")];
    const isRanked = all([
      call("<=", "0", rank),
      call("<", rank, size),
      equal(call(`${name}.ranked`, rank), "i"),
    ]);
    return [
      `(declare-const ${size} Int)`,
      `(declare-fun ${name}.rank (${name}) Int)`,
      `(declare-fun ${name}.ranked (Int) ${name})`,
      ...assertions([
        this.isIn(size, { kind: "integer", low: least, high: most }),
        this.forall([{ name: "i", range: elementsOf(sort) }], isRanked),
      ]),
    ];
  }

  private fieldLines(at: number): string[] {
    const field = this.theory.fields[at];
    const indices = this.indices(field);
    const value = applied(this.fields[at], namesOf(indices));
    const ranges = indices.map(({ range }) => range);
    const meaning = all([this.isIn(value, field.range), this.positionOf(field, value)]);
    return [
      this.declaration(this.fields[at], ranges, this.typeOf(field.range)),
      ...assertions([this.forall(indices, meaning)]),
    ];
  }

  private positionOf(field: Field, value: string): string {
    if (!field.position) return "true";
    const name = this.sorts[orderedSort(field)];
    const rank = (element: string): string => call(`${name}.rank`, element);
    const top = call("-", `${name}.size`, "1");
    const follows = (from: string, to: string): string =>
      equal(rank(to), ite(equal(rank(from), top), "0", call("+", rank(from), "1")));
    switch (field.position) {
      case "before":
        return equal(value, ite(call("<", rank("i0"), rank("i1")), "1", "0"));
      case "next":
        return follows("i0", value);
      case "previous":
        return follows(value, "i0");
      case "first":
        return equal(rank(value), "0");
      case "last":
        return equal(rank(value), top);
    }
  }

  /** With a word, a queue has each word that lacks one of its letters. */
  private queueLines(queue: number): string[] {
    const { letter: ranges } = this.theory.queues[queue];
    const indices = this.indices(this.theory.queues[queue]);
    const at = namesOf(indices);
    const letters: Typed[][] = [];
    const lines: string[] = [];
    for (let length = 1; length <= this.longest[queue]; length++) {
      letters.push(ranges.map((range, part) => ({ name: `l${length}.${part}`, range })));
      const variables = [...indices, ...letters.flat()];
      const word = letters.map(namesOf);
      const shorter = word.map((_, lacking) => this.has(queue, at, word.toSpliced(lacking, 1)));
      const parameters = variables.map(({ range }) => range);
      lines.push(this.declaration(`${this.queues[queue]}.has${length}`, parameters, "Bool"));

      const has = this.has(queue, at, word);
      const body = any([not(has), all([this.areInRange(letters.flat()), ...shorter])]);
      if (body === "true") continue;
      const triggered = call("!", body, ":pattern", `(${has})`);
      const axiom =
        variables.length > 0 ? call("forall", this.binders(variables), triggered) : body;
      lines.push(...assertions([axiom]));
    }
    return lines;
  }
}

export function assertions(formulas: readonly string[]): string[] {
  return formulas.filter((formula) => formula !== "true").map((formula) => `(assert ${formula})`);
}
