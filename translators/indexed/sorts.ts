/**
 * Which sorts a schema has. Each constant that is kept as a name gives one, whose elements are the
 * integers of a span such as `1..N`. The choice of that span is free, since any other is stated
 * through outside values and conditions. It only has to hold every index of an array.
 */
import type { Sort } from "../../logic/indexed/theory.js";
import { applyOperator, isDivision } from "../../systems/expression.js";
import type { Domain, Effect, Schema, Term } from "../../systems/schema/schema.js";
import { partsOf } from "../../systems/schema/terms.js";
import type { SortOrigin } from "./translation.js";

const MOST_MINOR = 8;

export interface PlannedSort extends SortOrigin {
  readonly least: number;
  readonly most: number;
  /** It grows as types that need outside values are met. */
  readonly outside: number[];
}

/** By constant, its value if it is replaced by that. */
export type Known = readonly (number | undefined)[];

/** The integers from `low` to `high`, plus the value of `constant` if there is one. */
export interface Extent {
  readonly low: number;
  readonly high: number;
  readonly constant?: number;
  readonly name?: string;
}

/** The number, plus a multiple of each constant. */
interface Affine {
  readonly number: number;
  readonly weights: readonly number[];
}

/** Undefined for a span of any other form. */
export function extentOf(domain: Domain, known: Known): Extent | undefined {
  if (domain.kind !== "span") return { low: domain.low, high: domain.high };
  const low = affine(domain.low, known);
  const high = affine(domain.high, known);
  if (!low || !high || !isNumber(low)) return undefined;
  if (isNumber(high)) return { low: low.number, high: high.number };

  const constant = high.weights.indexOf(1);
  if (constant < 0 || high.weights.filter((weight) => weight !== 0).length > 1) return undefined;
  return { low: low.number, high: high.number, constant, name: domain.name };
}

function isNumber({ weights }: Affine): boolean {
  return weights.every((weight) => weight === 0);
}

function affine(term: Term, known: Known): Affine | undefined {
  const plain = (number: number): Affine => ({ number, weights: known.map(() => 0) });
  if (term.kind === "constant") return plain(term.value);
  if (term.kind === "size") {
    const number = known[term.constant];
    if (number !== undefined) return plain(number);
    return { number: 0, weights: known.map((_, other) => Number(other === term.constant)) };
  }

  const parts = partsOf(term).map((part) => affine(part, known));
  if (!parts.every((part) => part !== undefined)) return undefined;
  if (term.kind === "sum") return parts.reduce((a, b) => plus(a, b, 1), plain(0));
  if (term.kind === "binary" && term.operator === "*") {
    const [factor, other] = isNumber(parts[0]) ? parts : [parts[1], parts[0]];
    return isNumber(factor) ? plus(plain(0), other, factor.number) : undefined;
  }
  const numbers = parts.map(({ number }) => number);
  const number = parts.every(isNumber) ? computed(term, numbers) : undefined;
  return number === undefined ? undefined : plain(number);
}

function plus(a: Affine, b: Affine, times: number): Affine {
  const weights = a.weights.map((weight, at) => weight + times * b.weights[at]);
  return { number: a.number + times * b.number, weights };
}

function computed(term: Term, parts: readonly number[]): number | undefined {
  const [first, second, third] = parts;
  switch (term.kind) {
    case "not":
      return 1 - first;
    case "and":
      return Number(parts.every(Boolean));
    case "or":
      return Number(parts.some(Boolean));
    case "if":
      return first ? second : third;
    case "binary":
      if (term.operator === "<") return Number(first < second);
      if (second === 0 && isDivision(term.operator)) return undefined;
      return applyOperator(term.operator, first, second);
    default:
      return undefined;
  }
}

/**
 * Small constants of one value beside a larger one that sizes an array, such as the length of a
 * buffer beside the number of nodes. As sorts they would have the searches try every length.
 */
export function minorConstants({ constants, arrays, channels }: Schema): number[] {
  if (constants.length < 2) return [];
  const unknown = constants.map(() => undefined);
  const largest = [...arrays, ...channels]
    .flatMap(({ indices }) => indices.flatMap((index) => extentOf(index, unknown)?.constant ?? []))
    .reduce((most, constant) => Math.max(most, constants[constant].most), -Infinity);
  return constants.flatMap(({ least, most }, constant) =>
    least === most && most <= MOST_MINOR && most < largest ? constant : [],
  );
}

/** A constant of one value that sizes no span gets no sort, and stands for that value. */
export function planSorts(schema: Schema, known: Known): PlannedSort[] {
  const { arrays, channels } = schema;
  const indices = [...arrays, ...channels].flatMap((array) => array.indices);
  const stored = [...arrays.map(({ type }) => type), ...channels.flatMap(({ message }) => message)];

  return schema.constants.flatMap(({ least, most }, constant) => {
    if (known[constant] !== undefined) return [];
    const own = (domains: readonly Domain[]): Extent[] =>
      domains.flatMap((domain) => {
        const extent = domain.kind === "span" ? extentOf(domain, known) : undefined;
        return extent?.constant === constant ? extent : [];
      });
    const chosen = hull(own(indices)) ?? narrowest(own([...stored, ...boundDomains(schema)]));
    if (!chosen && least === most) return [];

    const { low, high, name } = chosen ?? { low: 1, high: 0 };
    // A sort is never empty.
    const surplus = Math.max(high - low + 1, 1 - least);
    const sizes = { least: least + surplus, most: most + surplus };
    return { type: name, constant, surplus, offset: low, outside: [], ...sizes };
  });
}

function hull(extents: readonly Extent[]): Extent | undefined {
  if (extents.length === 0) return undefined;
  const low = extents.reduce((least, extent) => Math.min(least, extent.low), Infinity);
  const high = extents.reduce((most, extent) => Math.max(most, extent.high), -Infinity);
  const whole = extents.find((each) => each.low === low && each.high === high && each.name);
  return whole ?? { low, high };
}

/** Beside `1..N`, the 0 of `0..N` most likely stands for "nobody". `% N` needs N elements. */
function narrowest(extents: readonly Extent[]): Extent | undefined {
  const misfit = ({ low, high }: Extent): number => Math.abs(high - low + 1);
  return [...extents].sort((a, b) => misfit(a) - misfit(b)).at(0);
}

function boundDomains({ initially, steps, properties }: Schema): Domain[] {
  const domains: Domain[] = [];
  const visit = (term: Term): void => {
    if ("binder" in term) domains.push(term.binder.domain);
    partsOf(term).forEach(visit);
  };
  const visitEffect = (effect: Effect): void => {
    if (effect.kind === "forall") domains.push(effect.binder.domain);
  };
  for (const { copy, parameters, guard, effects } of steps) {
    const binders = [...copy, ...parameters.flatMap(({ scalars }) => scalars)];
    domains.push(...binders.map(({ domain }) => domain));
    visit(guard);
    effects.forEach(visitEffect);
  }
  [initially, ...properties.map(({ bad }) => bad)].forEach(visit);
  return domains;
}

export function sortOf(planned: PlannedSort, schema: Schema): Sort {
  const { type, offset, surplus, least, most } = planned;
  const constant = schema.constants[planned.constant].name;
  const beyond = (place: number): string => {
    const more = offset + surplus + place;
    return more === 0 ? constant : `${constant} ${more < 0 ? "-" : "+"} ${Math.abs(more)}`;
  };
  const outside = planned.outside.map((place) => (place < 0 ? `${offset + place}` : beyond(place)));
  return { name: type ?? `${offset}..${beyond(-1)}`, least, most, outside };
}
