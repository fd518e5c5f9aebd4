/** Reads the operators that stand between terms. */
import { Problem } from "../../text/problems.js";
import type { Expression, Operator } from "../program/program.js";
import { BOOLEAN, INTEGER } from "../program/types.js";
import { commonType, fitted, holdsMultiset, isNumber } from "./compatibility.js";
import { asCondition, asNumber, read } from "./operands.js";
import { placeIn, readPlace } from "./paths.js";
import { rumurOnly } from "./refusals.js";
import type { Scope } from "./scope.js";
import type { Chain, Term } from "./syntax/tree.js";
import { defined } from "./undefined.js";

/** A longer chain of `&` or of `|` is nested by halves, so that it is never deep. */
const LONGEST_CHAIN = 32;

export function binary(operator: Operator, left: Expression, right: Expression): Expression {
  const type = "+-*/%".includes(operator) ? INTEGER : BOOLEAN;
  return { kind: "binary", operator, left, right, type, at: left.at };
}

export function not(operand: Expression, at: number = operand.at): Expression {
  return { kind: "not", operand, type: BOOLEAN, at };
}

export function truth(value: boolean, at: number): Expression {
  return { kind: "literal", value: Number(value), type: BOOLEAN, at };
}

/** One operand or more. */
export function joined(operator: "&" | "|" | "->", operands: readonly Expression[]): Expression {
  if (operands.length <= LONGEST_CHAIN) {
    return operands.reduce((left, right) => binary(operator, left, right));
  }
  const half = operands.length >> 1;
  const left = joined(operator, operands.slice(0, half));
  return binary(operator, left, joined(operator, operands.slice(half)));
}

export function readChain({ first, rest }: Chain, scope: Scope): Expression {
  const [{ operator, operand: second }] = rest;
  const sign = operator.text;
  if (sign === "=") return readEquality(first, second, scope);
  if (sign === "!=") return not(readEquality(first, second, scope));

  const operands = [read(first, scope), ...rest.map(({ operand }) => read(operand, scope))];
  if ((sign === "&" || sign === "|") && operands.every(({ type }) => isNumber(type))) {
    throw new Problem(operator.at, rumurOnly(`the bitwise operator '${sign}' on numbers`));
  }
  if (sign === "&" || sign === "&&") return joined("&", operands.map(asCondition));
  if (sign === "|" || sign === "||") return joined("|", operands.map(asCondition));
  if (sign === "->") return joined(sign, operands.map(asCondition));

  const numbers = operands.map(asNumber);
  if (sign === ">") return not(binary("<=", numbers[0], numbers[1]));
  if (sign === ">=") return not(binary("<", numbers[0], numbers[1]));
  scope.context.problems.strain.list(numbers);
  return numbers.reduce((left, right, index) =>
    binary(rest[index - 1].operator.text as Operator, left, right),
  );
}

function readEquality(first: Term, second: Term, scope: Scope): Expression {
  const place = placeIn(first, scope);
  if (place) {
    const [left, right] = [first, second].map((term): Expression => {
      const variable = readPlace(term, place.multiset, scope);
      return { kind: "value", variable, type: INTEGER, at: term.at };
    });
    return binary("=", left, right);
  }

  const left = read(first, scope);
  const right = read(second, scope);
  if (holdsMultiset(left.type)) throw new Problem(left.at, "multisets cannot be compared");
  const type = commonType(left, right, scope.context);
  const widened = (side: Expression): Expression =>
    fitted(type.kind === "union" ? usedAsEnum(side) : side, type, scope.context);
  return binary("=", widened(left), widened(right));
}

/** To compare an undefined enum is a fault, even with a union, whose own `=` would allow it. */
function usedAsEnum(side: Expression): Expression {
  return side.type.kind === "enum" ? defined(side) : side;
}
