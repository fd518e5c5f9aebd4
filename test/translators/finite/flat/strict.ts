/** Interprets a finite theory, and throws where its code breaks a promise that engines rely on. */
import { product } from "../../../support/dice.js";

const [FAULT, ABANDON] = [Symbol("fault"), Symbol("abandon")];
const OPERATORS = {
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => Math.trunc(a / b),
  "%": (a, b) => a % b,
  "==": (a, b) => Number(a === b),
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
};

function exact(number) {
  if (!Number.isSafeInteger(number)) throw new Error(`${number} is no exact integer`);
  return number + 0;
}

function truth(number) {
  if (number !== 0 && number !== 1) throw new Error(`${number} is no condition`);
  return number === 1;
}

class Activation {
  constructor(theory, memory, end, registers, count) {
    Object.assign(this, { theory, memory, end, registers, count });
  }

  value(term) {
    return exact(typeof term === "number" ? term : this.computed(term));
  }

  holds(term) {
    return truth(this.value(term));
  }

  computed(term) {
    switch (term.kind) {
      case "register":
        return this.registers[term.register];
      case "frame":
        return this.theory.cells.length;
      case "load":
        return this.memory[this.value(term.address)];
      case "not":
        return Number(!this.holds(term.operand));
      case "and":
        return Number(term.operands.every((operand) => this.holds(operand)));
      case "or":
        return Number(term.operands.some((operand) => this.holds(operand)));
      case "sum":
        return term.operands.reduce((total, operand) => exact(total + this.value(operand)), 0);
      case "if":
        return this.value(this.holds(term.condition) ? term.yes : term.no);
      case "within": {
        const value = this.value(term.operand);
        if (value < term.low || value > term.high) throw FAULT;
        return value;
      }
      case "call":
        return this.call(this.theory.routines[term.routine], term.arguments);
      default:
        return OPERATORS[term.kind](this.value(term.left), this.value(term.right));
    }
  }

  call({ parameters, registers, body }, terms) {
    if (terms.length !== parameters) throw new Error("a call has the wrong arguments");
    const passed = terms.map((term) => this.value(term));
    return new Activation(this.theory, this.memory, this.end, passed, registers).run(body) ?? 0;
  }

  store(address, value) {
    const size = this.theory.cells[address]?.size ?? this.theory.largest + 1;
    const fits = address >= 0 && address < this.end && exact(value) >= 0 && value < size;
    if (!fits) throw new Error(`${value} is stored at ${address}`);
    this.memory[address] = value;
  }

  /** Gives what is returned, if anything is. */
  run(instructions) {
    for (const instruction of instructions) {
      const returned = this.execute(instruction);
      if (returned !== undefined) return returned;
    }
  }

  execute(each) {
    switch (each.kind) {
      case "set":
        if (each.register >= this.count) throw new Error("there is no such register");
        this.registers[each.register] = this.value(each.value);
        return;
      case "store": {
        const value = this.value(each.value);
        return this.store(this.value(each.address), value);
      }
      case "copy":
      case "fill":
        for (let at = 0; at < each.length; at++) {
          const value = each.value ?? this.memory[this.value(each.from) + at];
          this.store(this.value(each.to) + at, value);
        }
        return;
      case "if":
        return this.run(this.holds(each.condition) ? each.yes : each.no);
      case "while":
        while (this.holds(each.condition)) {
          const returned = this.run(each.body);
          if (returned !== undefined) return returned;
        }
        return;
      case "return":
        return this.value(each.value);
      case "require":
        if (!this.holds(each.condition)) throw ABANDON;
        return;
      default:
        throw each.kind === "fault" ? FAULT : ABANDON;
    }
  }
}

/** The cells after a rule or a test, or "disabled", or "fault". */
export function outcomeOf(theory, { guard, body = [], frame, registers }, inputs, cells) {
  const memory = [...cells];
  try {
    const activation = new Activation(theory, memory, cells.length + frame, [...inputs], registers);
    activation.run([...guard, ...body]);
    return memory.slice(0, cells.length);
  } catch (thrown) {
    if (thrown !== FAULT && thrown !== ABANDON) throw thrown;
    return thrown === FAULT ? "fault" : "disabled";
  }
}

export function valuesIn({ low, high }) {
  return Array.from({ length: high - low + 1 }, (_, at) => low + at);
}

export function choicesOf({ parameters }) {
  return product(parameters.map(valuesIn));
}
