/** Checked verdicts in the system's own words. Only the checker can make the values taken here. */
import type { Safe, Verdict } from "../checker/verdict.js";
import type { NamedModel } from "../logic/first-order/model.js";
import type { Invariant } from "../logic/reachability/invariant.js";
import type { SizeConstant } from "../systems/schema/schema.js";
import { asDeclared, type System } from "../systems/system.js";
import { sizeOf } from "../systems/types.js";
import { listed, plural } from "../text/words.js";
import type { Question } from "./outcomes.js";
import type { PropertyResult } from "./results.js";
import { describeRange, rangeOf } from "./sizes.js";
import { castingOf } from "./trace/casting.js";
import { describeTrace } from "./trace/describe.js";

/** Up to this many counters that start at any value are named. */
const MOST_NAMED_COUNTERS = 3;

export function describeVerdict(
  question: Question,
  verdict: Verdict,
  shortest: boolean = false,
): Omit<PropertyResult, "name" | "seconds"> {
  if (verdict.verdict === "unsafe") {
    return { verdict: "unsafe", trace: describeTrace(verdict, shortest, castingOf(question)) };
  }
  const { countermodel } = verdict;
  const { kind } = countermodel;
  const size = sizeInWords(countermodel);
  const open = question.theories.constants.filter(({ least, most }) => least < most);
  const isFlat = kind === "tables" || kind === "invariant";
  return {
    verdict: "safe",
    covers: coverage(asDeclared(question.system), open),
    ...(open.length > 0 && { sizes: open.map(rangeOf) }),
    countermodel: isFlat ? { kind, size } : { kind: "invariant", size, form: kind },
  };
}

/** The ways in which the system is unbounded. */
function coverage(system: System, open: readonly SizeConstant[]): string[] {
  const crowds = system.crowds.map(({ name }) => `any number of ${pluralName(name)}`);
  const covers = [...open.map(describeRange), ...crowds];
  covers.push(...channelCoverage(system));
  const counters = counterCoverage(system);
  if (counters) covers.push(counters);
  return covers.length > 0 ? covers : ["runs of any length"];
}

function channelCoverage({ channels }: System): string[] {
  const unbounded = channels.filter(({ capacity }) => capacity === undefined);
  const capacities = [...new Set(channels.flatMap(({ capacity }) => capacity ?? []))];
  const covers: string[] = [];
  if (unbounded.some(({ unordered }) => !unordered)) covers.push("channels of any length");
  if (unbounded.some(({ unordered }) => unordered)) covers.push("unordered channels of any size");
  if (capacities.length > 0) {
    const sizes = capacities.sort((a, b) => a - b).map(String);
    covers.push(`channels of capacity ${listed(sizes, "or")}`);
  }
  return covers;
}

function counterCoverage({ crowds, variables }: System): string | undefined {
  const countsCopies = (slot: number): boolean =>
    crowds.some(
      (crowd) => crowd.firstSlot <= slot && slot < crowd.firstSlot + sizeOf(crowd.localState),
    );
  const counters = variables.filter(({ type }, slot) => type.kind === "nat" && !countsCopies(slot));
  if (counters.length === 0) return undefined;

  const open = counters.filter(({ initial }) => initial.high === Infinity);
  if (open.length === 0) return "counters of any size";
  if (open.length > MOST_NAMED_COUNTERS) return `any initial values of ${open.length} counters`;
  return `any initial ${listed(open.map(({ name, initial }) => `${name} >= ${initial.low}`))}`;
}

/** "Cache" gives "caches". A name that is no plain word is left as it is. */
export function pluralName(name: string): string {
  if (!/^[A-Z]?[a-z]{3,}$/.test(name)) return `copies of ${name}`;
  const stem = name
    .toLowerCase()
    .replace(/([^aeiou])y$/, "$1ie")
    .replace(/(s|x|z|ch|sh)$/, "$1e");
  return `${stem}s`;
}

function sizeInWords(countermodel: Safe["countermodel"]): string {
  switch (countermodel.kind) {
    case "tables":
      return `a finite model with ${modelSize(countermodel.model)}`;
    case "invariant":
      return `an invariant of ${invariantSize(countermodel.invariant)}`;
    case "cubes":
      return `a quantified invariant of ${plural(countermodel.cubes.length, "fact")}`;
    case "regular":
      return `a regular invariant, an automaton of ${plural(countermodel.invariant.next.length, "state")}`;
    case "orbits":
      return `an invariant of ${plural(countermodel.orbits.count, "state")}, up to symmetry`;
    case "states": {
      const { count, renamed } = countermodel.list;
      return `an invariant of ${plural(count, "state")}${renamed.length > 0 ? ", up to symmetry" : ""}`;
    }
    case "size by size":
      return `an invariant for each of ${plural(countermodel.parts.length, "size")}`;
  }
}

function modelSize({ sorts, symbols }: NamedModel): string {
  const domains = sorts.map(
    ({ name, size }) => `${plural(size, "element")} for ${name.replace("words of ", "")}`,
  );
  let facts = 0;
  for (const meaning of symbols) if ("tuples" in meaning) facts += meaning.tuples.length;
  return listed([...domains, plural(facts, "fact")]);
}

function invariantSize({ tracking, cells }: Invariant): string {
  if (tracking === "all") return plural(cells.length, "state");
  const count = cells.reduce((total, { excluded }) => total + excluded.length, 0);
  const patterns = plural(count, "excluded pattern");
  return tracking === "none"
    ? patterns
    : `${plural(cells.length, "control state")} and ${patterns}`;
}
