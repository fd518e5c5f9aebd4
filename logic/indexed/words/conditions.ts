/**
 * Conditions on the unread rest of a word, in first-order logic with no negation. They are the
 * states of automata: to read a letter is to ask what the rest must then satisfy, as with
 * Brzozowski's derivatives. Equal conditions are one object, and operands are kept as sets, so one
 * condition leads to only finitely many.
 */
import { OutOfRoom } from "../../../text/limits.js";

/** Of positions `x` and `y`. `follows` says that y is x + 1. `first` and `last` have y = x. */
export type Order = "same" | "before" | "follows" | "first" | "last";

/** A variable is a number below `MOST_VARIABLES`, and `values` has a bit for each value. */
type Form =
  | { readonly kind: "and" | "or"; readonly operands: readonly Condition[] }
  /** `some`: more than `spare` positions satisfy the body. `all`: at most `spare` do not. */
  | {
      readonly kind: "some" | "all";
      readonly x: number;
      readonly spare: number;
      readonly body: Condition;
    }
  | { readonly kind: Order; readonly x: number; readonly y: number; readonly holds: boolean }
  | { readonly kind: "at"; readonly x: number; readonly track: number; readonly values: number }
  /** Of the header or letter that is being read. */
  | { readonly kind: "now"; readonly track: number; readonly values: number };

export type Condition = Form & {
  readonly id: number;
  /** A bit for each free variable. */
  readonly free: number;
  /** The least track of any `now` inside, or Infinity. */
  readonly top: number;
  /** What `given` and `entered` have answered. */
  byValue?: Condition[];
  byPlaced?: Map<number, Condition>;
};

export const MOST_VARIABLES = 30;

export class Conditions {
  private readonly known: Map<string, Condition> = new Map();
  readonly yes: Condition;
  readonly no: Condition;

  /** It throws `OutOfRoom` rather than make more than `most`. */
  constructor(private readonly most: number) {
    this.yes = this.made("and", { kind: "and", operands: [] }, 0, Infinity);
    this.no = this.made("or", { kind: "or", operands: [] }, 0, Infinity);
  }

  private made(key: string, form: Form, free: number, top: number): Condition {
    let condition = this.known.get(key);
    if (condition) return condition;
    if (this.known.size >= this.most) throw new OutOfRoom("its steps need too large an automaton");
    const id = this.known.size;
    condition = { id, free, top, byValue: undefined, byPlaced: undefined, ...form };
    this.known.set(key, condition);
    return condition;
  }

  get size(): number {
    return this.known.size;
  }

  truth(holds: boolean): Condition {
    return holds ? this.yes : this.no;
  }

  and(...parts: readonly Condition[]): Condition {
    return this.junction("and", parts);
  }

  or(...parts: readonly Condition[]): Condition {
    return this.junction("or", parts);
  }

  junction(kind: "and" | "or", parts: readonly Condition[]): Condition {
    const decisive = this.truth(kind === "or");
    const distinct = new Set<Condition>();
    for (const part of parts) {
      if (part === decisive) return decisive;
      if (part.kind !== kind) distinct.add(part);
      else for (const operand of part.operands) distinct.add(operand);
    }
    const operands = [...distinct].sort((a, b) => a.id - b.id);
    if (operands.length === 1) return operands[0];

    let key: string = kind;
    let free = 0;
    let top = Infinity;
    for (const operand of operands) {
      key += ` ${operand.id}`;
      free |= operand.free;
      top = Math.min(top, operand.top);
    }
    return this.made(key, { kind, operands }, free, top);
  }

  /** The rest of a word may be empty, so a body without the variable does not stand alone. */
  quantified(kind: "some" | "all", x: number, body: Condition, spare: number = 0): Condition {
    if (spare < 0) return this.truth(kind === "some");
    if (body === this.truth(kind === "all")) return body;
    const key = `${kind} ${x} ${spare} ${body.id}`;
    return this.made(key, { kind, x, spare, body }, body.free & ~(1 << x), body.top);
  }

