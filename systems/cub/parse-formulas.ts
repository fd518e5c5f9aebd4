/**
 * Parses formulas and values. From the loosest: quantifiers, `=>` and `<=>`, `||`, `&&`, and then
 * `not` and the last branch of an `if`.
 */
import { LIMITS, PAST_EXACT, TOO_DEEP } from "../../text/limits.js";
import { plural, suggestion } from "../../text/words.js";
import type { Formula, Name, Operand, Predicate, Relation, Summand, Value } from "./syntax.js";
import type { Tokens } from "./tokens.js";

const RELATIONS: readonly string[] = ["=", "<>", "<", "<=", ">", ">="];
/** What could go on with a formula, for the error where it does not end as it should. */
const CONNECTIVES: readonly string[] = ["&&", "||"];

export class FormulaParser {
  /** Those defined so far, so that none can call itself. */
  readonly predicates: Map<string, Predicate> = new Map();
  private depth: number = 0;

  constructor(private readonly tokens: Tokens) {}

  formula(): Formula {
    const { tokens } = this;
    const left = this.junction("||");
    const { text: kind, at } = tokens;
    if (kind !== "=>" && kind !== "<=>") return left;
    tokens.take();
    return { kind, at, operands: [left, this.nested(() => this.formula())] };
  }

  value(): Value {
    const { tokens } = this;
    const { at } = tokens;
    const first = this.summand(tokens.accept("-") ? -1 : 1);
    if (first.factor === 1 && !tokens.is("+") && !tokens.is("-")) return first.operand;

    const summands = [first];
    while (tokens.is("+") || tokens.is("-")) {
      const sign = tokens.take().text === "+" ? 1 : -1;
      summands.push(this.summand(tokens.accept("-") ? -sign : sign));
    }
    return { kind: "sum", at, summands };
  }

  /** What stands in square brackets, if any follow. */
  indices(): Operand[] {
    const { tokens } = this;
    if (!tokens.accept("[")) return [];
    const indices = tokens.separated(",", () => {
      if (tokens.has("lower") || tokens.has("process")) return this.word();
      const hint = tokens.has("upper") ? "; compare it with a parameter, and index by that" : "";
      throw tokens.unexpected(["a process variable"], hint);
    });
    tokens.expect("]", [","]);
    return indices;
  }

  variable(): Name {
    return this.tokens.name("lower", "a process variable");
  }

  private nested(parse: () => Formula): Formula {
    if (++this.depth > LIMITS.nesting.most) throw this.tokens.error(TOO_DEEP);
    const formula = parse();
    this.depth--;
    return formula;
  }

  private junction(kind: "||" | "&&"): Formula {
    const { at } = this.tokens;
    const operands: Formula[] = [];
    do operands.push(kind === "||" ? this.junction("&&") : this.unary());
    while (this.tokens.accept(kind));
    return operands.length > 1 ? { kind, at, operands } : operands[0];
  }

  private unary(): Formula {
    const { tokens } = this;
    const { text, at } = tokens;
    if (tokens.has("sign") && text !== "-") return this.nested(() => this.compound());
    if (tokens.has("end")) throw tokens.unexpected(["a formula"]);

    const left = this.value();
    if (left.kind === "name" && tokens.is("(")) return this.nested(() => this.call(left));
    if (!RELATIONS.includes(tokens.text)) {
      throw tokens.unexpected(["a comparison such as '=' or '<>'"]);
    }
    const relation = tokens.take().text as Relation;
    return { kind: "comparison", at, relation, left, right: this.value() };
  }

  private compound(): Formula {
    const { tokens } = this;
    const { text, at } = tokens;
    if (tokens.accept("(")) return this.closedBy(")");
    if (tokens.accept("true")) return { kind: "true", at };
    if (tokens.accept("false")) return { kind: "false", at };
    if (tokens.accept("not")) return { kind: "not", at, operands: [this.unary()] };
    if (tokens.accept("if")) {
      const operands = [this.closedBy("then"), this.closedBy("else"), this.unary()];
      return { kind: "if", at, operands };
    }
    if (!/^(forall|exists)/.test(text)) throw tokens.unexpected(["a formula"]);

    tokens.take();
    const variables = tokens.separated("<>", () => this.variable());
    tokens.expect(".");
    const kind = text.startsWith("forall") ? "forall" : "exists";
    return { kind, at, variables, skipsParameters: text !== kind, body: this.formula() };
  }

  /** A formula, and the sign after it. */
  closedBy(sign: string): Formula {
    const formula = this.formula();
    this.tokens.expect(sign, CONNECTIVES);
    return formula;
  }

  private call({ text, at }: Name): Formula {
    const { tokens, predicates } = this;
    const predicate = predicates.get(text);
    if (!predicate) {
      const advice = suggestion(text, predicates.keys()) || "; it must be defined before its use";
      throw tokens.error(`unknown predicate '${text}'${advice}`, at);
    }

    tokens.expect("(");
    const values: (Value | undefined)[] = [];
    while (!tokens.is(")")) {
      values.push(this.argument());
      if (!tokens.accept(",")) break;
    }
    tokens.expect(")", [","]);

    const { length } = predicate.parameters;
    if (values.length === length) return { kind: "call", at, predicate, values };
    throw tokens.error(`'${text}' takes ${plural(length, "argument")}, not ${values.length}`, at);
  }

  private argument(): Value | undefined {
    const { tokens } = this;
    const { at } = tokens;
    if (!tokens.has("sign") || tokens.is("-")) {
      const value = this.value();
      if (tokens.is(",") || tokens.is(")")) return value;
      tokens.moveTo(at);
    }
    this.formula();
    return undefined;
  }

  private summand(sign: number): Summand {
    const { tokens } = this;
    const first = this.operand();
    if (!tokens.accept("*")) return { factor: sign, operand: first };

    const signs = tokens.accept("-") ? -sign : sign;
    const second = this.operand();
    const [factor, operand] = isWhole(first) ? [first, second] : [second, first];
    if (!isWhole(factor)) throw tokens.error("one side of '*' must be a whole number", first.at);
    const times = Number(factor.text);
    if (!Number.isSafeInteger(times)) throw tokens.error(`this is ${PAST_EXACT}`, factor.at);
    return { factor: signs * times, operand };
  }

  private operand(): Operand {
    const { tokens } = this;
    const { text, at } = tokens;
    if (tokens.has("sign") || tokens.has("end")) {
      const isTruth = text === "true" || text === "false";
      throw tokens.unexpected(["a value"], isTruth ? "; a bool is 'True' or 'False'" : undefined);
    }
    const word = this.word();
    if (!tokens.is("[") || word.kind !== "name") return word;
    return { kind: "element", at, text, indices: this.indices() };
  }

  private word(): Operand {
    const { kind } = this.tokens;
    const { text, at } = this.tokens.take();
    if (kind === "process") return { kind, at, number: Number(text.slice(1)) };
    return { kind: kind === "number" ? "number" : "name", at, text };
  }
}

function isWhole(operand: Operand): operand is Operand & { kind: "number" } {
  return operand.kind === "number" && !operand.text.includes(".");
}
