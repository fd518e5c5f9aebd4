/** An excluded pattern as the fact that it states, in the system's own words. */
import type { Pattern } from "../../logic/reachability/invariant.js";
import { atLeast, atMost, columnForm, type Linear } from "../../logic/reachability/linear.js";
import { type Bound, isNatural, type ReachabilityTheory } from "../../logic/reachability/theory.js";
import type { System } from "../../systems/system.js";
import { sizeOf } from "../../systems/types.js";
import { pluralName } from "../verdicts.js";
import { avoiding } from "./contents.js";

export const COUNTER_LEGEND = "c(m) is the number of messages m in the unordered channel c";
const CELL_LEGEND = "c.1 is the oldest message in the channel c, and () is none";

/** A condition, and its negation. */
type Test = readonly [holds: string, fails: string];

/** The counters of a system's only crowd go without its name, where that is clear. */
function namesOf({ crowds, variables, channels }: System): string[] {
  const full = variables.map(({ name }) => name);
  if (crowds.length !== 1) return full;

  const [{ name: crowd, firstSlot, localState }] = crowds;
  const isCounter = (slot: number): boolean =>
    firstSlot <= slot && slot < firstSlot + sizeOf(localState);
  const short = full.map((name, slot) => (isCounter(slot) ? name.slice(crowd.length + 1) : name));
  const all = [...short, ...channels.map(({ name }) => name)];
  return new Set(all).size === all.length ? short : full;
}

function legendOf({ crowds, channels, encoding }: System): string | undefined {
  const notes: string[] = [];
  if (crowds.length > 0) {
    const counted = crowds.length === 1 ? pluralName(crowds[0].name) : "copies";
    notes.push(`a state's name stands for the number of ${counted} in it`);
  }
  if (channels.length > 0) notes.push("a channel's pattern has the oldest message first");
  const declared = encoding?.declared.channels ?? [];
  if (declared.some(({ unordered }) => unordered)) notes.push(COUNTER_LEGEND);
  if (declared.some(({ unordered, capacity }) => capacity && !unordered)) notes.push(CELL_LEGEND);
  return notes.join("; ") || undefined;
}

function simplestFirst(a: Linear, b: Linear): number {
  return (
    a.terms.length - b.terms.length || a.constant - b.constant || b.terms[0][0] - a.terms[0][0]
  );
}

/** Numbers in order, with each run of consecutive ones as a range. */
function showRuns(values: readonly number[]): string {
  const runs: { first: number; last: number }[] = [];
  for (const value of values) {
    const run = runs.at(-1);
    if (run?.last === value - 1) run.last = value;
    else runs.push({ first: value, last: value });
  }
  return runs.map(({ first, last }) => (first === last ? first : `${first}..${last}`)).join("|");
}

export class Wording {
  /** By column. */
  readonly names: readonly string[];
  /** Says how to read a crowd's counters and a channel's contents. */
  readonly legend?: string;
  private readonly controls: ReadonlySet<number | undefined>;

  constructor(
    system: System,
    private readonly theory: ReachabilityTheory,
  ) {
    this.names = namesOf(system);
    this.legend = legendOf(system);
    const copies = system.processes.flatMap((process) => process.copies);
    this.controls = new Set(copies.map(({ slot }) => slot));
  }

  /** The last part of the pattern is the one that is denied. */
  fact(pattern: Pattern): string {
    const tests = this.testsOf(pattern);
    const conclusion = this.withoutWords(pattern) || (tests.pop()?.[1] ?? "false");
    if (tests.length === 0) return conclusion;
    return `${tests.map(([holds]) => holds).join(" and ")} implies ${conclusion}`;
  }

  /** That a finite column has one of these values, which are in order. */
  among(column: number, values: readonly number[]): string {
    const { low, high, names } = this.theory.columns[column];
    if (values.length === high - low + 1) return "any";
    return names ? values.map((value) => names[value - low]).join("|") : showRuns(values);
  }

