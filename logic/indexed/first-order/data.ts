/** The numerals, values, tables and lists that the encoding with arrays is built from. */
import type { Term } from "../../first-order/clauses.js";
import type { IndexedTheory } from "../theory.js";
import {
  all,
  any,
  iff,
  implies,
  not,
  type Operation,
  type Predicate,
  same,
  type Writer,
} from "./writer.js";

/** An element is a numeral below its sort's size. */
export interface Numerals {
  readonly zero: Term;
  readonly next: Operation;
  readonly previous: Operation;
  readonly less: Predicate;
  readonly isNumeral: Predicate;
}

export function numerals(writer: Writer): Numerals {
  const zero = writer.operation("zero", 0)();
  const next = writer.operation("s", 1);
  const previous = writer.operation("p", 1);
  const less = writer.predicate("less", 2);
  const isNumeral = writer.predicate("numeral", 1);

  writer.assume("numerals", [], () => isNumeral(zero));
  writer.assume("numerals", ["x"], (x) => implies(isNumeral(x), isNumeral(next(x))));
  writer.assume("numerals", ["x"], (x) => not(same(next(x), zero)));
  writer.assume("numerals", ["x"], (x) => same(previous(next(x)), x));
  writer.assume("order", ["x"], (x) => not(less(x, zero)));
  writer.assume("order", ["x", "y"], (x, y) =>
    iff(less(x, next(y)), any([same(x, y), less(x, y)])),
  );
  return { zero, next, previous, less, isNumeral };
}

/** The constant for each finite value and each outside value. */
export function constants(
  writer: Writer,
  theory: IndexedTheory,
  { zero, next }: Numerals,
): Map<number, Term> {
  const ranges = [
    ...theory.fields.map(({ range }) => range),
    ...theory.queues.flatMap(({ letter }) => letter),
    ...theory.rules.flatMap(({ parameters }) => parameters),
  ];
  const finite = ranges.reduce(
    (most, range) => (range.kind === "finite" ? Math.max(most, range.names.length) : most),
    2,
  );
  const outside = Math.max(0, ...theory.sorts.map((sort) => sort.outside.length));

  const terms = new Map<number, Term>();
  for (let value = -outside; value < finite; value++) {
    const term = writer.operation(value < 0 ? `outside${-value}` : `value${value}`, 0)();
    for (const [other, earlier] of terms) {
      if (other < 0 === value < 0) writer.assume("values", [], () => not(same(earlier, term)));
    }
    if (value < 0) {
      writer.assume("values", ["x"], (x) => all([not(same(zero, term)), not(same(next(x), term))]));
    }
    terms.set(value, term);
  }
  return terms;
}

/** Gives `get`, which reads a table. Every array of an initial state is some table. */
export function tables(writer: Writer): Operation {
  const get = writer.operation("get", 2);
  const put = writer.operation("put", 3);
  const everywhere = writer.operation("everywhere", 1);
  writer.assume("tables", ["v", "i"], (v, i) => same(get(everywhere(v), i), v));
  writer.assume("tables", ["t", "i", "v"], (t, i, v) => same(get(put(t, i, v), i), v));
  writer.assume("tables", ["t", "i", "v", "j"], (t, i, v, j) =>
    any([same(i, j), same(get(put(t, i, v), j), get(t, j))]),
  );
  return get;
}

/** A queue is a list of letters, and a letter is a list of values. */
export interface Lists {
  readonly of: (items: readonly Term[]) => Term;
  readonly cons: Operation;
  readonly tail: Operation;
  readonly append: Operation;
  /** The first list has the second as a subword. */
  readonly contains: Predicate;
}

export function lists(writer: Writer): Lists {
  const nil = writer.operation("nil", 0)();
  const cons = writer.operation("cons", 2);
  const head = writer.operation("head", 1);
  const tail = writer.operation("tail", 1);
  const append = writer.operation("append", 2);
  const contains = writer.predicate("contains", 2);

  writer.assume("lists", ["a", "x"], (a, x) =>
    all([not(same(cons(a, x), nil)), same(head(cons(a, x)), a), same(tail(cons(a, x)), x)]),
  );
  writer.assume("append", ["a"], (a) => same(append(nil, a), cons(a, nil)));
  writer.assume("append", ["a", "x", "b"], (a, x, b) =>
    same(append(cons(a, x), b), cons(a, append(x, b))),
  );
  writer.assume("subwords", ["x"], (x) => contains(x, nil));
  writer.assume("subwords", ["b", "y"], (b, y) => not(contains(nil, cons(b, y))));
  writer.assume("subwords", ["a", "x", "b", "y"], (a, x, b, y) => {
    const ways = any([all([same(a, b), contains(x, y)]), contains(x, cons(b, y))]);
    return iff(contains(cons(a, x), cons(b, y)), ways);
  });

  const of = (items: readonly Term[]): Term =>
    items.reduceRight((rest: Term, item) => cons(item, rest), nil);
  return { of, cons, tail, append, contains };
}
