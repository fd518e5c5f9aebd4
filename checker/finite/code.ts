/**
 * The code of a finite theory as the text of JavaScript, for `machine.ts` to run. Nothing of the
 * theory gets into the text but numbers.
 *
 * `m` is the memory, `r0` and so on are the registers, and `frame` is a routine's own. `held` and
 * `bounded` keep a value for the length of one instruction and of one term.
 */
import type {
  FiniteRule,
  Instruction,
  Operator,
  Routine,
  Term,
  Test,
} from "../../logic/finite/theory.js";
import { previewOf } from "./previews.js";

/** How a rule ends whose guard did not fail. A test whose guard holds is `TAKEN`. */
export const TAKEN = 0;
export const FAULTED = 1;
export const ABANDONED = 2;

/** Where some code stands. */
interface Place {
  /** The address of its frame, and of the next. */
  readonly frame: string;
  readonly nextFrame: string;
  readonly returning: (value: string) => string;
  readonly abandoning: string;
}

const OPERATIONS: Record<Operator, (left: string, right: string) => string> = {
  "-": (left, right) => `(${left} - ${right})`,
  "*": (left, right) => `(${left} * ${right})`,
  "/": (left, right) => `Math.trunc(${left} / ${right})`,
  "%": (left, right) => `(${left} % ${right})`,
  "==": (left, right) => `(${left} === ${right})`,
  "<": (left, right) => `(${left} < ${right})`,
  "<=": (left, right) => `(${left} <= ${right})`,
};

export function numeral(value: number): string {
  if (!Number.isSafeInteger(value)) throw new TypeError("a finite theory holds only integers");
  return value < 0 ? `(${value})` : `${value}`;
}

function register(number: number): string {
  return `r${numeral(number)}`;
}

/** From the first number, up to but without the second. */
function registers(first: number, end: number): string[] {
  return Array.from({ length: end - first }, (_, at) => register(first + at));
}

function declarations(firstRegister: number, end: number): string {
  const names = ["held", "bounded", ...registers(firstRegister, end)];
  return `let ${names.map((name) => `${name} = 0`).join(", ")};`;
}

export class Coder {
  /** The renamed sorts that the code so far has asked about. */
  readonly asked: Set<number> = new Set();

  /** The stack begins at `cells`, and may not pass `end`. */
  constructor(
    private readonly renamed: readonly number[],
    private readonly cells: number,
    private readonly end: number,
  ) {}

  routine({ parameters, registers: count, frame, body }: Routine, number: number): string {
    const place: Place = {
      frame: "frame",
      nextFrame: `frame + ${numeral(frame)}`,
      returning: (value) => `return ${value};`,
      abandoning: "abandon();",
    };
    return `function routine${number}(${["frame", ...registers(0, parameters)].join(", ")}) {
      if (${place.nextFrame} > ${this.end}) overflow();
      ${declarations(parameters, count)}
      ${this.block(body, place)}
      return 0;
    }`;
  }

  /** A function that tries each choice of the parameters, and calls `ended` if the guard holds. */
  choices(test: Test, body: FiniteRule["body"], ended: string): string {
    const place: Place = {
      frame: numeral(this.cells),
      nextFrame: numeral(this.cells + test.frame),
      returning: (value) => `held = ${value}; break step;`,
      abandoning: `ending = ${ABANDONED}; break step;`,
    };
    const loops = test.parameters.map(({ low, high }, at) => {
      const head = `for (let p${at} = ${numeral(low)}; p${at} <= ${numeral(high)}; p${at}++)`;
      return `${this.preview(test, at, place)} ${head} {`;
    });
    const guard = test.guard.map((part) =>
      part.kind === "require"
        ? `if (!${this.condition(part.condition, place)}) break choice;`
        : this.instruction(part, place),
    );
    return `function () {
      ${loops.join("\n")} choice: {
        ${declarations(0, Math.max(test.registers, loops.length))}
        ${loops.map((_, at) => `${register(at)} = p${at};`).join(" ")}
        let ending = ${TAKEN};
        step: try {
          ${guard.join("\n")}
          ${this.block(body, place)}
        } catch (thrown) {
          ending = endingOf(thrown);
        }
        ${ended};
      } ${"}".repeat(loops.length)}
    }`;
  }

