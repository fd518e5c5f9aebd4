/** Runs the code of a finite theory naively, and throws if it breaks a promise of such code. */
import { STACK_CELLS } from "../../../../logic/finite/theory.js";

const FAULT = { kind: "fault" };
const DISABLED = { kind: "disabled" };

const OPERATORS = {
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (a - (a % b)) / b,
  "%": (a, b) => a % b,
  "==": (a, b) => Number(a === b),
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
};

function promised(holds, what) {
  if (!holds) throw new Error(`the code breaks a promise: ${what}`);
}

function exact(value) {
  promised(Number.isSafeInteger(value), "exact integers");
  return value + 0;
}

function truthOf(term, scope) {
  const value = valueOf(term, scope);
  promised(value === 0 || value === 1, "a condition is 0 or 1");
  return value === 1;
}

function loaded(address, { memory, base, unit }) {
  promised(address >= 0 && address < base + unit.frame, "addresses in bounds");
  promised(memory[address] !== undefined, "a cell is written before it is read");
  return memory[address];
}

function store(address, value, { memory, base, unit, theory, inGuard }) {
  const { cells, largest } = theory;
  promised(address >= (inGuard ? cells.length : 0) && address < base + unit.frame, "stores");
  promised(value >= 0 && value <= largest && !(value >= cells[address]?.size), "sizes of cells");
  memory[address] = value;
}

function valueOf(term, scope) {
  if (typeof term === "number") return exact(term);
  switch (term.kind) {
    case "register":
      promised(term.register < scope.unit.registers, "registers in bounds");
      return exact(scope.registers[term.register]);
    case "frame":
      return scope.base;
    case "renamed":
      return scope.renamed;
    case "load":
      return loaded(valueOf(term.address, scope), scope);
    case "not":
      return Number(!truthOf(term.operand, scope));
    case "and":
      return Number(term.operands.every((operand) => truthOf(operand, scope)));
    case "or":
      return Number(term.operands.some((operand) => truthOf(operand, scope)));
    case "sum":
      return term.operands.reduce((total, operand) => exact(total + valueOf(operand, scope)), 0);
    case "if":
      return valueOf(truthOf(term.condition, scope) ? term.yes : term.no, scope);
    case "within": {
      const value = valueOf(term.operand, scope);
      if (value < term.low || value > term.high) throw FAULT;
      return value;
    }
    case "call": {
      const registers = term.arguments.map((argument) => valueOf(argument, scope));
      const unit = scope.theory.routines[term.routine];
      const base = scope.base + scope.unit.frame;
      promised(registers.length === unit.parameters, "arguments");
      promised(base + unit.frame <= scope.theory.cells.length + STACK_CELLS, "the stack");
      scope.memory.length = Math.min(scope.memory.length, base);
      return execute(unit.body, { ...scope, unit, base, registers }) ?? 0;
    }
    default:
      return exact(OPERATORS[term.kind](valueOf(term.left, scope), valueOf(term.right, scope)));
  }
}

/** Gives what is returned, if anything is. */
function execute(body, scope) {
  for (const instruction of body) {
    const { kind, condition, value, length } = instruction;
    let result;
    if (kind === "fault") throw FAULT;
    else if (kind === "abandon" || (kind === "require" && !truthOf(condition, scope))) {
      throw DISABLED;
    } else if (kind === "return") return valueOf(value, scope);
    else if (kind === "set") scope.registers[instruction.register] = valueOf(value, scope);
    else if (kind === "if") {
      result = execute(truthOf(condition, scope) ? instruction.yes : instruction.no, scope);
    } else if (kind === "while") {
      while (result === undefined && truthOf(condition, scope)) {
        result = execute(instruction.body, scope);
      }
    } else if (kind === "store") {
      const cell = valueOf(value, scope);
      store(valueOf(instruction.address, scope), cell, scope);
    } else if (kind === "copy" || kind === "fill") {
      const from = kind === "copy" ? valueOf(instruction.from, scope) : undefined;
      const to = valueOf(instruction.to, scope);
      promised(from === to || !(Math.abs(from - to) < length), "copies are the same or apart");
      for (let at = 0; at < length; at++) store(to + at, value ?? loaded(from + at, scope), scope);
    }
    if (result !== undefined) return result;
  }
}

/** What a start, a rule or a test does: `{ kind }`, and `cells` if that is "taken". */
export function attempt(theory, unit, inputs, cells, renamed = 0) {
  const memory = [...cells];
  const scope = { theory, unit, memory, renamed, base: cells.length, registers: [...inputs] };
  try {
    execute(unit.guard, { ...scope, inGuard: true });
    execute(unit.body ?? [], scope);
  } catch (thrown) {
    if (thrown === FAULT || thrown === DISABLED) return thrown;
    throw thrown;
  }
  return { kind: "taken", cells: memory.slice(0, cells.length) };
}
