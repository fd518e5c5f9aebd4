/** Reads the rulesets, aliases and choices around rules to the parameters and prelude of each. */
import { Problem } from "../../text/problems.js";
import type { Bound, Expression, Parameter, Setting, SimpleType } from "../program/program.js";
import { bindAlias, bindPlace, bindValue, readStep } from "./binders.js";
import { boundOf, isConstant } from "./constants.js";
import { numberAt, readNumber } from "./operands.js";
import { binary } from "./operators.js";
import { asMultiset, readPath } from "./paths.js";
import { rumurOnly } from "./refusals.js";
import { expressionOf, type Scope } from "./scope.js";
import type { Binder, Enclosure, Name, Term } from "./syntax/tree.js";
import { rangeOf, readSimpleType } from "./types.js";

export type Surroundings = Pick<Setting, "parameters" | "prelude">;

export function nameIn(enclosure: Enclosure): Name {
  return enclosure.kind === "ruleset" ? enclosure.binder.name : enclosure.name;
}

/** Declares the enclosure's name in the scope. */
export function enclose(outer: Surroundings, enclosure: Enclosure, scope: Scope): Surroundings {
  const { parameters, prelude } = readEnclosure(enclosure, scope);
  for (const { variable } of parameters) {
    const isTaken = (): boolean => outer.parameters.some((p) => p.variable.name === variable.name);
    // An inner parameter may hide an outer one, and a trace has to show both.
    while (isTaken()) Object.assign(variable, { name: `${variable.name}'` });
  }
  return {
    parameters: [...outer.parameters, ...parameters],
    prelude: [...outer.prelude, ...prelude],
  };
}

function readEnclosure(enclosure: Enclosure, scope: Scope): Surroundings {
  if (enclosure.kind === "ruleset") return readRuleset(enclosure.binder, scope);
  if (enclosure.kind === "alias") {
    const alias = bindAlias(enclosure, scope);
    return { parameters: [], prelude: alias ? [alias] : [] };
  }

  const { name } = enclosure;
  const multiset = asMultiset(readPath(enclosure.multiset, scope));
  const last = binary("-", multiset.type.capacity.expression, numberAt(1, name.at));
  const over = rangeOf(bound(numberAt(0, name.at)), bound(last), name.at);
  const variable = bindPlace(name, multiset.type, scope);
  return { parameters: [{ variable, over }], prelude: [{ kind: "choose", variable, multiset }] };
}

/** A count becomes a range, with a filter for the numbers that it skips. */
function readRuleset(binder: Binder, scope: Scope): Surroundings {
  const parameterOver = (over: SimpleType): Parameter => ({
    variable: bindValue(binder.name, over, scope),
    over,
  });
  if ("type" in binder) {
    return { parameters: [parameterOver(readSimpleType(binder.type, scope))], prelude: [] };
  }

  const { at } = binder.name;
  const from = readEnd(binder.from, scope);
  const to = readEnd(binder.to, scope);
  const by = readStep(binder.by, scope);
  const [low, high] = by > 0 ? [from, to] : [to, from];
  const isEmpty = low.value > high.value;
  const parameter = parameterOver(rangeOf(low, isEmpty ? larger(low, high) : high, at));

  const value = expressionOf(parameter.variable);
  const filters = isEmpty ? [binary("<=", value, high.expression)] : [];
  if (Math.abs(by) > 1) {
    const rest = binary("%", binary("-", value, from.expression), numberAt(Math.abs(by), at));
    filters.push(binary("=", rest, numberAt(0, at)));
  }
  const prelude = filters.map((condition) => ({ kind: "filter", condition }) as const);
  return { parameters: [parameter], prelude };
}

function readEnd(term: Term, scope: Scope): Bound {
  const end = readNumber(term, scope);
  if (isConstant(end)) return bound(end);
  throw new Problem(term.at, rumurOnly("a ruleset whose bounds are not constants"));
}

function bound(expression: Expression): Bound {
  return boundOf(expression, "a bound");
}

/** It is written so as to be right at the sizes where the count is not empty, too. */
function larger({ expression: yes }: Bound, { expression: no }: Bound): Bound {
  const condition = binary("<", no, yes);
  return bound({ kind: "conditional", condition, yes, no, type: yes.type, at: yes.at });
}
