/** The formulas of a `.cub` file as terms. Predicates are written out where they are called. */
import { LIMITS } from "../../text/limits.js";
import { enforceAt, Problem } from "../../text/problems.js";
import type { Term } from "../schema/schema.js";
import {
  allOf,
  anyOf,
  binary,
  conditional,
  constant,
  equal,
  FALSE,
  implies,
  not,
  quantified,
  TRUE,
} from "../schema/terms.js";
import { bindersOf, distinct, type Scope, spend, withLocal, withProcesses } from "./scope.js";
import { PROC_TYPE } from "./symbols.js";
import type { Call, Comparison, Formula, Quantifier, Statement } from "./syntax.js";
import { readAs, readValue } from "./values.js";

const APART_FROM_PARAMETERS =
  "as in Cubicle, the variables of this quantifier differ from the declaration's parameters too";

export function readFormula(formula: Formula, scope: Scope, depth: number = 0): Term {
  if (scope.callAt !== undefined) spend(scope, formula.at, 1);
  switch (formula.kind) {
    case "comparison":
      return readComparison(formula, scope);
    case "true":
      return TRUE;
    case "false":
      return FALSE;
    case "forall":
    case "exists":
      return readQuantifier(formula, scope, depth);
    case "call":
      enforceAt(scope.callAt ?? formula.at, LIMITS.nesting, depth);
      return readFormula(formula.predicate.body, scopeInside(formula, scope), depth + 1);
    default: {
      scope.context.problems.strain.list(formula.operands);
      const operands = formula.operands.map((operand) => readFormula(operand, scope, depth + 1));
      return connect(formula.kind, operands);
    }
  }
}

function connect(kind: "not" | "&&" | "||" | "=>" | "<=>" | "if", operands: Term[]): Term {
  switch (kind) {
    case "not":
      return not(operands[0]);
    case "&&":
      return allOf(operands);
    case "||":
      return anyOf(operands);
    case "=>":
      return implies(operands[0], operands[1]);
    case "<=>":
      return equal(operands[0], operands[1]);
    case "if":
      return conditional(operands[0], operands[1], operands[2]);
  }
}

/** A predicate's body also sees the variables at the place of the call, as a macro does. */
function scopeInside({ predicate, values, at }: Call, scope: Scope): Scope {
  spend(scope, at, values.length);
  let inner: Scope = scope.callAt === undefined ? { ...scope, callAt: at } : scope;
  predicate.parameters.forEach(({ text }, index) => {
    const value = values[index];
    inner = withLocal(inner, text, value && readValue(value, scope));
  });
  return inner;
}

function readQuantifier(quantifier: Quantifier, scope: Scope, depth: number): Term {
  const { kind, at, variables, skipsParameters } = quantifier;
  const binders = bindersOf(variables);
  const apart = distinct(binders, skipsParameters ? scope.parameters : []);
  spend(scope, at, apart.length);

  const inner = withProcesses(scope, binders);
  const body = readFormula(quantifier.body, inner, depth + binders.length);
  const whole = kind === "forall" ? anyOf([...apart.map(not), body]) : allOf([...apart, body]);
  return { ...quantified(kind, binders, whole), at };
}

function readComparison({ relation, left, right, at }: Comparison, scope: Scope): Term {
  const { term: first, type } = readValue(left, scope);
  const second = readAs(type, right, scope);
  const known = knownEquality(first, second, scope);
  if (relation === "=") return known ?? equal(first, second);
  if (relation === "<>") return not(known ?? equal(first, second));

  if (type.domain.kind === "bool" || type.domain.kind === "enum") {
    throw new Problem(at, `the values of type ${type.name} have no order`);
  }
  if (type === PROC_TYPE && (first.kind === "element" || second.kind === "element")) {
    scope.context.orderedAt ??= at;
  }
  const operator = relation.length === 1 ? "<" : "<=";
  if (known === TRUE) return constant(Number(operator === "<="));
  const [low, high] = relation.startsWith("<") ? [first, second] : [second, first];
  return { ...binary(operator, low, high), at };
}

function knownEquality(left: Term, right: Term, { parameters }: Scope): Term | undefined {
  if (left.kind !== "bound" || right.kind !== "bound") return undefined;
  if (left.binder === right.binder) return TRUE;
  return parameters.includes(left.binder) && parameters.includes(right.binder) ? FALSE : undefined;
}

/** The states that an `unsafe` or an `invariant` describes. */
export function readStates({ at, body }: Statement, scope: Scope): Term {
  const { parameters } = scope;
  const apart = distinct(parameters);
  spend(scope, at, apart.length);
  const holds = parameters.length > 0 ? readOutermost(body, true, scope) : readFormula(body, scope);
  return { ...quantified("exists", parameters, allOf([...apart, holds])), at };
}

/** Cubicle takes the variables of an outermost `exists` for further parameters. */
function readOutermost(formula: Formula, isPositive: boolean, scope: Scope): Term {
  if (formula.kind === "not") return not(readOutermost(formula.operands[0], !isPositive, scope));
  if (formula.kind === "call") {
    return readOutermost(formula.predicate.body, isPositive, scopeInside(formula, scope));
  }
  const isQuantifier = formula.kind === "exists" || formula.kind === "forall";
  if (!isQuantifier || formula.skipsParameters || (formula.kind === "exists") !== isPositive) {
    return readFormula(formula, scope);
  }
  scope.context.problems.warn(formula.at, APART_FROM_PARAMETERS);
  return readFormula({ ...formula, skipsParameters: true }, scope);
}
