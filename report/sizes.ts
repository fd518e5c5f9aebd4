/** The sizes that a verdict covers, in words. */
import { showSizes, type Sizes } from "../systems/instances.js";
import type { SizeConstant } from "../systems/schema/schema.js";
import { grouped, listed } from "../text/words.js";
import type { SizeRange } from "./results.js";

/** Of sizes that form no range, this many are named. */
const MOST_NAMED = 6;

/** JSON has no Infinity. */
export function rangeOf({ name, least, most }: SizeConstant): SizeRange {
  return most === Infinity ? { name, least } : { name, least, most };
}

export function describeRange({ name, least, most, counts }: SizeConstant): string {
  if (counts && least === 1 && most === Infinity) return `any number of ${counts}`;
  if (most === Infinity) return `every ${name} >= ${least}`;
  return `every ${name} from ${least} to ${most}`;
}

/** Such as "N = 2..5, 7". Where several constants are open, each instance is named. */
export function describeInstances(instances: readonly Sizes[]): string {
  const [name, ...others] = Object.keys(instances[0]);
  const parts =
    others.length > 0
      ? instances.map((sizes) => `(${showSizes(sizes)})`)
      : spansOf(instances.map((sizes) => sizes[name]));
  const rest = parts.length - MOST_NAMED;
  const named = rest > 0 ? [...parts.slice(0, MOST_NAMED), `${grouped(rest)} more`] : parts;
  return (others.length > 0 ? "" : `${name} = `) + listed(named);
}

function spansOf(values: readonly number[]): string[] {
  const has = new Set(values);
  const starts = values.filter((value) => !has.has(value - 1)).sort((a, b) => a - b);
  return starts.map((start) => {
    let end = start;
    while (has.has(end + 1)) end++;
    return end > start ? `${start}..${end}` : String(start);
  });
}

export function smallestFirst(instances: readonly Sizes[]): Sizes[] {
  const total = (sizes: Sizes): number => Object.values(sizes).reduce((sum, size) => sum + size, 0);
  return instances.toSorted((a, b) => total(a) - total(b));
}
