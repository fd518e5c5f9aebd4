/** Lifts a type as it is written. */
import { Problem } from "../../../text/problems.js";
import { type Domain, Obstacle } from "../../schema/schema.js";
import { enumType, rangeType } from "../../types.js";
import { tupleOf } from "../records.js";
import type { TypeTerm } from "../syntax.js";
import { canFault, isAtMost, varies } from "./bounds.js";
import { asConstant, type Context } from "./context.js";
import { liftNumber } from "./operands.js";
import { domainsOf, type LiftedType } from "./values.js";

/** Its ranges may read whatever the context allows, and may be empty. */
export function liftType(term: TypeTerm, context: Context): LiftedType {
  switch (term.kind) {
    case "named": {
      const definition = context.globals.types.get(term.name.text);
      if (!definition) throw new Problem(term.at, `unknown type '${term.name.text}'`);
      return definition();
    }
    case "enum":
      return enumType(term.names.map(({ text }) => text));
    case "tuple":
      return tupleOf(
        term,
        term.items.map((item) => liftType(item, context)),
      );
    case "range": {
      const low = liftNumber(term.low, context);
      const high = liftNumber(term.high, context);
      const isFixed = low.kind === "constant" && high.kind === "constant";
      return isFixed ? rangeType(low.value, high.value) : { kind: "span", low, high };
    }
  }
}

/**
 * The type of a variable, a message or an index. The file is wrong at a size that leaves it empty,
 * and no verdict may cover that size.
 */
export function liftStoredType(term: TypeTerm, context: Context): LiftedType {
  const { globals } = context;
  const type = liftType(term, asConstant(context));
  for (const domain of domainsOf(type)) {
    if (domain.kind !== "span" || !varies([domain.low, domain.high], globals)) continue;
    if (canFaultIn(domain, context) || !isAtMost(domain.low, domain.high, globals)) {
      throw new Obstacle(term.at, "this range may be empty at some size");
    }
  }
  return type;
}

/**
 * What a quantifier or a parameter ranges over. All the ranges of a tuple are evaluated before any
 * value is tried, but a schema evaluates each inside the one before it.
 */
export function liftDomain(term: TypeTerm, context: Context): LiftedType {
  const type = liftType(term, context);
  const spans = domainsOf(type).filter((domain) => !isInhabited(domain, context));
  if (spans.slice(1).some((domain) => canFaultIn(domain, context))) {
    throw new Obstacle(term.at, "a range in this tuple may violate in_range; give it its own name");
  }
  return type;
}

function isInhabited(domain: Domain, context: Context): boolean {
  if (domain.kind !== "span") return domain.low <= domain.high;
  return !canFaultIn(domain, context) && isAtMost(domain.low, domain.high, context.globals);
}

export function canFaultIn(domain: Domain, { globals }: Context): boolean {
  if (domain.kind !== "span") return false;
  return canFault(domain.low, globals) || canFault(domain.high, globals);
}
