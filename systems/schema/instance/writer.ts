/** Writes the terms of a schema out as expressions, for one value of each constant. */
import { enforce, LIMITS } from "../../../text/limits.js";
import {
  allOf,
  anyOf,
  binary,
  conditional,
  constant,
  type ContentPattern,
  type Expr,
  FALSE,
  not,
  select,
  sum,
  TRUE,
  within,
} from "../../expression.js";
import { Intervals } from "../../intervals.js";
import type { Place, Variable } from "../../system.js";
import { isEmpty, rangeType, type Scalar, sizeOf } from "../../types.js";
import type { Access, Binder, Domain, Schema, Term } from "../schema.js";
import { type Block, layOut, type Layout } from "./layout.js";

const NO_MESSAGE: ContentPattern = { kind: "sequence", parts: [] };

/** A binder's domain where it stands. It may depend on the state. */
export interface Range {
  /** Holds every value that the binder can take, and is never empty. */
  readonly hull: Scalar;
  /** The condition that a value of the hull is in the domain. */
  readonly has: (value: Expr) => Expr;
}

export class Writer {
  readonly layout: Layout;
  private readonly bindings: Map<Binder, Expr> = new Map();
  /** The reads of each array, which all the expressions that index it share. */
  private readonly reads: Map<readonly number[], readonly Expr[]> = new Map();
  private depth: number = 0;
  private written: number = 0;

  constructor(
    schema: Schema,
    private readonly values: readonly number[],
    variables?: readonly Variable[],
  ) {
    const layout = layOut(schema, (domain) => this.scalarOf(domain));
    this.layout = variables ? onVariables(layout, variables) : layout;
  }

  /** For a domain that reads only constants. It may be empty. */
  scalarOf(domain: Domain): Scalar {
    if (domain.kind !== "span") return domain;
    const [low, high] = [this.expr(domain.low), this.expr(domain.high)];
    if (low.kind !== "constant" || high.kind !== "constant") throw new Error("a type moves");
    return rangeType(low.value, high.value);
  }

  rangeOf(domain: Domain): Range {
    if (domain.kind !== "span") return fixedRange(domain);
    const [low, high] = [this.expr(domain.low), this.expr(domain.high)];
    if (low.kind === "constant" && high.kind === "constant") {
      return fixedRange(rangeType(low.value, high.value));
    }
    const bounds = new Intervals(this.layout.variables);
    const { hull } = fixedRange(rangeType(bounds.of(low).low, bounds.of(high).high));
    // Both ends are evaluated first, so either can fault whichever value is asked about.
    const isInhabited = binary("<=", low, high);
    const has = (value: Expr): Expr =>
      allOf([isInhabited, binary("<=", low, value), binary("<=", value, high)]);
    return { hull, has };
  }

  bind(binder: Binder, value: Expr): void {
    this.bindings.set(binder, value);
  }

  /** Binds each value in turn, from the least. `visit` gets the condition that it is in range. */
  forEach(binder: Binder, visit: (inRange: Expr) => void): void {
    const { hull, has } = this.rangeOf(binder.domain);
    const outer = this.bindings.get(binder);
    if (this.depth++ === 0) this.written = 0;
    enforce(LIMITS.expression, (this.written += sizeOf(hull)));
    for (let value = hull.low; value <= hull.high; value++) {
      const inRange = has(constant(value));
      this.bind(binder, constant(value));
      if (!is(inRange, false)) visit(inRange);
    }
    this.depth--;
    if (outer) this.bind(binder, outer);
  }

  expr(term: Term): Expr {
    this.written++;
    switch (term.kind) {
      case "constant":
        return constant(term.value);
      case "size":
        return constant(this.values[term.constant]);
      case "bound":
        return this.valueOf(term.binder);
      case "element":
      case "after":
        return this.read(term, term.kind === "after" ? "after" : "variable");
      case "not":
        return not(this.expr(term.operand));
      case "and":
      case "or":
        return this.junction(term.kind === "and", term.operands);
      case "sum":
        return sum(term.operands.map((operand) => this.expr(operand)));
      case "binary": {
        const [left, right] = [this.expr(term.left), this.expr(term.right)];
        const { operator } = term;
        return operator === "<" ? not(binary("<=", right, left)) : binary(operator, left, right);
      }
      case "if": {
        const condition = this.expr(term.condition);
        if (condition.kind === "constant") return this.expr(condition.value ? term.yes : term.no);
        return conditional(condition, this.expr(term.yes), this.expr(term.no));
      }
      case "forall":
      case "exists":
      case "count":
        return this.quantifier(term.kind, term.binder, term.body);
      case "matches":
      case "empty":
        return this.content(term, term.kind === "empty" ? NO_MESSAGE : term.pattern);
      case "deadlock":
        return { kind: "deadlock" };
    }
  }

