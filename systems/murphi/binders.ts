/**
 * Reads what gives a name to a value for a while: a quantifier, an alias, the places of a multiset.
 * The name is declared in the scope that is passed.
 */
import { Problem } from "../../text/problems.js";
import type {
  Alias,
  Expression,
  MultisetType,
  Quantifier,
  Selection,
  ValueType,
  Variable,
} from "../program/program.js";
import { INTEGER } from "../program/types.js";
import { boundOf, isConstant, localConstant } from "./constants.js";
import { read, readCondition, readNumber } from "./operands.js";
import { accessTo, asMultiset, placeIn } from "./paths.js";
import { rumurOnly } from "./refusals.js";
import { meaningOf, type Scope } from "./scope.js";
import type { Binder, Definition, Name, SelectionTerm, Term } from "./syntax/tree.js";
import { readSimpleType } from "./types.js";
import { asNamed } from "./undefined.js";

export function bindValue(name: Name, type: ValueType, scope: Scope): Variable {
  const variable: Variable = { name: name.text, type, storage: "value", at: name.at };
  scope.declare(name, meaningOf(variable, "bound by a loop or a ruleset"));
  return variable;
}

export function bindQuantifier(binder: Binder, scope: Scope): Quantifier {
  if ("type" in binder) {
    const over = readSimpleType(binder.type, scope);
    return { kind: "type", over, variable: bindValue(binder.name, over, scope) };
  }
  const from = readNumber(binder.from, scope);
  const to = readNumber(binder.to, scope);
  const by = readStep(binder.by, scope);
  if (from.kind === "literal" && to.kind === "literal" && (to.value - from.value) * by < 0) {
    scope.context.problems.warn(from.at, "this loop steps away from its end, so it never runs");
  }
  return { kind: "count", from, to, by, variable: bindValue(binder.name, INTEGER, scope) };
}

export function readStep(term: Term | undefined, scope: Scope): number {
  if (!term) return 1;
  const { at } = term;
  const step = readNumber(term, scope);
  if (!isConstant(step)) throw new Problem(at, rumurOnly("a loop's step that is no constant"));
  const { value } = boundOf(step, "a step");
  if (value === 0) throw new Problem(at, "the step of a loop cannot be 0");
  scope.context.pins.push({ expressions: [step], cause: "this step depends on a size", at });
  return value;
}

export function bindPlace(name: Name, multiset: MultisetType, scope: Scope): Variable {
  const variable: Variable = { name: name.text, type: INTEGER, storage: "value", at: name.at };
  scope.declare(name, { kind: "place", variable, multiset });
  return variable;
}

/** `cells` is the term's multiset, which has been read. */
export function readSelection(term: SelectionTerm, cells: Expression, scope: Scope): Selection {
  const multiset = asMultiset(cells);
  const inner = scope.inner();
  const place = bindPlace(term.name, multiset.type, inner);
  return { multiset, place, condition: readCondition(term.condition, inner) };
}

/** Undefined where the name stands for a constant or a place, and nothing is left to evaluate. */
export function bindAlias({ name, value: term }: Definition, scope: Scope): Alias | undefined {
  const place = placeIn(term, scope);
  if (place) {
    scope.declare(name, place);
    return undefined;
  }
  const value = read(term, scope);
  if (isConstant(value)) {
    scope.declare(name, localConstant(name.text, value));
    return undefined;
  }

  const alias = aliasOf(name, asNamed(value));
  const { readOnly, owner } = accessTo(term, scope);
  scope.declare(
    name,
    meaningOf(alias.variable, readOnly && `an alias of what is ${readOnly}`, owner),
  );
  return alias;
}

export function aliasOf({ text, at }: Name, value: Expression): Alias {
  const { kind, type } = value;
  const computed = kind === "call" ? "local" : "value";
  const storage = kind === "designator" ? "reference" : computed;
  return { kind: "alias", variable: { name: text, type, storage, at }, value };
}
