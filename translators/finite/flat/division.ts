/** A system's `/` and `%`, from those of a finite theory, which round toward 0. */
import type { Instruction, Term } from "../../../logic/finite/theory.js";
import { and, binary, conditional, not, register, sum } from "../terms.js";

const DIVIDEND = register(0);
const DIVISOR = register(1);
const REST = binary("%", DIVIDEND, DIVISOR);

/** The body of a routine of the two operands. */
export function divisionRoutine(operator: "/" | "%"): Instruction[] {
  return [
    { kind: "if", condition: binary("==", DIVISOR, 0), yes: [{ kind: "fault" }], no: [] },
    { kind: "return", value: operator === "/" ? roundedDown() : neverNegative() },
  ];
}

function roundedDown(): Term {
  const signsDiffer = not(binary("==", isNegative(DIVIDEND), isNegative(DIVISOR)));
  const wasRoundedUp = and([not(binary("==", REST, 0)), signsDiffer]);
  return binary("-", binary("/", DIVIDEND, DIVISOR), wasRoundedUp);
}

function neverNegative(): Term {
  const modulus = conditional(isNegative(DIVISOR), binary("-", 0, DIVISOR), DIVISOR);
  return sum([REST, conditional(isNegative(REST), modulus, 0)]);
}

function isNegative(term: Term): Term {
  return binary("<", term, 0);
}
