/**
 * Terms and formulas as JavaScript. Only numbers go into the code, and never a name from a file.
 *
 * In the code `s` is the state, `v3` is variable 3, `n0` the size of sort 0, and `f7` and `q2` the
 * first slots of field 7 and queue 2. So one text serves every size.
 */
import type { Formula, Term, TermOf, Variable } from "../../../logic/indexed/formula.js";
import { MOST_OUTSIDE_VALUES } from "../../../logic/indexed/theory.js";
import type { IndexedTheory, Write } from "../../../logic/indexed/theory.js";
import { isNumber, isWide, scalarsOf } from "./layout.js";
import { visit } from "./parts.js";
import { shiftOf } from "./words.js";

const RELATIONS = { "<=": "<=", "<": "<", "==": "===" } as const;

export function loopOver({ id, sort }: Variable): string {
  return `for (let v${id} = 0; v${id} < n${sort}; v${id}++)`;
}

function weighted(constant: number, weights: readonly number[], values: readonly string[]): string {
  const parts = weights.map((weight, at) => {
    const factor = Math.abs(weight) === 1 ? "" : `${Math.abs(weight)} * `;
    return ` ${weight < 0 ? "-" : "+"} ${factor}${values[at]}`;
  });
  return `(${constant}${parts.join("")})`;
}

export class Source {
  /** A function for each long sum, and for each quantifier, since an expression cannot loop. */
  private readonly helpers: string[] = [];
  private readonly scalars: Map<number, number>;
  private readonly isWide: boolean;

  /** A field that is `watched` is read through the function `read`. */
  constructor(
    readonly theory: IndexedTheory,
    private readonly watched: ReadonlySet<number>,
  ) {
    this.scalars = new Map(scalarsOf(theory).map((field, slot) => [field, slot]));
    this.isWide = isWide(theory);
  }

  /** The body of a function of `layout`, `words` and `read`, which ends with these lines. */
  program(lines: readonly string[]): string {
    const { sorts, fields, queues } = this.theory;
    return [
      '"use strict";',
      ...sorts.map((_, sort) => `var n${sort} = layout.sizes[${sort}];`),
      ...fields.map((_, field) => `var f${field} = layout.fieldStarts[${field}];`),
      ...queues.map((_, queue) => `var q${queue} = layout.queueStarts[${queue}];`),
      ...this.helpers,
      ...lines,
    ].join("\n");
  }

  formula(formula: Formula): string {
    switch (formula.kind) {
      case "and":
      case "or": {
        if (formula.operands.length === 0) return String(formula.kind === "and");
        const operands = formula.operands.map((operand) => this.formula(operand));
        return `(${operands.join(formula.kind === "and" ? " && " : " || ")})`;
      }
      case "not":
        return `!${this.formula(formula.operand)}`;
      case "equal":
        return `(${this.term(formula.left)} === ${this.term(formula.right)})`;
      case "compare":
        return `(${this.term(formula.term)} ${RELATIONS[formula.relation]} 0)`;
      case "forall":
      case "exists": {
        const stops = formula.kind === "exists";
        const test = `${stops ? "" : "!"}${this.formula(formula.body)}`;
        const loop = `${loopOver(formula.variable)} if (${test}) return ${stops};`;
        return this.helper(formula, `${loop} return ${!stops};`);
      }
      case "holds": {
        const codes = formula.letters.map((letter) => this.letter(formula.queue, letter));
        return `words.holds(s[${this.queueSlot(formula.queue, formula.at)}], [${codes.join()}])`;
      }
    }
  }

  term(term: Term): string {
    switch (term.kind) {
      case "value":
        return `(${term.value})`;
      case "variable":
        return `v${term.id}`;
      case "read":
        return this.read(term);
      case "if":
        return `(${this.formula(term.condition)} ? ${this.term(term.yes)} : ${this.term(term.no)})`;
      case "sum":
        return this.sum(term);
      case "count": {
        const loop = `${loopOver(term.variable)} if (${this.formula(term.body)}) count++;`;
        return this.helper(term, `let count = 0; ${loop} return count;`);
      }
    }
  }

