/**
 * The values that are tried for a parameter or an initial cell. Of a large range of numbers only a
 * few are: the constants of the theory and their neighbours.
 */
import type { Node } from "../../../logic/indexed/build.js";
import type { Term } from "../../../logic/indexed/formula.js";
import type { IndexedTheory, Range } from "../../../logic/indexed/theory.js";
import { gcd } from "../../../logic/reachability/linear.js";
import { isNumber, type NumberRange } from "./layout.js";
import { nodesOf, visit } from "./parts.js";

type Kind = NumberRange["kind"];

const MOST_LISTED = 1024;
const MOST_TRIED = 12;
/** Stands for 1.0 where no constant tells the scale. It can be halved many times. */
const SOME_REAL = 2 ** 10;

const constantsByTheory: WeakMap<IndexedTheory, Record<Kind, number[]>> = new WeakMap();

/** Whether `valuesOf` gives the whole range. */
export function isListed(range: Range): boolean {
  if (!isNumber(range)) return true;
  return range.high - range.low < (range.kind === "integer" ? MOST_LISTED : 1);
}

export function valuesOf(theory: IndexedTheory, sizes: readonly number[], range: Range): number[] {
  if (range.kind === "finite") return [...range.names.keys()];
  if (range.kind === "index") return [...span(0, sizes[range.sort] - 1), ...range.outside];
  if (isListed(range)) return span(range.low, range.high);

  const unit = unitOf(theory, range.kind);
  const centres = [0, range.low, range.high, unit, ...constantsOf(theory)[range.kind]];
  const near = centres.flatMap((centre) => [centre, centre + unit, centre - unit]);
  const tried = new Set([...centres.slice(0, MOST_TRIED / 2 + 2), ...near]);
  return [...tried]
    .filter((value) => Number.isSafeInteger(value) && range.low <= value && value <= range.high)
    .slice(0, MOST_TRIED)
    .sort((left, right) => Math.abs(left) - Math.abs(right) || right - left);
}

/** The distance to a neighbour. For reals it is small enough to lead between two constants. */
export function unitOf(theory: IndexedTheory, kind: Kind): number {
  if (kind === "integer") return 1;
  const common = constantsOf(theory).real.reduce(gcd, 0) || SOME_REAL;
  return common % 2 === 0 ? common / 2 : common;
}

function span(low: number, high: number): number[] {
  return Array.from({ length: Math.max(0, high - low + 1) }, (_, step) => low + step);
}

/** The sizes of the constants that meet numbers of each kind, from the least. */
function constantsOf(theory: IndexedTheory): Record<Kind, number[]> {
  const known = constantsByTheory.get(theory);
  if (known) return known;

  const found = { integer: new Set<number>(), real: new Set<number>() };
  const collect = (term: Term, parameters: readonly Range[], written?: Range): void => {
    const leaves = leavesOf(term);
    const ranges = leaves.map((leaf) => {
      if (leaf.kind === "read") return theory.fields[leaf.field].range;
      return leaf.kind === "variable" ? parameters[leaf.id] : written;
    });
    const kind = ranges.some((range) => range?.kind === "real") ? "real" : "integer";
    for (const leaf of leaves) if (leaf.kind === "value") found[kind].add(Math.abs(leaf.value));
  };
  const scan = (whole: Node, parameters: readonly Range[]): void =>
    visit(whole, (part) => part.kind === "compare" && collect(part.term, parameters));

  for (const formula of [theory.initial, ...theory.goals.map(({ bad }) => bad)]) scan(formula, []);
  for (const rule of theory.rules) {
    for (const part of nodesOf(rule)) scan(part, rule.parameters);
    for (const { field, value } of rule.writes) {
      const { range } = theory.fields[field];
      if (isNumber(range)) collect(value, rule.parameters, range);
    }
  }

  const sorted = (values: Set<number>): number[] => [...values].sort((left, right) => left - right);
  const constants = { integer: sorted(found.integer), real: sorted(found.real) };
  constantsByTheory.set(theory, constants);
  return constants;
}

/** What a number is made of. */
function leavesOf(term: Term): Term[] {
  if (term.kind === "if") return [...leavesOf(term.yes), ...leavesOf(term.no)];
  if (term.kind !== "sum") return [term];
  return [{ kind: "value", value: term.constant }, ...term.parts.flatMap(([, of]) => leavesOf(of))];
}
