/**
 * CMurphi takes only those enabled rules that have the lowest priority number. So each rule gets
 * one more condition: that no rule of a lower number is enabled.
 */
import { Problem } from "../../text/problems.js";
import type { Expression, Routine, Rule, Statement } from "../program/program.js";
import { BOOLEAN, INTEGER, isCompound } from "../program/types.js";
import { bindPlace, bindQuantifier } from "./binders.js";
import { numberAt, read, readCondition } from "./operands.js";
import { binary, not, truth } from "./operators.js";
import { asMultiset, placeIn, readPath } from "./paths.js";
import type { Scope } from "./scope.js";
import type { Enclosure, RuleItem } from "./syntax/tree.js";

export interface Ranked {
  readonly item: RuleItem;
  readonly enclosures: readonly Enclosure[];
  readonly rule: Rule;
}

export function withPriorities(ranked: readonly Ranked[], globals: Scope): Rule[] {
  const levels = [...new Set(ranked.map(({ item }) => item.priority))].sort((a, b) => a - b);
  const outranked = new Map<number, Expression>();
  for (const [index, level] of levels.slice(0, -1).entries()) {
    const own = ranked.filter(({ item }) => item.priority === level);
    const tests = own.map(({ item, enclosures }) => isEnabled(item, enclosures, globals));
    const earlier = outranked.get(level);
    const name = `a rule of priority ${level} or less is enabled`;
    outranked.set(levels[index + 1], anyOf(name, earlier ? [earlier, ...tests] : tests));
  }

  return ranked.map(({ item, rule }) => {
    const rival = outranked.get(item.priority);
    if (!rival) return rule;
    return { ...rule, guard: rule.guard ? binary("&", rule.guard, not(rival)) : not(rival) };
  });
}

/** A call of a new function, so that the tests are there once however many rules need them. */
function anyOf(name: string, tests: readonly Expression[]): Expression {
  const [{ at }] = tests;
  const answer = (value: boolean): Statement => ({ kind: "return", value: truth(value, at), at });
  const body = tests.map((condition): Statement => ({
    kind: "if",
    condition,
    yes: [answer(true)],
    no: [],
    at,
  }));
  body.push(answer(false));
  const routine: Routine = { name, parameters: [], locals: [], result: BOOLEAN, body, at, end: at };
  return { kind: "call", routine, arguments: [], type: BOOLEAN, at };
}

/**
 * Whether the guard holds for some values of the parameters. Nothing changes meanwhile, so an alias
 * can be replaced by what it stands for.
 */
function isEnabled(item: RuleItem, enclosures: readonly Enclosure[], outer: Scope): Expression {
  const { guard, at } = item;
  if (enclosures.length === 0) return guard ? readCondition(guard, outer) : truth(true, at);

  const [enclosure, ...rest] = enclosures;
  const scope = outer.inner();
  if (enclosure.kind === "ruleset") {
    const quantifier = bindQuantifier(enclosure.binder, scope);
    return { kind: "exists", quantifier, body: isEnabled(item, rest, scope), type: BOOLEAN, at };
  }
  if (enclosure.kind === "choose") {
    const multiset = asMultiset(readPath(enclosure.multiset, scope));
    const place = bindPlace(enclosure.name, multiset.type, scope);
    const condition = isEnabled(item, rest, scope);
    const count: Expression = { kind: "count", multiset, place, condition, type: INTEGER, at };
    return binary("<", numberAt(0, at), count);
  }

  const { name, value } = enclosure;
  const meaning = placeIn(value, scope) ?? { kind: "expression", expression: read(value, scope) };
  if (meaning.kind === "expression" && meaning.expression.kind === "call") {
    const cause = "where rules have priorities, an alias around them cannot name such a result";
    if (isCompound(meaning.expression.type)) throw new Problem(value.at, cause);
  }
  scope.declare(name, meaning);
  return isEnabled(item, rest, scope);
}