  /**
   * One operation rounds only a result past the safe integers, which keeps its sign and is never
   * stored. Several may pass them on the way to a small result, and are then done in big integers.
   */
  private sum({ constant, parts }: TermOf<"sum">): string {
    const weights = parts.map(([weight]) => weight);
    const values = parts.map(([, part]) => this.term(part));
    const products = weights.filter((weight) => Math.abs(weight) !== 1).length;
    const additions = parts.length - (constant === 0 ? 1 : 0);
    if (products + additions <= 1) return weighted(constant, weights, values);

    const names = values.map((_, at) => `x${at}`);
    const sizes = names.map((name) => `Math.abs(${name})`);
    const most = weighted(Math.abs(constant), weights.map(Math.abs), sizes);
    const big = names.map((name, at) => ` + BigInt(${weights[at]}) * BigInt(${name})`);
    const exact = `Number(BigInt(${constant})${big.join("")})`;
    const plain = weighted(constant, weights, names);
    const name = `h${this.helpers.length}`;
    const body = `return ${most} > ${Number.MAX_SAFE_INTEGER} ? ${exact} : ${plain};`;
    this.helpers.push(`function ${name}(${names.join()}) { ${body} }`);
    return `${name}(${values.join()})`;
  }

  /** The new value. Where that is just the old one, it does not count as read. */
  written(write: Write, value: Term): string {
    const { field, at } = write;
    if (!this.watched.has(field)) return this.term(value);
    if (value.kind === "if") {
      const [yes, no] = [value.yes, value.no].map((term) => this.written(write, term));
      return `(${this.formula(value.condition)} ? ${yes} : ${no})`;
    }
    const slot = this.slot(field, at);
    const isOld = value.kind === "read" && value.field === field;
    return isOld && this.slot(field, value.at) === slot ? `s[${slot}]` : this.term(value);
  }

  private helper(whole: Term | Formula, body: string): string {
    const free = new Set<number>();
    const bound = new Set<number>();
    visit(whole, (part) => {
      if (part.kind === "variable") free.add(part.id);
      else if ("variable" in part) bound.add(part.variable.id);
    });
    const passed = [...free].filter((id) => !bound.has(id)).map((id) => `v${id}`);
    const call = `h${this.helpers.length}(${["s", ...passed].join()})`;
    this.helpers.push(`function ${call} { ${body} }`);
    return call;
  }

  private read({ field, at }: TermOf<"read">): string {
    const { position, range } = this.theory.fields[field];
    const size = range.kind === "index" ? `n${range.sort}` : "";
    switch (position) {
      case "before":
        return `(${this.term(at[0])} < ${this.term(at[1])} ? 1 : 0)`;
      case "next":
        return `((${this.term(at[0])} + 1) % ${size})`;
      case "previous":
        return `((${this.term(at[0])} + ${size} - 1) % ${size})`;
      case "first":
        return "0";
      case "last":
        return `(${size} - 1)`;
      case undefined: {
        const slot = this.slot(field, at);
        const value = this.watched.has(field) ? `read(s, ${slot})` : `s[${slot}]`;
        return this.isWide && !isNumber(range) ? `(${value} | 0)` : value;
      }
    }
  }

  slot(field: number, at: readonly Term[]): string {
    const start = this.scalars.get(field) ?? `f${field}`;
    return this.place(`${start}`, this.theory.fields[field].dimensions, at);
  }

  queueSlot(queue: number, at: readonly Term[]): string {
    return this.place(`q${queue}`, this.theory.queues[queue].dimensions, at);
  }

  private place(start: string, dimensions: readonly number[], at: readonly Term[]): string {
    if (at.length === 0) return start;
    const place = at
      .map((term) => this.term(term))
      .reduce((outer, inner, index) => `(${outer} * n${dimensions[index]} + ${inner})`);
    return `${start} + ${place}`;
  }

  /** Its code, as `Words` has it. */
  letter(queue: number, parts: readonly Term[]): string {
    const { queues } = this.theory;
    const digits = queues[queue].letter.reduceRight((higher, range, part) => {
      const values = range.kind === "finite" ? range.names.length : 1;
      const radix = range.kind === "index" ? `(n${range.sort} + ${MOST_OUTSIDE_VALUES})` : values;
      return `(${higher} * ${radix} + ${this.term(parts[part])} + ${shiftOf(range)})`;
    }, "0");
    return `${queue} + ${queues.length} * ${digits}`;
  }
}
