/** A system's expressions as SMT-LIB terms. */
import { type ContentPattern, type Expr, notWrittenOut } from "../../systems/expression.js";
import {
  all,
  any,
  applied,
  between,
  call,
  equal,
  integer,
  ite,
  not,
  pick,
  total,
  word,
} from "./text.js";

export interface Checked {
  readonly term: string;
  /** The condition under which evaluating the term does not violate `in_range`. */
  readonly defined: string;
}

/** The terms for what an expression may read. */
export interface Scope {
  readonly variables: readonly string[];
  readonly channels: readonly string[];
  readonly inputs: readonly number[];
  /** The variables after the step, for a monitor. */
  readonly after?: readonly string[];
  readonly deadlock: () => string;
}

type Binary = Expr & { kind: "binary" };

/** The expression as a `Bool`. */
export function truthOf(expr: Expr, scope: Scope): Checked {
  switch (expr.kind) {
    case "constant":
      return alwaysDefined(String(expr.value !== 0));
    case "not": {
      const { term, defined } = truthOf(expr.operand, scope);
      return { term: not(term), defined };
    }
    case "and":
    case "or":
      return junction(expr.kind, expr.operands, scope);
    case "matches":
      return alwaysDefined(call("str.in_re", scope.channels[expr.channel], regular(expr.pattern)));
    case "program":
      return notWrittenOut();
    case "deadlock":
      return alwaysDefined(scope.deadlock());
    default: {
      if (expr.kind === "binary" && isComparison(expr)) return comparison(expr, scope);
      const { term, defined } = numberOf(expr, scope);
      return { term: equal(term, "1"), defined };
    }
  }
}

/** The expression as an `Int`. */
export function numberOf(expr: Expr, scope: Scope): Checked {
  switch (expr.kind) {
    case "constant":
      return alwaysDefined(integer(expr.value));
    case "parameter":
      return alwaysDefined(integer(scope.inputs[expr.index]));
    case "variable":
      return alwaysDefined(scope.variables[expr.slot]);
    case "after":
      return alwaysDefined((scope.after ?? scope.variables)[expr.slot]);
    case "sum": {
      const parts = expr.operands.map((operand) => numberOf(operand, scope));
      return { term: total(termsOf(parts)), defined: all(conditionsOf(parts)) };
    }
    case "within": {
      const { term, defined } = numberOf(expr.operand, scope);
      return { term, defined: all([defined, between(term, expr.low, expr.high)]) };
    }
    case "if": {
      const test = truthOf(expr.condition, scope);
      const yes = numberOf(expr.yes, scope);
      const no = numberOf(expr.no, scope);
      const defined = all([test.defined, ite(test.term, yes.defined, no.defined)]);
      return { term: ite(test.term, yes.term, no.term), defined };
    }
    case "select": {
      const index = numberOf(expr.index, scope);
      const options = expr.options.map((option) => numberOf(option, scope));
      const defined = all([index.defined, pick(index.term, conditionsOf(options))]);
      return { term: pick(index.term, termsOf(options)), defined };
    }
    default: {
      if (expr.kind === "binary" && !isComparison(expr)) return arithmetic(expr, scope);
      const { term, defined } = truthOf(expr, scope);
      return { term: ite(term, "1", "0"), defined };
    }
  }
}

function alwaysDefined(term: string): Checked {
  return { term, defined: "true" };
}

function termsOf(parts: readonly Checked[]): string[] {
  return parts.map(({ term }) => term);
}

function conditionsOf(parts: readonly Checked[]): string[] {
  return parts.map(({ defined }) => defined);
}

/** An operand need not be defined if one before it has decided the result. */
function junction(kind: "and" | "or", operands: readonly Expr[], scope: Scope): Checked {
  const parts = operands.map((operand) => truthOf(operand, scope));
  const defined = parts.reduceRight((later, part) => {
    const decides = kind === "and" ? not(part.term) : part.term;
    return all([part.defined, any([later, decides])]);
  }, "true");
  const terms = termsOf(parts);
  return { term: kind === "and" ? all(terms) : any(terms), defined };
}

function isComparison({ operator }: Binary): boolean {
  return operator === "==" || operator === "<=";
}

function comparison(expr: Binary, scope: Scope): Checked {
  const left = numberOf(expr.left, scope);
  const right = numberOf(expr.right, scope);
  const term =
    expr.operator === "==" ? equal(left.term, right.term) : call("<=", left.term, right.term);
  return { term, defined: all([left.defined, right.defined]) };
}

function arithmetic(expr: Binary, scope: Scope): Checked {
  const left = numberOf(expr.left, scope);
  const right = numberOf(expr.right, scope);
  const defined = [left.defined, right.defined];
  if (expr.operator === "*") {
    return { term: call("*", left.term, right.term), defined: all(defined) };
  }

  const term =
    expr.operator === "%" ? call("mod", left.term, right.term) : quotient(left.term, right.term);
  return { term, defined: all([...defined, not(equal(right.term, "0"))]) };
}

/** It rounds down, whereas SMT-LIB's `div` rounds up for a negative divisor. */
function quotient(dividend: string, divisor: string): string {
  const plain = call("div", dividend, divisor);
  if (/^\d+$/.test(divisor)) return plain;
  const mirrored = call("div", call("-", dividend), call("-", divisor));
  return ite(call("<", divisor, "0"), mirrored, plain);
}

function regular(pattern: ContentPattern): string {
  if (pattern.kind === "repeat") return call("re.*", regular(pattern.part));
  const parts =
    pattern.kind === "messages"
      ? pattern.ranks.map((rank) => call("str.to_re", word([rank])))
      : pattern.parts.map(regular);
  if (parts.length > 1) return applied(pattern.kind === "sequence" ? "re.++" : "re.union", parts);
  return parts[0] ?? (pattern.kind === "sequence" ? '(str.to_re "")' : "re.none");
}