  private testsOf({ bounds, inequalities }: Pattern): Test[] {
    const closed = bounds.filter(([, , high]) => high < Infinity);
    const open = bounds.filter(([, , high]) => high === Infinity);
    const sums = [
      ...open.map(([column, low]) => atLeast(columnForm(column), low)),
      ...inequalities,
    ];
    return [
      ...closed.map((bound) => this.within(bound)),
      ...sums.sort(simplestFirst).map((sum) => this.comparison(sum)),
    ];
  }

  /** That some queue lacks the pattern's word for it. Empty if the pattern has no word. */
  private withoutWords({ words }: Pattern): string {
    const matches = words.flatMap((word, queue) => {
      if (word.length === 0) return [];
      const { name, letters } = this.theory.queues[queue];
      return `matches(${name}, ${avoiding([word], letters) ?? ""})`;
    });
    return matches.join(" or ");
  }

  private within(bound: Bound): Test {
    const [column, low, high] = bound;
    const { names } = this.theory.columns[column];
    if (isNatural(this.theory.columns[column]) || !names) return this.interval(bound);

    const name = this.names[column];
    if (names[0] === "false" && low === high) {
      return low === 1 ? [name, `not ${name}`] : [`not ${name}`, name];
    }
    const inside = names.filter((_, value) => low <= value && value <= high);
    const outside = names.filter((_, value) => value < low || high < value);
    return [this.oneOf(column, inside, outside), this.oneOf(column, outside, inside)];
  }

  /** That a column has one of the named `values`, and so none of the `others`. */
  private oneOf(column: number, values: readonly string[], others: readonly string[]): string {
    const name = this.names[column];
    const isControl = this.controls.has(column);
    const is = (value: string): string => (isControl ? `${name}.${value}` : `${name} == ${value}`);
    if (values.length === 1) return is(values[0]);
    if (others.length === 1) return isControl ? `not ${is(others[0])}` : `${name} != ${others[0]}`;
    return values.length === 0 ? "false" : `(${values.map(is).join(" or ")})`;
  }

  private interval([column, low, high]: Bound): Test {
    const name = this.names[column];
    const whole = this.theory.columns[column];
    if (low === high) return [`${name} == ${low}`, `${name} != ${low}`];
    if (low <= whole.low) {
      return [`${name} <= ${high}`, `${name} ${high + 1 === whole.high ? "==" : ">="} ${high + 1}`];
    }
    if (high >= whole.high) {
      return [`${name} >= ${low}`, `${name} ${low - 1 === whole.low ? "==" : "<="} ${low - 1}`];
    }
    return [`${low} <= ${name} <= ${high}`, `(${name} < ${low} or ${name} > ${high})`];
  }

  private comparison(form: Linear): Test {
    return [this.inequality(form), this.inequality(atMost(form, -1))];
  }

  /** That the form is at least 0, with no negative weight on either side. */
  private inequality(form: Linear): string {
    const { constant } = form;
    const more = this.side(form, 1);
    const less = this.side(form, -1);
    if (!less) return `${more || 0} >= ${-constant}`;
    const isUnsigned = form.terms.every(([column]) => this.theory.columns[column].low >= 0);
    if (!more) return `${less} ${constant === 0 && isUnsigned ? "==" : "<="} ${constant}`;
    if (constant === -1) return `${less} < ${more}`;
    if (constant === 0) return `${less} <= ${more}`;
    return `${less} <= ${more} ${constant > 0 ? "+" : "-"} ${Math.abs(constant)}`;
  }

  /** The sum of the terms whose weight has this sign. */
  private side({ terms }: Linear, sign: 1 | -1): string {
    const own = terms.filter(([, weight]) => weight * sign > 0);
    const products = own.map(([column, weight]) => {
      const factor = Math.abs(weight);
      return factor === 1 ? this.names[column] : `${factor} * ${this.names[column]}`;
    });
    return products.join(" + ");
  }
}
