/** Which instances a family has. An instance is given by a value for each constant, in order. */
import type { SizeConstant } from "./schema/schema.js";

/** The values of the constants, by name. */
export type Sizes = Readonly<Record<string, number>>;

export const SMALL_SIZE = 4;

/** Whether there is more than one instance. */
export function isOpenFamily(constants: readonly SizeConstant[]): boolean {
  return constants.some(({ least, most }) => least < most);
}

/** A text that counts its processes is written for all sizes, and seldom has a small instance. */
export function isOneSmallInstance(constants: readonly SizeConstant[]): boolean {
  return constants.every(({ least, most, counts }) => {
    return least === most && most <= SMALL_SIZE && !counts;
  });
}

export function countInstances(constants: readonly SizeConstant[]): number {
  return constants.reduce((count, { least, most }) => count * (most - least + 1), 1);
}

export function leastValues(constants: readonly SizeConstant[]): number[] {
  return constants.map(({ least }) => least);
}

/** Every instance, by the sum of its values. */
export function* smallestFirst(constants: readonly SizeConstant[]): Generator<number[], void> {
  const slack = constants.reduce((sum, { least, most }) => sum + most - least, 0);
  for (let excess = 0; excess <= slack; excess++) yield* withExcess(constants, excess);
}

function withExcess(constants: readonly SizeConstant[], excess: number): number[][] {
  if (constants.length === 0) return excess === 0 ? [[]] : [];
  const [{ least, most }, ...rest] = constants;
  const instances: number[][] = [];
  for (let own = rest.length > 0 ? 0 : excess; own <= Math.min(excess, most - least); own++) {
    for (const values of withExcess(rest, excess - own)) instances.push([least + own, ...values]);
  }
  return instances;
}

/** The constants of one value are left out, since the flags or the file give them. */
export function sizesOf(constants: readonly SizeConstant[], values: readonly number[]): Sizes {
  const entries = constants.map(({ name }, at) => [name, values[at]] as const);
  return Object.fromEntries(entries.filter((_, at) => constants[at].least < constants[at].most));
}

/** The inverse of `sizesOf`, or the reason why the sizes are of no instance. */
export function valuesOf(constants: readonly SizeConstant[], sizes: Sizes): number[] | string {
  const foreign = Object.keys(sizes).find((key) => !constants.some(({ name }) => name === key));
  if (foreign !== undefined) return `the system has no size '${foreign}'`;

  const values: number[] = [];
  for (const { name, least, most } of constants) {
    const isGiven = Object.hasOwn(sizes, name);
    if (!isGiven && least < most) return `it does not say for which ${name} it holds`;
    const value = isGiven ? sizes[name] : least;
    if (value < least || value > most) {
      return `it is for ${name} = ${value}, which is not asked for`;
    }
    values.push(value);
  }
  return values;
}

/** Such as "N = 3, K = 2". */
export function showSizes(sizes: Sizes): string {
  return Object.entries(sizes)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
}

/** A name without the index of its copy, which is the same in every instance: `P.enter`. */
export function withoutCopy(name: string): string {
  return name.replace(/\[.*\]/, "");
}

/** Past this size, writing a system out may take longer than a proof for all sizes. */
const LARGE = 32;
const STAND_IN = 4;

/** The values of a small instance, if the least one that is asked for is large. */
export function standInFor(constants: readonly SizeConstant[]): number[] | undefined {
  if (constants.every(({ least }) => least <= LARGE)) return undefined;
  return constants.map(({ least }) => (least > LARGE ? STAND_IN : least));
}
