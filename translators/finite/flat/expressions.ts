/** A system's expressions as terms, which have the same values and fault in the same states. */
import type { Instruction, Term } from "../../../logic/finite/theory.js";
import { type Expr, notWrittenOut } from "../../../systems/expression.js";
import { canFaultItself, type Intervals } from "../../../systems/intervals.js";
import type { Variable } from "../../../systems/system.js";
import { OutOfRoom } from "../../../text/limits.js";
import { and, binary, conditional, load, not, or, register, sum, within } from "../terms.js";
import { divisionRoutine } from "./division.js";
import { LARGEST_NUMBER, Magnitudes } from "./magnitudes.js";
import type { Routines } from "./routines.js";

/** A smaller term is cheaper to repeat than to call. */
const WORTH_SHARING = 24;
/** The numbers that one routine looks up by itself. */
const LARGEST_TABLE = 100;

type Binary = Expr & { readonly kind: "binary" };

export class Expressions {
  private readonly magnitudes: Magnitudes;
  private readonly known: Map<Expr, Term> = new Map();
  /** The routines that divide, and those that look a number up in a list. */
  private readonly helpers: Map<string, number> = new Map();

  /** `deadlock` gives the term for that expression. */
  constructor(
    private readonly variables: readonly Variable[],
    private readonly bounds: Intervals,
    private readonly routines: Routines,
    private readonly deadlock: () => Term,
  ) {
    this.magnitudes = new Magnitudes(variables);
  }

  /** From its second use on, a large expression is a call. */
  term(expr: Expr): Term {
    const { routines } = this;
    let term = this.known.get(expr);
    if (term === undefined) {
      term = routines.fitted(this.translated(expr));
    } else if (routines.sizeOf(term) > WORTH_SHARING && !isCall(term)) {
      term = routines.outlined(term);
    }
    this.known.set(expr, term);
    return term;
  }

  /** The number at that index. */
  lookUp(numbers: readonly number[], index: Expr): Term {
    const position = this.position(index, numbers.length);
    if (typeof position === "number") return numbers[position];
    const direct = alongLine(numbers, position);
    if (direct !== undefined) return direct;

    const routine = this.helper(numbers.join(), () => this.table(numbers));
    return { kind: "call", routine, arguments: [position] };
  }

  private translated(expr: Expr): Term {
    if (this.magnitudes.of(expr) > LARGEST_NUMBER) throw new OutOfRoom("a number may be too large");
    const terms = (parts: readonly Expr[]): Term[] => parts.map((part) => this.term(part));
    switch (expr.kind) {
      case "constant":
        return expr.value;
      case "variable":
      case "after":
        return this.read(expr.kind, expr.slot, expr.slot);
      case "parameter":
        return register(expr.index);
      case "not":
        return not(this.term(expr.operand));
      case "and":
        return and(terms(expr.operands));
      case "or":
        return or(terms(expr.operands));
      case "sum":
        return sum(terms(expr.operands));
      case "binary":
        return this.operation(expr);
      case "if":
        return conditional(this.term(expr.condition), this.term(expr.yes), this.term(expr.no));
      case "select":
        return this.selection(expr.index, expr.options);
      case "within": {
        const operand = this.term(expr.operand);
        return canFaultItself(expr, this.bounds) ? within(operand, expr.low, expr.high) : operand;
      }
      case "deadlock":
        return this.deadlock();
      case "matches":
        throw new Error("a finite system has no channel");
      case "program":
        return notWrittenOut();
    }
  }

  /** The state after a step is in the step's frame. `like` is a variable with the same `low`. */
  private read(kind: "variable" | "after", slot: Term, like: number): Term {
    const address = kind === "after" ? sum([register(this.routines.frameRegister), slot]) : slot;
    return sum([load(address), this.variables[like].type.low]);
  }

  private operation(expr: Binary): Term {
    const { operator } = expr;
    const [left, right] = [this.term(expr.left), this.term(expr.right)];
    if (operator !== "/" && operator !== "%") return binary(operator, left, right);

    const isPlain = this.bounds.of(expr.left).low >= 0 && this.bounds.of(expr.right).low > 0;
    if (isPlain) return binary(operator, left, right);
    const make = (): number => this.routines.add(2, divisionRoutine(operator));
    return { kind: "call", routine: this.helper(operator, make), arguments: [left, right] };
  }

  private selection(index: Expr, options: readonly Expr[]): Term {
    const values = options.flatMap((option) => (option.kind === "constant" ? option.value : []));
    if (values.length === options.length) return this.lookUp(values, index);

    const [first] = options;
    if (first.kind === "variable" || first.kind === "after") {
      const { low } = this.variables[first.slot].type;
      const slots = options.flatMap((option) =>
        option.kind === first.kind && this.variables[option.slot].type.low === low
          ? option.slot
          : [],
      );
      if (slots.length === options.length) {
        return this.read(first.kind, this.lookUp(slots, index), first.slot);
      }
    }
    // The index is evaluated for its faults, even where there is one option.
    const isInside = binary("<", this.position(index, options.length), options.length);
    return conditional(isInside, this.bisection(index, options, 0, options.length), 0);
  }

  private bisection(index: Expr, options: readonly Expr[], from: number, to: number): Term {
    if (to - from === 1) return this.term(options[from]);
    const middle = (from + to) >> 1;
    const below = this.bisection(index, options, from, middle);
    const above = this.bisection(index, options, middle, to);
    return this.routines.fitted(conditional(binary("<", this.term(index), middle), below, above));
  }

  /** A reader keeps each index inside. Where the types do not show that, it is checked too. */
  private position(index: Expr, count: number): Term {
    const { low, high } = this.bounds.of(index);
    return low >= 0 && high < count ? this.term(index) : within(this.term(index), 0, count - 1);
  }

  private table(numbers: readonly number[]): number {
    const position = register(0);
    const search = (from: number, to: number): Term => {
      const direct = alongLine(numbers.slice(from, to), sum([position, -from]));
      if (direct !== undefined) return direct;
      const middle = (from + to) >> 1;
      const isBelow = binary("<", position, middle);
      const term = conditional(isBelow, search(from, middle), search(middle, to));
      if (to - from <= LARGEST_TABLE) return term;
      return {
        kind: "call",
        routine: this.routines.add(1, returning(term)),
        arguments: [position],
      };
    };
    return this.routines.add(1, returning(search(0, numbers.length)));
  }

  private helper(key: string, make: () => number): number {
    const routine = this.helpers.get(key) ?? make();
    this.helpers.set(key, routine);
    return routine;
  }
}

/** The number at that position, if they are evenly spaced. */
function alongLine(numbers: readonly number[], position: Term): Term | undefined {
  const [first, second = first] = numbers;
  const stride = second - first;
  if (numbers.some((number, at) => number !== first + at * stride)) return undefined;
  return sum([binary("*", position, stride), first]);
}

function returning(value: Term): Instruction[] {
  return [{ kind: "return", value }];
}

function isCall(term: Term): boolean {
  return typeof term !== "number" && term.kind === "call";
}
