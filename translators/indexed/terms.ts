/** A schema's terms as values and conditions, each with the states in which it faults. */
import {
  and,
  either,
  equal,
  exists,
  isNever,
  not,
  or,
  read,
  truth,
  value,
} from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, NEVER } from "../../logic/indexed/formula.js";
import type * as Schema from "../../systems/schema/schema.js";
import { chosen, divided, product, total } from "./arithmetic.js";
import { type Ends, stretchesOf } from "./binders.js";
import { decode, isSurelyIn, type Store } from "./codings.js";
import { between, related } from "./comparisons.js";
import { type Condition, junction, negation, overElements, plain } from "./conditions.js";
import { directValue } from "./direct.js";
import { type Shape, type Target, targetsOf } from "./layout.js";
import { contentCondition } from "./queues.js";
import type { Scope } from "./scope.js";
import { choice, combine, fixed, single, sizeValue, soleAtom, type Value } from "./values.js";

type Source<Kind extends Schema.Term["kind"]> = Schema.Term & { readonly kind: Kind };

type Quantifier = Source<"forall" | "exists" | "count">;

/** `value` means something only where `fault` does not hold. */
export interface Computed {
  readonly fault: Formula;
  readonly value: Value;
}

/** Makes the term's place the current one, and gives the one to go back to. */
function enter({ space }: Scope, term: Schema.Term): number {
  const outer = space.at;
  space.at = term.at ?? outer;
  space.spend(1);
  return outer;
}

export function valueOf(scope: Scope, term: Schema.Term): Computed {
  const direct = directValue(scope, term);
  if (direct) return { fault: NEVER, value: direct };
  const outer = enter(scope, term);
  const result = compute(scope, term);
  scope.space.at = outer;
  return result;
}

export function conditionOf(scope: Scope, term: Schema.Term): Condition {
  const outer = enter(scope, term);
  const result = decide(scope, term);
  scope.space.at = outer;
  return result;
}

/** For a condition that counts both where it holds and where it does not. */
export function exactCondition(scope: Scope, term: Schema.Term): Condition {
  const condition = conditionOf(scope, term);
  if (!condition.surely) return condition;
  throw scope.space.obstacle("what this says of a channel's content is used as a value");
}

function compute(scope: Scope, term: Schema.Term): Computed {
  const { space } = scope;
  switch (term.kind) {
    case "size": {
      const number = space.known[term.constant];
      if (number !== undefined) return { fault: NEVER, value: fixed(number) };
      const sort = space.sortFor(term.constant);
      return { fault: NEVER, value: sizeValue(sort, 0 - space.sorts[sort].surplus) };
    }
    case "bound":
      throw new Error(`${term.binder.name} is not bound`);
    case "element":
    case "after":
      return elementOf(scope, term);
    case "sum": {
      const { fault, values } = valuesOf(scope, term.operands);
      return { fault, value: total(space, values) };
    }
    case "if": {
      const { fault, holds } = exactCondition(scope, term.condition);
      const yes = valueOf(scope, term.yes);
      const no = valueOf(scope, term.no);
      const value = chosen(space, holds, yes.value, no.value);
      return { fault: or([fault, either(holds, yes.fault, no.fault)]), value };
    }
    case "count":
      return countOf(scope, term);
    default:
      return calculate(scope, term);
  }
}

function calculate(scope: Scope, term: Schema.Term): Computed {
  const { space } = scope;
  const operator = term.kind === "binary" ? term.operator : undefined;
  if (term.kind !== "binary" || (operator !== "*" && operator !== "/" && operator !== "%")) {
    const { fault, holds } = exactCondition(scope, term);
    return { fault, value: choice(holds, fixed(1), fixed(0)) };
  }

  const { fault, values } = valuesOf(scope, [term.left, term.right]);
  const [left, right] = values;
  if (operator === "*") {
    return { fault, value: combine(space, left, right, (a, b) => product(space, a, b)) };
  }
  return {
    fault: or([fault, related(space, right, "==", fixed(0))]),
    value: combine(space, left, right, (a, b) => divided(space, operator, a, b)),
  };
}

function valuesOf(
  scope: Scope,
  terms: readonly Schema.Term[],
): { fault: Formula; values: Value[] } {
  let fault = NEVER;
  const values: Value[] = [];
  for (const term of terms) {
    const computed = valueOf(scope, term);
    if (!isNever(computed.fault)) fault = or([fault, computed.fault]);
    values.push(computed.value);
  }
  return { fault, values };
}

export function endsOf(scope: Scope, domain: Schema.Domain): Ends {
  if (domain.kind !== "span") {
    return { fault: NEVER, low: fixed(domain.low), high: fixed(domain.high) };
  }
  const { fault, values } = valuesOf(scope, [domain.low, domain.high]);
  return { fault, low: values[0], high: values[1] };
}

export function isInside(scope: Scope, store: Store, inner: Value): Formula {
  const { space } = scope;
  if (isSurelyIn(space, store, inner)) return ALWAYS;
  if (store.domain.kind === "nat") return related(space, fixed(0), "<=", inner);
  const { low, high } = endsOf(scope, store.domain);
  return between(space, low, inner, high);
}