  /** What skips the loops from a parameter on, where they would find nothing. A fault does not. */
  private preview(test: Test, chosen: number, place: Place): string {
    const conditions = previewOf(test, chosen);
    if (conditions.length === 0) return "";
    const bindings = registers(0, chosen).map((name, at) => `, ${name} = p${at}`);
    const condition = this.condition({ kind: "and", operands: conditions }, place);
    return `{
      let bounded = 0${bindings.join("")};
      try {
        if (!${condition}) ${chosen > 0 ? "continue" : "return"};
      } catch (thrown) {
        endingOf(thrown);
      }
    }`;
  }

  private block(instructions: readonly Instruction[], place: Place): string {
    return instructions.map((instruction) => this.instruction(instruction, place)).join("\n");
  }

  private instruction(instruction: Instruction, place: Place): string {
    const value = (term: Term): string => this.value(term, place);
    switch (instruction.kind) {
      case "set":
        return `${register(instruction.register)} = ${value(instruction.value)};`;
      case "store":
        return `held = ${value(instruction.value)}; m[${value(instruction.address)}] = held;`;
      case "copy":
        return `copy(${[instruction.from, instruction.to, instruction.length].map(value).join()});`;
      case "fill":
        return `fill(${[instruction.value, instruction.to, instruction.length].map(value).join()});`;
      case "if": {
        const [yes, no] = [instruction.yes, instruction.no].map((part) => this.block(part, place));
        return `if (${this.condition(instruction.condition, place)}) {${yes}} else {${no}}`;
      }
      case "while": {
        const body = this.block(instruction.body, place);
        return `while (${this.condition(instruction.condition, place)}) {${body}}`;
      }
      case "return":
        return place.returning(value(instruction.value));
      case "fault":
        return "fault();";
      case "abandon":
        return place.abandoning;
    }
  }

  /** A number, and never a boolean. */
  private value(term: Term, place: Place): string {
    const text = this.condition(term, place);
    const isBoolean =
      typeof term !== "number" && ["not", "and", "or", "==", "<", "<="].includes(term.kind);
    return isBoolean ? `(${text} ? 1 : 0)` : text;
  }

  /** A number, or a boolean that stands for 0 or 1. It can be an operand as it is. */
  private condition(term: Term, place: Place): string {
    if (typeof term === "number") return numeral(term);
    const value = (operand: Term): string => this.value(operand, place);
    const condition = (operand: Term): string => this.condition(operand, place);
    switch (term.kind) {
      case "register":
        return register(term.register);
      case "frame":
        return place.frame;
      case "load":
        return `m[${value(term.address)}]`;
      case "not":
        return `(!${condition(term.operand)})`;
      case "and":
        return `(${term.operands.map(condition).join(" && ") || "true"})`;
      case "or":
        return `(${term.operands.map(condition).join(" || ") || "false"})`;
      case "sum":
        return `(${term.operands.map(value).join(" + ") || "0"})`;
      case "if":
        return `(${condition(term.condition)} ? ${value(term.yes)} : ${value(term.no)})`;
      case "within": {
        const isInside = `bounded >= ${numeral(term.low)} && bounded <= ${numeral(term.high)}`;
        return `(bounded = ${value(term.operand)}, ${isInside} ? bounded : fault())`;
      }
      case "call":
        return `routine${numeral(term.routine)}(${[place.nextFrame, ...term.arguments.map(value)].join()})`;
      case "renamed":
        if (!this.renamed.includes(term.sort)) return "0";
        this.asked.add(term.sort);
        return "upToRenaming";
      default:
        return OPERATIONS[term.kind](value(term.left), value(term.right));
    }
  }
}