  order(kind: Order, x: number, y: number, holds: boolean = true): Condition {
    if (x === y && kind !== "first" && kind !== "last") {
      return this.truth(holds === (kind === "same"));
    }
    const key = `${kind} ${x} ${y} ${holds}`;
    return this.made(key, { kind, x, y, holds }, (1 << x) | (1 << y), Infinity);
  }

  at(x: number, track: number, values: number): Condition {
    const key = `at ${x} ${track} ${values}`;
    return this.made(key, { kind: "at", x, track, values }, 1 << x, Infinity);
  }

  now(track: number, values: number): Condition {
    return this.made(`now ${track} ${values}`, { kind: "now", track, values }, 0, track);
  }

  /** Stops at the first operand that settles the whole. */
  private mapped(
    { kind, operands }: Condition & { kind: "and" | "or" },
    change: (operand: Condition) => Condition,
  ): Condition {
    const decisive = this.truth(kind === "or");
    const parts: Condition[] = [];
    for (const operand of operands) {
      const part = change(operand);
      if (part === decisive) return decisive;
      parts.push(part);
    }
    return this.junction(kind, parts);
  }

  /** What is left once this track is known to have this value. Tracks are given from the least. */
  given(condition: Condition, track: number, value: number): Condition {
    if (condition.top !== track) return condition;
    condition.byValue ??= [];
    return (condition.byValue[value] ??= this.substituted(condition, track, value));
  }

  private substituted(condition: Condition, track: number, value: number): Condition {
    switch (condition.kind) {
      case "and":
      case "or":
        return this.mapped(condition, (operand) => this.given(operand, track, value));
      case "some":
      case "all": {
        const { kind, x, body, spare } = condition;
        return this.quantified(kind, x, this.given(body, track, value), spare);
      }
      case "now":
        return this.truth(((condition.values >>> value) & 1) === 1);
      default:
        return condition;
    }
  }

  /**
   * The same condition, said of the next letter and of the rest after it. The variables in `placed`
   * stand at that letter, and the other free ones after it.
   */
  entered(condition: Condition, placed: number = 0): Condition {
    const here = placed & condition.free;
    condition.byPlaced ??= new Map();
    let result = condition.byPlaced.get(here);
    if (!result) {
      result = this.derived(condition, here);
      condition.byPlaced.set(here, result);
    }
    return result;
  }

  private derived(condition: Condition, here: number): Condition {
    switch (condition.kind) {
      case "and":
      case "or":
        return this.mapped(condition, (operand) => this.entered(operand, here));
      case "some":
      case "all": {
        const { kind, x, body, spare } = condition;
        const atThis = this.entered(body, here | (1 << x));
        const later = this.entered(body, here);
        const asMany = this.quantified(kind, x, later, spare);
        const oneFewer = this.quantified(kind, x, later, spare - 1);
        return kind === "some"
          ? this.or(this.and(atThis, oneFewer), asMany)
          : this.and(this.or(atThis, oneFewer), asMany);
      }
      case "at":
        return here === 0 ? condition : this.now(condition.track, condition.values);
      case "now":
        throw new Error("a letter was left before all its tracks were read");
      default:
        return this.derivedOrder(condition, here);
    }
  }

  private derivedOrder(condition: Condition & { kind: Order }, here: number): Condition {
    const { kind, x, y, holds } = condition;
    const isX = (here & (1 << x)) !== 0;
    const isY = (here & (1 << y)) !== 0;
    if (kind === "first") return this.truth(holds === isX);
    if (!isX && !isY) return condition;

    switch (kind) {
      case "same":
        return this.truth(holds === (isX && isY));
      case "before":
        return this.truth(holds === !isY);
      case "follows":
        return isY ? this.truth(!holds) : this.order("first", y, y, holds);
      case "last":
        return holds ? this.quantified("all", x, this.no) : this.quantified("some", x, this.yes);
    }
  }
}

/** Whether a condition with no free variable holds when nothing is left to read. */
export function holdsAtEnd(condition: Condition): boolean {
  if (condition.kind === "and") return condition.operands.every(holdsAtEnd);
  if (condition.kind === "or") return condition.operands.some(holdsAtEnd);
  return condition.kind === "all";
}
