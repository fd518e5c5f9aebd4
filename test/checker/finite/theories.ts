/** Small finite theories, and the checker's ruling on a list of their states. */
import { ListCheck } from "../../../checker/finite/list-check.js";
import { packingOf } from "../../../logic/finite/states.js";

export const load = (address) => ({ kind: "load", address });
export const register = (number) => ({ kind: "register", register: number });
export const sum = (...operands) => ({ kind: "sum", operands });
export const not = (operand) => ({ kind: "not", operand });
export const apply = (kind, left, right) => ({ kind, left, right });
export const equal = (left, right) => apply("==", left, right);
export const choice = (condition, yes, no) => ({ kind: "if", condition, yes, no });
export const store = (address, value) => ({ kind: "store", address, value });
export const FAULTY = { kind: "within", operand: 1, low: 0, high: 0 };

export const cell = (size, more = {}) => ({ size, indices: [], holds: [], ...more });

export function arrayOver(sort, length, size) {
  return Array.from({ length }, (_, element) =>
    cell(size, { indices: [{ sort, element, stride: 1 }] }),
  );
}

/** Each parameter counts from 0, and has this many values. */
export function rule(conditions, body = [], { parameters = [], ...more } = {}) {
  return {
    parameters: parameters.map((count) => ({ low: 0, high: count - 1 })),
    registers: parameters.length,
    frame: 0,
    guard: conditions.map((condition) => ({ kind: "require", condition })),
    ordered: [],
    body,
    ...more,
  };
}

export const never = (name, test) => ({ kind: "state", name, test });

export function theoryOf(parts) {
  const empty = { name: "t", sorts: [], bags: [], routines: [], rules: [], goals: [] };
  return { ...empty, largest: 255, starts: [rule([])], ...parts };
}

export function groundsOf(theory, constants = []) {
  const system = { variables: theory.cells.map((_, at) => ({ name: `x${at}` })) };
  return { constants, finite: () => ({ system, theory }) };
}

export function instalmentOf(theory, states, renamed = []) {
  const { fields, width } = packingOf(theory.cells);
  const block = new Uint32Array(states.length * width);
  for (const [row, state] of states.entries()) {
    for (const [at, { word, shift }] of fields.entries()) {
      block[row * width + word] |= state[at] << shift;
    }
  }
  return { renamed, width, offset: 0, block, expanded: 0 };
}

/** It may be asked about every goal. */
export function checkOf(theory, ...instalments) {
  const names = theory.goals.map(({ name }) => name);
  const check = new ListCheck(groundsOf(theory), [], names);
  for (const instalment of instalments) check.take(instalment);
  return check;
}

export function inWords({ verdict, reason }) {
  return reason ? `${verdict}: ${reason}` : verdict;
}

export function ruling(theory, states, renamed = [], properties = []) {
  return inWords(checkOf(theory, instalmentOf(theory, states, renamed)).conclude(properties));
}