export function locate(
  scope: Scope,
  shape: Shape,
  indices: readonly Schema.Term[],
): { fault: Formula; targets: Target[] } {
  const { fault: own, values } = valuesOf(scope, indices);
  let fault = own;
  for (let at = 0; at < values.length; at++) {
    const isOutside = not(isInside(scope, shape.indices[at], values[at]));
    if (!isNever(isOutside)) fault = or([fault, isOutside]);
  }
  return { fault, targets: targetsOf(scope.space, shape, values) };
}

function elementOf(scope: Scope, term: Source<"element" | "after">): Computed {
  const shape = scope.layout.arrays[term.of];
  const cell = term.kind === "after" ? scope.after : read;
  if (!cell) throw new Error("only a monitor reads the state after a step");

  const { fault, targets } = locate(scope, shape, term.indices);
  let chain: Value | undefined;
  for (let each = targets.length - 1; each >= 0; each--) {
    const { condition, slice, at } = targets[each];
    const content = decode(scope.space, shape.content[0], cell(slice, at));
    chain = chain ? choice(condition, content, chain) : content;
  }
  return { fault, value: chain ?? fixed(0) };
}

function countOf(scope: Scope, { binder, body }: Quantifier): Computed {
  const ends = endsOf(scope, binder.domain);
  const faults = [ends.fault];
  const counts = stretchesOf(scope.space, ends).map(({ value, bound, inside }): Value => {
    scope.bindings.set(binder, value);
    const { fault, holds } = junction("and", [plain(inside), exactCondition(scope, body)]);
    faults.push(exists(bound ? [bound] : [], fault));
    if (!bound) return choice(holds, fixed(1), fixed(0));
    return single({ kind: "count", variable: bound, body: holds });
  });
  return { fault: or(faults), value: total(scope.space, counts) };
}

function decide(scope: Scope, term: Schema.Term): Condition {
  const { space } = scope;
  switch (term.kind) {
    case "constant":
      return plain(truth(term.value !== 0));
    case "not":
      if (term.operand.kind === "element") return isZero(scope, term.operand, true);
      return negation(conditionOf(scope, term.operand));
    case "and":
    case "or": {
      const parts = term.operands.map((operand) => conditionOf(scope, operand));
      return junction(term.kind, parts);
    }
    case "forall":
    case "exists":
      return quantify(scope, term, (body) => conditionOf(scope, body));
    case "if": {
      const { fault, holds } = exactCondition(scope, term.condition);
      const yes = exactCondition(scope, term.yes);
      const no = exactCondition(scope, term.no);
      space.spendOn(holds);
      const own = either(holds, yes.fault, no.fault);
      return { fault: or([fault, own]), holds: either(holds, yes.holds, no.holds) };
    }
    case "matches":
    case "empty": {
      const shape = scope.layout.channels[term.of];
      const { fault, targets } = locate(scope, shape, term.indices);
      const pattern = term.kind === "matches" ? term.pattern : undefined;
      return { ...contentCondition(space, scope.layout, targets, pattern), fault };
    }
    case "deadlock":
      if (!scope.deadlock) throw space.obstacle("'deadlock' cannot stand here");
      return scope.deadlock();
    case "binary": {
      const { operator } = term;
      if (operator !== "==" && operator !== "<=" && operator !== "<") break;
      const left = valueOf(scope, term.left);
      const right = valueOf(scope, term.right);
      const fault = isNever(right.fault) ? left.fault : or([left.fault, right.fault]);
      return { fault, holds: related(space, left.value, operator, right.value) };
    }
    default:
  }
  return isZero(scope, term, false);
}

/** Either way, a bool is compared with a value, so that no negation is needed. */
function isZero(scope: Scope, term: Schema.Term, wanted: boolean): Condition {
  const { fault, value: own } = valueOf(scope, term);
  const atom = soleAtom(own);
  if (atom?.kind === "finite" && atom.size === 2 && own.kind === "linear" && own.constant === 0) {
    return { fault, holds: equal(atom.term, value(wanted ? 0 : 1)) };
  }
  const zero = related(scope.space, own, "==", fixed(0));
  return { fault, holds: wanted ? zero : not(zero) };
}

export function quantify(
  scope: Scope,
  term: Quantifier,
  translate: (body: Schema.Term) => Condition,
): Condition {
  const ends = endsOf(scope, term.binder.domain);
  const [kind, inner] =
    term.kind === "forall" ? (["and", "or"] as const) : (["or", "and"] as const);
  const parts = stretchesOf(scope.space, ends).map(({ value, bound, inside }) => {
    scope.bindings.set(term.binder, value);
    const range = plain(kind === "and" ? not(inside) : inside);
    const body = junction(inner, [range, translate(term.body)]);
    return bound ? overElements(scope.space, kind, bound, body) : body;
  });
  return junction("and", [{ fault: ends.fault, holds: and([]) }, junction(kind, parts)]);
}