  placeIn({ name, indices: types, members }: Block, indices: readonly Term[]): Place {
    if (types.length === 0) return { options: members, index: FALSE };
    const checked = indices.map((index, at) => {
      const value = this.expr(index);
      if (isKnownInside(value, types[at])) return value;
      const array = name.slice(0, at + 1).findLast((piece) => piece.endsWith("[")) ?? "";
      return within(value, types[at], `the index of ${array.replace(/^.*\.|\[$/g, "")}`);
    });
    const index = rankAmong(types, checked);
    if (index.kind !== "constant") return { options: members, index };
    return { options: [members[index.value]], index: constant(0) };
  }

  private valueOf(binder: Binder): Expr {
    const value = this.bindings.get(binder);
    if (!value) throw new Error(`'${binder.name}' is not bound`);
    return value;
  }

  private read({ of, indices }: Access, kind: "variable" | "after"): Expr {
    const { options, index } = this.placeIn(this.layout.arrayBlocks[of], indices);
    if (index.kind === "constant") return { kind, slot: options[0] };
    const known = kind === "variable" ? this.reads.get(options) : undefined;
    const reads = known ?? options.map((slot): Expr => ({ kind, slot }));
    if (kind === "variable") this.reads.set(options, reads);
    return select(index, reads);
  }

  private content({ of, indices }: Access, pattern: ContentPattern): Expr {
    const { options, index } = this.placeIn(this.layout.channelBlocks[of], indices);
    const tests = options.map((channel): Expr => ({ kind: "matches", channel, pattern }));
    return select(index, tests);
  }

  /** What follows an operand that settles it is not written out. */
  private junction(isAnd: boolean, operands: readonly Term[]): Expr {
    const parts: Expr[] = [];
    for (const operand of operands) {
      const part = this.expr(operand);
      parts.push(part);
      if (is(part, !isAnd)) break;
    }
    return isAnd ? allOf(parts) : anyOf(parts);
  }

  private quantifier(kind: "forall" | "exists" | "count", binder: Binder, body: Term): Expr {
    const parts: Expr[] = [];
    this.forEach(binder, (inRange) => {
      const holds = this.expr(body);
      parts.push(kind === "forall" ? anyOf([not(inRange), holds]) : allOf([inRange, holds]));
    });
    if (kind === "count") return sum(parts.map((part) => conditional(part, TRUE, FALSE)));
    return kind === "forall" ? allOf(parts) : anyOf(parts);
  }
}

export function is(condition: Expr, truth: boolean): boolean {
  return condition.kind === "constant" && condition.value === Number(truth);
}

function onVariables(layout: Layout, variables: readonly Variable[]): Layout {
  const slots = new Map(variables.map(({ name }, slot) => [name, slot]));
  const moved = (slot: number): number => {
    const { name } = layout.variables[slot];
    const other = slots.get(name);
    if (other === undefined) throw new Error(`there is no variable '${name}'`);
    return other;
  };
  const arrayBlocks = layout.arrayBlocks.map((block) => {
    return { ...block, members: block.members.map(moved) };
  });
  return { ...layout, variables, arrayBlocks };
}

function fixedRange(type: Scalar): Range {
  if (!isEmpty(type)) return { hull: type, has: () => TRUE };
  const value = Number.isFinite(type.low) ? type.low : 0;
  return { hull: rangeType(value, value), has: () => FALSE };
}

function isKnownInside(value: Expr, { low, high }: Scalar): boolean {
  if (value.kind === "constant") return low <= value.value && value.value <= high;
  return value.kind === "parameter" && low <= value.range.low && value.range.high <= high;
}

/** The rank of a tuple whose scalars lie inside their types. */
export function rankAmong(types: readonly Scalar[], scalars: readonly Expr[]): Expr {
  const parts: Expr[] = [];
  let stride = 1;
  for (let at = types.length - 1; at >= 0; at--) {
    const { low, high } = types[at];
    parts[at] = binary("*", sum([scalars[at], constant(0 - low)]), constant(stride));
    stride *= high - low + 1;
  }
  return parts.length === 1 ? parts[0] : sum(parts);
}
