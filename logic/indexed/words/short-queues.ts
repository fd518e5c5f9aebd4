/**
 * Queues as finite fields, so that words can hold them. Such a field has a queue's content for as
 * long as that stays short, and from then on a value that stands for any content. Every run of the
 * theory is then a run of the new one, in which losing a letter is a step of its own.
 */
import { tuplesOver } from "../../first-order/model.js";
import * as build from "../build.js";
import { ALWAYS, type Formula, type FormulaOf, NEVER, type Term } from "../formula.js";
import {
  type Append,
  type IndexedQueue,
  type IndexedRule,
  type IndexedTheory,
  MOST_FINITE_VALUES,
  type Range,
  type Take,
  type Write,
} from "../theory.js";

/** From the oldest letter. A letter has a value for each of its parts. */
type Content = readonly (readonly number[])[];

const LONGEST = 2;
/** The cases of a rule multiply with its takes and appends on one queue. */
const MOST_TRANSFERS = 3;
/** No variable of a theory has this id. */
const EACH = -1;

/**
 * By the value of its field, the queue's content. The value after these stands for any content.
 * There are none if a letter has an index in it, or there are too many letters.
 */
export function shortContents({ letter }: IndexedQueue): Content[] {
  const sizes = letter.map((range) => (range.kind === "finite" ? range.names.length : Infinity));
  if (sizes.reduce((product, size) => product * size, 1) >= MOST_FINITE_VALUES - 1) return [];

  const letters = Array.from(tuplesOver(sizes), (parts) => [...parts]);
  let contents: Content[] = [[]];
  for (let length = 1; length <= LONGEST; length++) {
    const longer = [[], ...letters.flatMap((first) => contents.map((rest) => [first, ...rest]))];
    if (longer.length < MOST_FINITE_VALUES) contents = longer;
  }
  return contents;
}

/** The new fields and rules come last, so all else keeps its number. */
export function withShortQueues(theory: IndexedTheory): IndexedTheory {
  return theory.queues.reduce((widened, declared, queue) => {
    const transfersOf = ({ takes, appends }: IndexedRule): number =>
      [...takes, ...appends].filter((transfer) => transfer.queue === queue).length;
    const contents = shortContents(declared);
    const isSimple = theory.rules.every((rule) => transfersOf(rule) <= MOST_TRANSFERS);
    if (contents.length === 0 || declared.dimensions.length > 1 || !isSimple) return widened;
    return new ShortQueue(widened, queue, contents).addedToTheory();
  }, theory);
}

function isLetter(terms: readonly Term[], parts: readonly number[]): Formula {
  return build.and(terms.map((term, at) => build.equal(term, build.value(parts[at]))));
}

function isSamePlace(at: readonly Term[], other: readonly Term[]): Formula {
  return build.and(at.map((term, index) => build.equal(term, other[index])));
}

class ShortQueue {
  private readonly declared: IndexedQueue;
  private readonly field: number;
  /** The value for any content. */
  private readonly any: Term;

  constructor(
    private readonly theory: IndexedTheory,
    private readonly queue: number,
    private readonly contents: readonly Content[],
  ) {
    this.declared = theory.queues[queue];
    this.field = theory.fields.length;
    this.any = build.value(contents.length);
  }

  addedToTheory(): IndexedTheory {
    const { theory, declared } = this;
    const { name, dimensions } = declared;
    const names = [...this.contents.map((content) => this.nameOf(content)), "[...]"];
    const { each, at } = this.everyPlace();
    const isEmpty = build.forall(each, build.equal(build.read(this.field, at), this.valueOf([])));
    return {
      ...theory,
      fields: [...theory.fields, { name, dimensions, range: { kind: "finite", names } }],
      initial: build.and([theory.initial, isEmpty]),
      rules: [
        ...theory.rules.map((rule) => this.rule(rule)),
        ...(declared.lossy ? this.losses() : []),
      ],
      goals: theory.goals.map((goal) => ({ ...goal, bad: this.goal(goal.bad) })),
    };
  }

  private nameOf(content: Content): string {
    const nameIn = (range: Range, value: number): string =>
      range.kind === "finite" ? range.names[value] : "";
    const messages = content.map((parts) => {
      const names = parts.map((part, at) => nameIn(this.declared.letter[at], part));
      return names.length === 1 ? names[0] : `(${names.join(", ")})`;
    });
    return `[${messages.join(", ")}]`;
  }

  private everyPlace(): Pick<Write, "each" | "at"> {
    const each = this.declared.dimensions.map((sort) => ({ id: EACH, sort }));
    return { each, at: each.map(({ id }) => build.variable(id)) };
  }

  private valueOf(content: Content): Term {
    const text = JSON.stringify(content);
    const value = this.contents.findIndex((other) => JSON.stringify(other) === text);
    return value < 0 ? this.any : build.value(value);
  }

