/** Reads a term to an expression with a type. */
import { Problem } from "../../text/problems.js";
import type { Expression } from "../program/program.js";
import { BOOLEAN, INTEGER } from "../program/types.js";
import { bindQuantifier, readSelection } from "./binders.js";
import { readCall } from "./calls.js";
import { commonType, fitted, isNumber, membersOf, mismatch, unionOf } from "./compatibility.js";
import { numberAt, readCondition, readNumber, readSimple } from "./operands.js";
import { binary, not, readChain, truth } from "./operators.js";
import { readPath } from "./paths.js";
import { rumurOnly } from "./refusals.js";
import type { Scope } from "./scope.js";
import type { Term } from "./syntax/tree.js";
import { readType } from "./types.js";

type TermOf<Kind extends Term["kind"]> = Extract<Term, { kind: Kind }>;

export function readExpression(term: Term, scope: Scope): Expression {
  const { at } = term;
  switch (term.kind) {
    case "path":
      return readPath(term, scope);
    case "chain":
      return readChain(term, scope);
    case "number":
      scope.context.problems.strain.number(at, term.value);
      return numberAt(term.value, at);
    case "truth":
      return truth(term.value, at);
    case "undefined":
      throw new Problem(at, "'undefined' can only be assigned or passed; test with 'isundefined'");
    case "!":
      return not(readCondition(term.operand, scope), at);
    case "+":
    case "-": {
      const operand = readNumber(term.operand, scope);
      if (operand.kind !== "literal") return binary(term.kind, numberAt(0, at), operand);
      return numberAt(term.kind === "-" ? 0 - operand.value : operand.value, at);
    }
    case "?":
      return readConditional(term, scope);
    case "forall":
    case "exists": {
      const inner = scope.inner();
      const quantifier = bindQuantifier(term.binder, inner);
      const body = readCondition(term.body, inner);
      return { kind: term.kind, quantifier, body, type: BOOLEAN, at };
    }
    case "isundefined":
      return readIsUndefined(term.operand, scope, at);
    case "ismember":
      return readIsMember(term, scope);
    case "multisetcount": {
      const selection = readSelection(term, readPath(term.multiset, scope), scope);
      return { kind: "count", ...selection, type: INTEGER, at };
    }
    case "call": {
      const call = readCall(term, scope);
      const type = call.routine.result;
      if (!type) throw new Problem(at, `'${term.name.text}' is a procedure, and has no value`);
      return { kind: "call", ...call, type, at };
    }
  }
}

function readConditional(term: TermOf<"?">, scope: Scope): Expression {
  const { context } = scope;
  const condition = readCondition(term.condition, scope);
  const first = readSimple(term.yes, scope);
  const second = readSimple(term.no, scope);
  const isMixed = isNumber(first.type) && first.type !== second.type;
  const type = isMixed ? INTEGER : commonType(first, second, context);
  const [yes, no] = [first, second].map((side) => fitted(side, type, context));
  return { kind: "conditional", condition, yes, no, type, at: term.at };
}

/** A constant, or the variable of a loop, is never undefined. */
function readIsUndefined(term: Term, scope: Scope, at: number): Expression {
  if (term.kind !== "path") throw new Problem(term.at, "'isundefined' needs a variable");
  const operand = readSimple(term, scope);
  if (operand.kind === "call") throw new Problem(term.at, "'isundefined' needs a variable");
  if (operand.kind !== "designator") return truth(false, at);
  return { kind: "is undefined", operand, type: BOOLEAN, at };
}

/** The operand is put in a union that has the member, if its own type is none. */
function readIsMember(term: TermOf<"ismember">, scope: Scope): Expression {
  const { context } = scope;
  const value = readSimple(term.operand, scope);
  const of = readType(term.type, scope);
  if (of.kind !== "enum" && of.kind !== "scalarset") {
    const construct = "'ismember' of another type than an enum or a scalarset";
    throw new Problem(term.type.at, rumurOnly(construct));
  }
  const members = membersOf(value.type);
  if (members.length === 0) throw mismatch(value, "a value of a union");

  const isReady = value.type.kind === "union" && members.includes(of);
  const operand = isReady ? value : fitted(value, unionOf([...members, of], context), context);
  return { kind: "member", operand, of, type: BOOLEAN, at: term.at };
}
