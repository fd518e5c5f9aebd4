import fc from "fast-check";
import { expect, test } from "vitest";
import * as terms from "../../../translators/finite/terms.js";
import { generated } from "../../support/dice.js";
import { runs } from "../../support/runs.js";
import { attempt } from "./program/machine.js";

const UNFOLDED = {
  not: (operand) => ({ kind: "not", operand }),
  and: (operands) => ({ kind: "and", operands }),
  or: (operands) => ({ kind: "or", operands }),
  sum: (operands) => ({ kind: "sum", operands }),
  binary: (kind, left, right) => ({ kind, left, right }),
  conditional: (condition, yes, no) => ({ kind: "if", condition, yes, no }),
  within: (operand, low, high) => ({ kind: "within", operand, low, high }),
};

/** A term is a constructor's name and its arguments, until it is built. */
function numberOf(dice, depth) {
  const next = () => numberOf(dice, depth - 1);
  if (depth === 0 || dice.maybe(5)) return dice.maybe(3) ? terms.register(0) : dice.below(5) - 2;
  return dice.pick([
    () => ["sum", ["list", ...dice.some(1, 3, next)]],
    () => ["binary", dice.pick(["-", "*"]), next(), next()],
    () => ["binary", dice.pick(["/", "%"]), next(), dice.pick([-2, 1, 3])],
    () => ["within", next(), -dice.below(4), dice.below(4)],
    () => ["conditional", conditionOf(dice, depth - 1), next(), next()],
  ])();
}

function conditionOf(dice, depth) {
  const next = () => conditionOf(dice, depth - 1);
  const side = () => numberOf(dice, depth);
  if (depth === 0 || dice.maybe()) return ["binary", dice.pick(["==", "<", "<="]), side(), side()];
  return dice.maybe(3) ? ["not", next()] : [dice.pick(["and", "or"]), ["list", next(), next()]];
}

function built(plan, constructors) {
  if (!Array.isArray(plan)) return plan;
  const parts = plan.slice(1).map((part) => built(part, constructors));
  return plan[0] === "list" ? parts : constructors[plan[0]](...parts);
}

function outcome(term, input) {
  const body = [{ kind: "store", value: UNFOLDED.sum([term, 2 ** 30]), address: 0 }];
  const theory = { cells: [{ size: 2 ** 31 }], largest: 2 ** 31 };
  return JSON.stringify(attempt(theory, { registers: 1, frame: 0, guard: [], body }, [input], [0]));
}

test("folding keeps a term's value, and whether it faults", () => {
  const property = fc.property(
    generated((dice) => ({ plan: numberOf(dice, 3) })),
    ({ plan }) => {
      const outcomes = (term) => [-3, -1, 0, 1, 2].map((input) => outcome(term, input));
      expect(outcomes(built(plan, terms))).toEqual(outcomes(built(plan, UNFOLDED)));
    },
  );
  fc.assert(property, runs(400));
});

test("a cell is compared with a constant in one load", () => {
  const cell = terms.load(4);
  const value = terms.within(terms.sum([cell, -1]), 0, 2);
  expect(terms.binary("==", value, 1)).toEqual(
    UNFOLDED.binary("==", UNFOLDED.within(cell, 1, 3), 2),
  );
});
