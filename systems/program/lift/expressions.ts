/**
 * A program's expressions as terms. What may fault in one becomes a check on the path. A value is
 * *used* where it must be defined, and *copied* where it need not be.
 */
import type { Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import { dataType } from "../interpreter/typing.js";
import type { Call, Designator, Expression, Quantifier, Selection, Variable } from "../program.js";
import { BOOLEAN, isCompound } from "../types.js";
import { converted, type Copied, heldIn, simpleType, stored } from "./conversions.js";
import type { Frame, Place } from "./frame.js";
import { atMost, between, plus, shifted } from "./linear.js";
import { calculated, literalOf } from "./operators.js";
import {
  allocate,
  areEqual,
  copy,
  elementOf,
  fieldOf,
  fill,
  frozen,
  isTaken,
  placesOf,
  placeType,
  read,
  requireAlike,
} from "./places.js";
import { quantify, type Stretch, stretchesOfCount, stretchesOfType } from "./stretches.js";

type Of<Kind> = Expression & { readonly kind: Kind };

/** A value that is being copied. One of a compound type is a place that is frozen. */
type Obtained = Copied | Place;

const DEEPEST_CALLS = 100;

export function holds(expression: Expression, frame: Frame): Term {
  const { terms, facts, codings } = frame;
  terms.at = expression.at;
  switch (expression.kind) {
    case "not":
      return terms.not(holds(expression.operand, frame));
    case "binary":
      return related(expression, frame);
    case "forall":
    case "exists": {
      const { kind, quantifier, body } = expression;
      return quantify(frame, kind, stretchesOf(quantifier, frame), (value) => {
        frame.values.set(quantifier.variable, value);
        return holds(body, frame);
      });
    }
    case "is undefined":
      return copied(expression.operand, frame).isUndefined;
    case "member": {
      const { value, isUndefined } = copied(expression.operand, frame);
      const ends = codings.endsIn(simpleType(expression.operand.type), expression.of);
      const isInside = ends ? between(terms, value, ends) : FALSE;
      return facts.simple(terms.all([terms.not(isUndefined), isInside]));
    }
    default:
      return facts.equal(used(expression, frame), TRUE);
  }
}

/** The operands of a chain such as `a & b & c`. */
export function operandsOf(expression: Expression, operator: "&" | "|"): Expression[] {
  const operands: Expression[] = [];
  let rest = expression;
  for (; rest.kind === "binary" && rest.operator === operator; rest = rest.left) {
    operands.push(rest.right);
  }
  return [rest, ...operands.reverse()];
}

function related(expression: Of<"binary">, frame: Frame): Term {
  const { terms, facts, path } = frame;
  const { operator, left, right } = expression;
  if (operator === "&" || operator === "|") {
    const operands = operandsOf(expression, operator).map((each) => () => holds(each, frame));
    return path.junction(operator === "&" ? "and" : "or", operands);
  }
  if (operator === "->") {
    return path.junction("or", [() => terms.not(holds(left, frame)), () => holds(right, frame)]);
  }
  if (operator !== "=") {
    const lower = shifted(terms, used(left, frame), Number(operator === "<"));
    return facts.simple(atMost(terms, lower, used(right, frame)));
  }
  if (!isCompound(left.type)) return facts.equal(compared(left, frame), compared(right, frame));
  const [ours, theirs] = [whole(left, frame), whole(right, frame)];
  requireAlike(frame, ours.type, theirs.type);
  return areEqual(frame, ours, theirs);
}

/** For `=` and `switch`, to which an undefined scalarset or union is a value like any other. */
export function compared(expression: Expression, frame: Frame): Term {
  const { type } = expression;
  if (type.kind !== "scalarset" && type.kind !== "union") return used(expression, frame);
  return stored(frame, type, copied(expression, frame));
}

export function used(expression: Expression, frame: Frame): Term {
  const { value, isUndefined } = copied(expression, frame);
  if (isUndefined === FALSE) return value;
  frame.path.check(frame.terms.not(isUndefined));
  return frame.facts.simple(value);
}

function copied(expression: Expression, frame: Frame): Copied {
  frame.terms.at = expression.at;
  switch (expression.kind) {
    case "designator":
    case "call":
    case "undefined": {
      const place = placeOf(expression, frame);
      return heldIn(frame, simpleType(place.type), read(frame, place));
    }
    case "convert": {
      const { operand, type } = expression;
      return converted(frame, simpleType(operand.type), simpleType(type), copied(operand, frame));
    }
    default:
      return { value: computed(expression, frame), isUndefined: FALSE };
  }
}

function placeOf(expression: Expression, frame: Frame): Place {
  if (expression.kind === "designator") return locate(expression, frame);
  const result = expression.kind === "call" ? call(expression, frame) : undefined;
  return result ?? allocate(frame, "undefined", dataType(expression.type));
}

function whole(expression: Expression, frame: Frame): Place {
  return frozen(frame, placeOf(expression, frame));
}

export function obtained(expression: Expression, frame: Frame): Obtained {
  return isCompound(expression.type) ? whole(expression, frame) : copied(expression, frame);
}

/** Ends a copy. */
export function put(target: Place, given: Obtained, frame: Frame): void {
  if ("leaves" in given) return copy(frame, given, target);
  const value = stored(frame, simpleType(target.type), given);
  fill(frame, target, () => value);
}

function computed(expression: Expression, frame: Frame): Term {
  const { terms, path } = frame;
  switch (expression.kind) {
    case "literal":
      return literalOf(frame, expression.type, expression.value);
    case "constant": {
      const { constant, type } = expression;
      const size = frame.sizes.get(constant);
      if (size) return size;
      const definition = frame.sizes.size > 0 ? constant.definition : undefined;
      return definition ? used(definition, frame) : literalOf(frame, type, constant.value);
    }
    case "value":
      return boundValue(expression.variable, frame);
    case "conditional": {
      const condition = holds(expression.condition, frame);
      let [yes, no] = [FALSE, FALSE];
      path.branch(
        condition,
        () => (yes = used(expression.yes, frame)),
        () => (no = used(expression.no, frame)),
      );
      return terms.conditional(condition, yes, no);
    }
    case "count": {
      let count = FALSE;
      forEachPlace(expression, frame, (meets) => (count = plus(terms, count, terms.number(meets))));
      return count;
    }
    default: {
      if (expression.kind !== "binary" || expression.type.kind === "boolean") {
        return terms.number(holds(expression, frame));
      }
      const [left, right] = [used(expression.left, frame), used(expression.right, frame)];
      terms.at = expression.at;
      return calculated(frame, expression.operator, left, right);
    }
  }
}

export function boundValue(variable: Variable, { values, terms }: Frame): Term {
  const value = values.get(variable);
  if (!value) throw terms.obstacle(`a type here depends on '${variable.name}'`);
  return value;
}

export function stretchesOf(quantifier: Quantifier, frame: Frame): Stretch[] {
  const { name } = quantifier.variable;
  if (quantifier.kind === "type") return stretchesOfType(frame, name, quantifier.over);
  const ends = [used(quantifier.from, frame), used(quantifier.to, frame)] as const;
  return stretchesOfCount(frame, name, ends, quantifier.by);
}

/** `visit` gets the condition that the place is taken and selected. */
export function forEachPlace(
  selection: Selection,
  frame: Frame,
  visit: (meets: Term, multiset: Place, place: Term) => void,
): void {
  const multiset = locate(selection.multiset, frame);
  for (const place of placesOf(frame, multiset)) {
    frame.values.set(selection.place, place);
    const tests = [() => isTaken(frame, multiset, place), () => holds(selection.condition, frame)];
    visit(frame.path.junction("and", tests), multiset, place);
  }
}

export function locate({ variable, selectors }: Designator, frame: Frame): Place {
  const { terms, path, codings } = frame;
  const root = frame.places.get(variable) ?? frame.globals.get(variable);
  if (!root) throw new Error(`'${variable.name}' has no cells`);
  return selectors.reduce((place, selector) => {
    if (selector.kind === "field") return fieldOf(place, selector.field);
    const { type } = place;
    const index =
      selector.kind === "index" ? used(selector.index, frame) : boundValue(selector.place, frame);
    const over = type.kind === "multiset" ? placeType(frame, type) : "index" in type && type.index;
    if (over && over.kind === "range") path.check(between(terms, index, codings.of(over)));
    return elementOf(place, index);
  }, root);
}

/** Gives the cells of a function's result. */
export function call({ routine, arguments: given }: Call, caller: Frame): Place | undefined {
  const { terms, path, depth } = caller;
  if (depth >= DEEPEST_CALLS) {
    throw terms.obstacle(`the calls of '${routine.name}' have no bound that is known`);
  }
  const places = new Map<Variable, Place>();
  routine.parameters.forEach((each, at) => places.set(each, passed(given[at], each, caller)));

  const result = routine.result && allocate(caller, routine.name, routine.result);
  const own = { places, values: new Map<Variable, Term>(), result, depth: depth + 1 };
  const frame = withLocals(routine.locals, { ...caller, ...own });
  frame.execute(routine.body, frame);
  if (result) path.check(hasReturned(frame));
  return result;
}

function passed(argument: Expression, parameter: Variable, frame: Frame): Place {
  const isShared = argument.type.kind !== "range" || argument.type === parameter.type;
  if (argument.kind !== "designator" || !isShared) return copyFor(parameter, argument, frame);
  const place = locate(argument, frame);
  requireAlike(frame, place.type, dataType(parameter.type));
  return place;
}

export function withLocals(locals: readonly Variable[], frame: Frame): Frame {
  for (const local of locals) frame.places.set(local, cellsFor(local, frame));
  const flag = allocate(frame, "return", BOOLEAN);
  fill(frame, flag, () => FALSE);
  return { ...frame, returned: flag.leaves[0] };
}

export function hasReturned({ facts, path, returned }: Frame): Term {
  return returned ? facts.equal(path.read(returned, []), TRUE) : FALSE;
}

function cellsFor({ name, type }: Variable, frame: Frame): Place {
  return allocate(frame, name, dataType(type));
}

export function copyFor(variable: Variable, value: Expression, frame: Frame): Place {
  const place = cellsFor(variable, frame);
  put(place, obtained(value, frame), frame);
  return place;
}
