/** The values that a loop or a quantifier goes through, and a quantifier over them. */
import type { Binder, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import type { SimpleType } from "../program.js";
import { Bounds } from "./bounds.js";
import type { Frame } from "./frame.js";
import { between, divided, equal, plus, shifted } from "./linear.js";
import { passes, withoutIdleChoices } from "./path.js";

/** One value, or with a binder all of its values, in no known order. */
export interface Stretch {
  readonly value: Term;
  readonly binder?: Binder;
  /** Where the value is one of those that are gone through. */
  readonly inside: Term;
}

export function stretchesOfType(frame: Frame, name: string, type: SimpleType): Stretch[] {
  const { terms, codings } = frame;
  const { domain, offsets } = codings.of(type);
  if (domain.kind !== "span") {
    const length = domain.high - domain.low + 1;
    terms.spend(length);
    return Array.from({ length }, (_, at) => ({
      value: terms.constant(domain.low + at),
      inside: TRUE,
    }));
  }
  if (type.kind !== "union") {
    const binder = { name, domain };
    return [{ value: terms.bound(binder), binder, inside: TRUE }];
  }
  return [...offsets].flatMap(([member, offset]) =>
    stretchesOfType(frame, name, member).map((stretch) => {
      return { ...stretch, value: plus(terms, stretch.value, offset) };
    }),
  );
}

export function stretchesOfCount(
  { terms, facts }: Frame,
  name: string,
  [from, to]: readonly [Term, Term],
  by: number,
): Stretch[] {
  const ends = by > 0 ? { low: from, high: to } : { low: to, high: from };
  const stretch = (value: Term, binder?: Binder): Stretch => {
    const stride = terms.constant(Math.abs(by));
    const rest =
      stride === TRUE ? FALSE : divided(terms, "%", plus(terms, value, from, -1), stride);
    const inside = terms.all([between(terms, value, ends), equal(terms, rest, FALSE)]);
    return { value, binder, inside: facts.simple(inside) };
  };

  const { low } = facts.bounds.of(ends.low);
  const ceiling = facts.bounds.ceilingOf(ends.high);
  if (!ceiling || low === -Infinity) throw terms.obstacle("this loop has no bound that is known");
  if (ceiling.kind !== "constant") {
    // A binder's domain is never empty.
    const high = shifted(terms, ceiling, Math.max(0, low - leastOf(terms, ceiling)));
    const binder: Binder = { name, domain: { kind: "span", low: terms.constant(low), high } };
    return [stretch(terms.bound(binder), binder)];
  }

  const length = Math.max(0, ceiling.value - low + 1);
  terms.spend(length);
  const all = Array.from({ length }, (_, at) => stretch(terms.constant(low + at)));
  return (by > 0 ? all : all.reverse()).filter(({ inside }) => inside !== FALSE);
}

/** At any size, whatever is known on this path. */
function leastOf(terms: Frame["terms"], ceiling: Term): number {
  const { low } = new Bounds(terms, new Map()).of(ceiling);
  if (low === -Infinity) throw terms.obstacle("this loop gets shorter as a constant grows");
  return low;
}

/** It stops at the first value that settles it. */
export function quantify(
  frame: Frame,
  kind: "forall" | "exists",
  stretches: readonly Stretch[],
  body: (value: Term) => Term,
): Term {
  const { terms, path } = frame;
  const operands = stretches.map(({ value, binder, inside }) => {
    const one = (): Term =>
      kind === "forall"
        ? path.junction("or", [() => terms.not(inside), () => body(value)])
        : path.junction("and", [() => inside, () => body(value)]);
    return binder ? () => inAnyOrder(frame, kind, binder, one) : one;
  });
  return path.junction(kind === "forall" ? "and" : "or", operands);
}

/**
 * Whether a value that faults comes before one that settles it is left in doubt. If the quantifier
 * does not fault, it is settled just where some value would settle it without a fault.
 */
function inAnyOrder(
  { terms, facts, path }: Frame,
  kind: "forall" | "exists",
  binder: Binder,
  body: () => Term,
): Term {
  const { at } = terms;
  path.enter();
  const holds = body();
  const outcome = path.leave();
  terms.at = at;
  const stages = withoutIdleChoices(terms, outcome.stages, [holds]);
  if (outcome.changes.size > 0 || stages.some((stage) => stage.kind === "require")) {
    throw terms.obstacle("this quantifier calls a function that has an effect");
  }
  if (stages.some((stage) => stage.kind === "choice")) {
    throw terms.obstacle("this quantifier calls a function whose result depends on an order");
  }

  const isSure = terms.all(stages.map((stage) => stage.holds));
  const isUniform = stages.every(
    (stage) => stage.kind === "check" && !terms.mentions(stage.holds, binder),
  );
  const inAll = facts.over("forall", binder, isSure);
  path.add(isUniform ? { kind: "check", holds: inAll } : { kind: "doubt", at, holds: inAll });
  const isPassed = passes(terms, stages);
  const guarded = kind === "forall" ? terms.implies(isPassed, holds) : terms.all([isPassed, holds]);
  return facts.over(kind, binder, guarded);
}