  /** Holds if the content is short and passes the test, or is any and `otherwise` holds. */
  private whether(
    at: readonly Term[],
    test: (content: Content) => Formula,
    otherwise: Formula,
  ): Formula {
    const is = (value: Term): Formula => build.equal(build.read(this.field, at), value);
    const cases = this.contents.map((content) =>
      build.and([is(this.valueOf(content)), test(content)]),
    );
    return build.or([...cases, build.and([is(this.any), otherwise])]);
  }

  private changed(at: readonly Term[], change: (content: Content) => Term): Term {
    return this.contents.reduceRight((otherwise: Term, content) => {
      const isThis = build.equal(build.read(this.field, at), this.valueOf(content));
      return build.conditional(isThis, change(content), otherwise);
    }, this.any);
  }

  private rule(rule: IndexedRule): IndexedRule {
    const takes = rule.takes.filter(({ queue }) => queue === this.queue);
    const appends = rule.appends.filter(({ queue }) => queue === this.queue);
    if (takes.length + appends.length === 0) return rule;

    const areAtFront = takes.map(({ at, letter }, earlier) => {
      const isAt = (content: Content, done: number): Formula => {
        if (content.length === 0) return NEVER;
        if (done === earlier) return isLetter(letter, content[0]);
        const isGone = isSamePlace(takes[done].at, at);
        return build.either(isGone, isAt(content.slice(1), done + 1), isAt(content, done + 1));
      };
      return this.whether(at, (content) => isAt(content, 0), ALWAYS);
    });

    const { each, at } = this.everyPlace();
    const value = this.changed(at, (content) => this.afterTakes(content, takes, appends));
    return {
      ...rule,
      guard: build.and([rule.guard, ...areAtFront]),
      writes: [...rule.writes, { field: this.field, each, condition: ALWAYS, at, value }],
    };
  }

  private afterTakes(content: Content, takes: readonly Take[], appends: readonly Append[]): Term {
    if (takes.length === 0) return this.afterAppends(content, appends);
    const [{ at }, ...rest] = takes;
    return build.conditional(
      isSamePlace(at, this.everyPlace().at),
      this.afterTakes(content.slice(1), rest, appends),
      this.afterTakes(content, rest, appends),
    );
  }

  private afterAppends(content: Content, appends: readonly Append[]): Term {
    if (appends.length === 0) return this.valueOf(content);
    const [{ each, condition, at, letter }, ...rest] = appends;
    const here = build.substitution(new Map(each.map(({ id }) => [id, build.variable(EACH)])));
    const isSent = build.and([condition, isSamePlace(at, this.everyPlace().at)]);

    const letters = this.contents.filter(({ length }) => length === 1).map(([parts]) => parts);
    const longer = letters.reduceRight((otherwise: Term, parts) => {
      const isThis = build.rewriteFormula(isLetter(letter, parts), here);
      return build.conditional(isThis, this.afterAppends([...content, parts], rest), otherwise);
    }, this.any);
    const unchanged = this.afterAppends(content, rest);
    return build.conditional(build.rewriteFormula(isSent, here), longer, unchanged);
  }

  private losses(): IndexedRule[] {
    const { name, dimensions } = this.declared;
    const parameters = dimensions.map((sort): Range => ({ kind: "index", sort, outside: [] }));
    const at = parameters.map((_, id) => build.variable(id));
    return Array.from({ length: LONGEST }, (_, lost) => {
      const value = this.changed(at, (content) => this.valueOf(content.toSpliced(lost, 1)));
      const writes = [{ field: this.field, each: [], condition: ALWAYS, at, value }];
      const label = `that loses a message of ${name.join("")}`;
      return { label, parameters, guard: ALWAYS, writes, takes: [], appends: [] };
    });
  }

  private goal(formula: Formula): Formula {
    switch (formula.kind) {
      case "and":
      case "or":
        return { ...formula, operands: formula.operands.map((operand) => this.goal(operand)) };
      case "not":
        return { ...formula, operand: this.goal(formula.operand) };
      case "forall":
      case "exists":
        return { ...formula, body: this.goal(formula.body) };
      case "holds":
        return formula.queue === this.queue ? this.holds(formula) : formula;
      default:
        return formula;
    }
  }

  /** For any content the atom stays as it is, and words take it as unknown. */
  private holds(atom: FormulaOf<"holds">): Formula {
    const has = (content: Content, found: number): Formula => {
      if (found === atom.letters.length) return ALWAYS;
      if (content.length === 0) return NEVER;
      const [first, ...rest] = content;
      const isNext = build.and([isLetter(atom.letters[found], first), has(rest, found + 1)]);
      return build.or([isNext, has(rest, found)]);
    };
    return this.whether(atom.at, (content) => has(content, 0), atom);
  }
}
