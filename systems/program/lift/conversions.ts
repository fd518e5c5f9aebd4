/** Simple values on their way from one type to another. */
import type { Term } from "../../schema/schema.js";
import { FALSE } from "../../schema/terms.js";
import type { SimpleType, ValueType } from "../program.js";
import { isCompound } from "../types.js";
import type { Frame } from "./frame.js";
import { between, plus } from "./linear.js";

/** A value that is being copied. */
export interface Copied {
  readonly value: Term;
  readonly isUndefined: Term;
}

export function simpleType(type: ValueType): SimpleType {
  if (type.kind === "integer" || isCompound(type)) throw new Error(`a ${type.kind} is not simple`);
  return type;
}

export function heldIn({ facts, codings }: Frame, type: SimpleType, value: Term): Copied {
  return { value, isUndefined: facts.equal(value, codings.of(type).undefinedValue) };
}

/** Ends a copy: what a cell of the type then holds. */
export function stored(frame: Frame, type: SimpleType, { value, isUndefined }: Copied): Term {
  const { terms, facts, path, codings } = frame;
  const coding = codings.of(type);
  if (type.kind === "range") path.check(terms.any([isUndefined, between(terms, value, coding)]));
  if (isUndefined === FALSE || facts.equal(value, coding.undefinedValue) === isUndefined) {
    return value;
  }
  return facts.simple(terms.conditional(isUndefined, coding.undefinedValue, value));
}

/** Between a union and a member, or between two unions. */
export function converted(frame: Frame, from: SimpleType, to: SimpleType, given: Copied): Copied {
  const { terms, facts, path, codings } = frame;
  const { value, isUndefined } = given;
  const members = from.kind === "union" ? from.members : [from];
  const ways = members.flatMap((member) => {
    const [source, target] = [codings.endsIn(from, member), codings.endsIn(to, member)];
    if (!source || !target) return [];
    const moved = plus(terms, plus(terms, value, target.low), source.low, -1);
    return { fits: between(terms, value, source), moved };
  });
  if (ways.length < members.length) {
    path.check(terms.any([isUndefined, ...ways.map(({ fits }) => fits)]));
  }
  const last = ways.pop()?.moved ?? codings.of(to).low;
  const moved = ways.reduceRight((rest, way) => terms.conditional(way.fits, way.moved, rest), last);
  return { value: facts.simple(moved), isUndefined };
}
