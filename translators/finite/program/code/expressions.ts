/** The code for an expression of a simple type: some instructions, and a term to follow them. */
import type { Term } from "../../../../logic/finite/theory.js";
import { join } from "../../../../systems/interval-arithmetic.js";
import type { Expression } from "../../../../systems/program/program.js";
import { countOf, isCompound, widthOf } from "../../../../systems/program/types.js";
import { and, binary, conditional, load, not, register, sum } from "../../terms.js";
import { membersOf, type Of, simpleType } from "../syntax.js";
import { call, cellsOf } from "./calls.js";
import { forAll, junction, loop, upTo } from "./loops.js";
import { count } from "./multisets.js";
import { boundValue, locate, read, used } from "./places.js";
import type { Unit, Value } from "./unit.js";
import { computed, constant, converted, truth, undefinedIn } from "./values.js";

/** Up to this many cells are compared without a loop. */
const MOST_CELLS_IN_A_ROW = 8;

export function valueOf(unit: Unit, expression: Expression): Value {
  unit.spent++;
  const value = written(unit, expression);
  const isKnown = typeof value.term === "number" && value.term >= value.low;
  return isKnown ? constant(Number(value.term)) : value;
}

function written(unit: Unit, expression: Expression): Value {
  switch (expression.kind) {
    case "literal":
      return constant(expression.value);
    case "constant":
      return constant(expression.constant.value);
    case "value":
      return boundValue(unit, expression.variable);
    case "undefined":
      return undefinedIn(simpleType(expression.type));
    case "designator":
      return read(locate(unit, expression), simpleType(expression.type));
    case "call":
      return read(call(unit, expression), simpleType(expression.type));
    case "convert": {
      const { operand, type } = expression;
      return converted(unit, valueOf(unit, operand), simpleType(operand.type), simpleType(type));
    }
    case "not":
      return truth(is(unit, expression.operand, false));
    case "binary":
      return operated(unit, expression);
    case "conditional":
      return chosen(unit, expression);
    case "forall":
    case "exists": {
      const { kind, quantifier, body } = expression;
      const holds = forAll(unit, quantifier, [body], () => is(unit, body, kind === "forall"));
      return truth(kind === "forall" ? holds : not(holds));
    }
    case "is undefined":
      return truth(isUndefined(unit, expression.operand));
    case "member":
      return truth(isMember(unit, expression));
    case "count":
      return count(unit, expression);
  }
}

/** Whether a condition has this value. */
export function is(unit: Unit, condition: Expression, wanted: boolean): Term {
  const { term } = used(unit, condition);
  return wanted ? term : not(term);
}

/** Conditions, each with a value, that all have theirs exactly if this one has. In their order. */
export function conjunctsOf(condition: Expression, wanted: boolean): [Expression, boolean][] {
  const conjuncts: [Expression, boolean][] = [];
  const waiting: [Expression, boolean][] = [[condition, wanted]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [part, value] = next;
    const splitters = value ? ["&"] : ["|", "->"];
    if (part.kind === "not") waiting.push([part.operand, !value]);
    else if (part.kind === "binary" && splitters.includes(part.operator)) {
      waiting.push([part.right, value], [part.left, part.operator !== "|"]);
    } else conjuncts.push(next);
  }
  return conjuncts;
}

/** For `=` and `switch`, to which an undefined scalarset or union is one more value. */
export function compared(unit: Unit, expression: Expression): Term {
  const { kind } = expression.type;
  const mayBeUndefined = kind === "scalarset" || kind === "union";
  return (mayBeUndefined ? valueOf(unit, expression) : used(unit, expression)).term;
}

function operated(unit: Unit, expression: Of<"binary">): Value {
  const { operator, left, right, at } = expression;
  if (operator === "&" || operator === "|" || operator === "->") {
    const isAnd = operator === "&";
    const operands = conjunctsOf(expression, isAnd).map(
      ([part, value]) =>
        () =>
          is(unit, part, value === isAnd),
    );
    return truth(junction(unit, isAnd ? "and" : "or", operands));
  }
  if (operator === "=") return truth(areEqual(unit, left, right));

  const first = used(unit, left);
  const [term, second] = unit.before(first.term, () => used(unit, right));
  if (operator === "<" || operator === "<=") return truth(binary(operator, term, second.term));
  return computed(unit, operator, [{ ...first, term }, second], at);
}

function areEqual(unit: Unit, left: Expression, right: Expression): Term {
  if (!isCompound(left.type)) {
    return binary("==", ...unit.before(compared(unit, left), () => compared(unit, right)));
  }
  const first = unit.pinned(cellsOf(unit, left, [right]));
  const second = unit.pinned(cellsOf(unit, right));
  return forAllCells(unit, widthOf(left.type), (offset) =>
    binary("==", load(sum([first, offset])), load(sum([second, offset]))),
  );
}

function isUndefined(unit: Unit, operand: Expression): Term {
  if (isCompound(operand.type)) {
    const address = unit.pinned(cellsOf(unit, operand));
    return forAllCells(unit, widthOf(operand.type), (offset) =>
      binary("==", load(sum([address, offset])), 0),
    );
  }
  const { term, low, mayBeUndefined } = valueOf(unit, operand);
  if (mayBeUndefined) return binary("==", term, low - 1);
  unit.pinned(term);
  return 0;
}

function forAllCells(unit: Unit, width: number, condition: (offset: Term) => Term): Term {
  if (width <= MOST_CELLS_IN_A_ROW) {
    return and(Array.from({ length: width }, (_, offset) => condition(offset)));
  }
  const holds = unit.holding(1);
  const check = ({ term }: Value): void => unit.set(holds, condition(term));
  loop(unit, upTo(width), check, () => register(holds));
  return register(holds);
}

function isMember(unit: Unit, { operand, of }: Of<"member">): Term {
  const value = unit.repeatable(valueOf(unit, operand).term);
  const found = membersOf(simpleType(operand.type)).find(({ member }) => member === of);
  if (!found) return 0;
  return and([binary("<=", found.first, value), binary("<", value, found.first + countOf(of))]);
}

function chosen(unit: Unit, expression: Of<"conditional">): Value {
  const condition = is(unit, expression.condition, true);
  if (typeof condition === "number") return used(unit, condition ? expression.yes : expression.no);
  const [yes, first] = unit.aside(() => used(unit, expression.yes));
  const [no, second] = unit.aside(() => used(unit, expression.no));
  const bounds = join(first, second);
  if (yes.length + no.length === 0) {
    return { ...bounds, term: conditional(condition, first.term, second.term) };
  }
  const result = unit.holding(0);
  yes.push({ kind: "set", register: result, value: first.term });
  no.push({ kind: "set", register: result, value: second.term });
  unit.emit({ kind: "if", condition, yes, no });
  return { ...bounds, term: register(result) };
}
