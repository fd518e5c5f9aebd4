/**
 * Writes terms and instructions as JavaScript. Conditions and faults become jumps, so that a fault
 * costs no more than a guard that fails. The text holds only numbers, and names of our own.
 */
import type { Instruction, Operator, Term } from "../../../logic/finite/theory.js";

/** How a move ends. While none has failed, `status` in the code is `TAKEN`. */
export const TAKEN = 0;
export const FAULTED = 1;
const ABANDONED = 2;

/** Longer copies and fills are loops. */
const MOST_UNROLLED = 6;
const COMPARISONS: Partial<Record<Operator, string>> = { "==": "===", "<": "<", "<=": "<=" };

export class Writer {
  /** The statement that leaves after a fault, or once `status` is set. */
  failure: string = "";
  /** The statement that returns a value. */
  returning: (value: string) => string = (value) => `return ${value};`;
  private readonly lines: string[] = [];
  private names: number = 0;
  private calls: number = 0;

  /** `frame` is the address of the code's own frame, and `above` that of a routine it calls. */
  constructor(
    private readonly frame: string,
    private readonly above: string,
  ) {}

  get text(): string {
    return this.lines.join("\n");
  }

  line(text: string): void {
    this.lines.push(text);
  }

  /** A block, whose contents are given the statement that leaves it. */
  block(write: (leave: string) => void): void {
    const label = this.newName();
    this.line(`${label}: {`);
    write(`break ${label};`);
    this.line("}");
  }

  run(instructions: readonly Instruction[]): void {
    for (const instruction of instructions) this.instruction(instruction);
  }

  /** Runs `exit` if the condition has this value. */
  jump(term: Term, value: boolean, exit: string): void {
    if (typeof term !== "number") {
      if (term.kind === "not") return this.jump(term.operand, !value, exit);
      if (term.kind === "and" || term.kind === "or") {
        const settling = term.kind === "or";
        if (value === settling) return term.operands.forEach((one) => this.jump(one, value, exit));
        return this.block((leave) => {
          for (const operand of term.operands) this.jump(operand, settling, leave);
          this.line(exit);
        });
      }
    }
    const condition = this.comparison(term) ?? `${this.value(term)} !== 0`;
    this.line(`if (${value ? condition : `!(${condition})`}) ${exit}`);
  }

  private instruction(instruction: Instruction): void {
    switch (instruction.kind) {
      case "set":
        return this.line(`r${instruction.register} = ${this.value(instruction.value)};`);
      case "store": {
        const [value, address] = this.values([instruction.value, instruction.address]);
        return this.line(`m[${address}] = ${value};`);
      }
      case "copy": {
        const values = this.values([instruction.from, instruction.to]);
        const [from, to] = values.map((value) => this.pinned(value));
        return this.repeat(instruction.length, (at) => `m[${to} + ${at}] = m[${from} + ${at}];`);
      }
      case "fill": {
        const to = this.pinned(this.value(instruction.to));
        return this.repeat(instruction.length, (at) => `m[${to} + ${at}] = ${instruction.value};`);
      }
      case "if":
        return this.block((leave) => this.cases(instruction, leave));
      case "while":
        return this.block((leave) => {
          this.line("for (;;) {");
          this.jump(instruction.condition, false, leave);
          this.run(instruction.body);
          this.line("}");
        });
      case "return":
        return this.line(this.returning(this.value(instruction.value)));
      case "fault":
        return this.line(this.failure);
      case "abandon":
        return this.line(`status = ${ABANDONED}; ${this.failure}`);
    }
  }

  /** A chain of cases is written side by side, since the parser's stack is short. */
  private cases(first: Instruction, leave: string): void {
    let rest: readonly Instruction[] = [first];
    while (rest.length === 1 && rest[0].kind === "if") {
      const { condition, yes, no } = rest[0];
      this.block((skip) => {
        this.jump(condition, false, skip);
        this.run(yes);
        this.line(leave);
      });
      rest = no;
    }
    this.run(rest);
  }

  private repeat(count: number, write: (at: string) => string): void {
    if (count > MOST_UNROLLED) return this.line(`for (let i = 0; i < ${count}; i++) ${write("i")}`);
    for (let at = 0; at < count; at++) this.line(write(`${at}`));
  }

  /** Writes whatever may fail or call, and gives an expression that does neither. */
  private value(term: Term): string {
    if (typeof term === "number") return term < 0 ? `(${term})` : `${term}`;
    switch (term.kind) {
      case "register":
        return `r${term.register}`;
      case "frame":
        return this.frame;
      case "renamed":
        return `renamed[${term.sort}]`;
      case "load":
        return `m[${this.value(term.address)}]`;
      case "sum":
        return `(${this.values(term.operands).join(" + ") || "0"})`;
      case "-":
      case "*":
      case "%":
        return `(${this.values([term.left, term.right]).join(` ${term.kind} `)})`;
      case "/":
        return `Math.trunc(${this.values([term.left, term.right]).join(" / ")})`;
      case "==":
      case "<":
      case "<=":
        return `+(${this.comparison(term)})`;
      case "not":
        return `(1 - ${this.value(term.operand)})`;
      case "and":
      case "or":
        return this.choice(term, 1, 0);
      case "if":
        return this.choice(term.condition, term.yes, term.no);
      case "within": {
        const operand = this.pinned(this.value(term.operand));
        this.line(`if (${outside(operand, term)}) ${this.failure}`);
        return operand;
      }
      case "call": {
        const inputs = [this.above, ...this.values(term.arguments)];
        const result = this.pinned(`routine${term.routine}(${inputs.join(", ")})`);
        this.calls++;
        this.line(`if (status !== ${TAKEN}) ${this.failure}`);
        return result;
      }
    }
  }

  private comparison(term: Term): string | undefined {
    if (typeof term === "number" || !("left" in term)) return undefined;
    const operator = COMPARISONS[term.kind];
    return operator && this.values([term.left, term.right]).join(` ${operator} `);
  }

  private choice(condition: Term, yes: Term, no: Term): string {
    const result = this.newName();
    this.line(`let ${result} = 0;`);
    this.block((leave) => {
      this.block((skip) => {
        this.jump(condition, false, skip);
        this.line(`${result} = ${this.value(yes)}; ${leave}`);
      });
      this.line(`${result} = ${this.value(no)};`);
    });
    return result;
  }

  /** A call may store, so an operand to the left of one is evaluated before it. */
  private values(terms: readonly Term[]): string[] {
    const operands = terms.map((term) => {
      const text = this.value(term);
      return { text, calls: this.calls, place: this.lines.length };
    });
    for (const operand of operands.toReversed()) {
      if (operand.calls === this.calls || isAtom(operand.text)) continue;
      const name = this.newName();
      this.lines.splice(operand.place, 0, `const ${name} = ${operand.text};`);
      operand.text = name;
    }
    return operands.map(({ text }) => text);
  }

  private pinned(expression: string): string {
    if (isAtom(expression)) return expression;
    const name = this.newName();
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  private newName(): string {
    return `t${this.names++}`;
  }
}

function isAtom(expression: string): boolean {
  return /^\w+$/.test(expression);
}

/** A cell is never negative, and has 31 bits, so one unsigned comparison does for both bounds. */
function outside(value: string, { operand, low, high }: Extract<Term, { kind: "within" }>): string {
  const isCell = typeof operand !== "number" && operand.kind === "load";
  if (isCell && 0 <= low && low <= high && high < 2 ** 31) {
    return `(${value} - ${low}) >>> 0 > ${high - low}`;
  }
  return `${value} < ${low} || ${value} > ${high}`;
}
