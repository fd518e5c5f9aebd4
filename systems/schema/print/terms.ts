/** The terms of a schema as `.fcm` text. A constant is spelled by the type of what it meets. */
import { decimalOf } from "../../reals.js";
import { BOOL, INT, UNDEFINED } from "../../types.js";
import type { Access, Binder, Domain, Schema, Term } from "../schema.js";
import { is, partsOf } from "../terms.js";
import type { Names } from "./names.js";
import { type Doc, GAP, group, indented, joined } from "./wrapping.js";

/** How tightly a form binds. One that is "open" reaches as far to the right as it can. */
const LEVELS = ["open", "or", "and", "not", "comparison", "sum", "product", "operand"] as const;
type Level = (typeof LEVELS)[number];
type Printed = readonly [Level, Doc];
type TermOf<Kind> = Term & { readonly kind: Kind };

const NEGATED = { "==": "!=", "<=": ">", "<": ">=" } as const;

export class TermPrinter {
  constructor(
    private readonly schema: Schema,
    readonly names: Names,
  ) {}

  /** In brackets, if it binds more loosely than `level`. */
  term(term: Term, type: Domain = BOOL, level: Level = "open"): Doc {
    const [own, doc] = this.coerced(term, type);
    return LEVELS.indexOf(own) < LEVELS.indexOf(level) ? ["(", indented(doc), ")"] : doc;
  }

  access({ of, indices }: Access): Doc {
    const name = this.names.arrays[of];
    const shown = indices.map((index, at) => this.term(index, this.schema.arrays[of].indices[at]));
    return indices.length > 0 ? [name, "[", joined(shown, ", "), "]"] : name;
  }

  domain(domain: Domain): Doc {
    return this.names.types.get(domain) ?? this.definition(domain);
  }

  definition(domain: Domain): Doc {
    if (domain.kind === "span") {
      return [this.term(domain.low, INT, "sum"), "..", this.term(domain.high, INT, "sum")];
    }
    if (domain.kind === "range" || this.names.isNumbered(domain)) {
      return `${domain.low}..${domain.high}`;
    }
    if (!domain.names) return domain.kind;
    const values = domain.names.map((name) => this.names.value(name));
    return group(
      "{",
      indented(
        joined(
          values.map((value) => group(GAP, value)),
          ",",
        ),
      ),
      GAP,
      "}",
    );
  }

  binders(binders: readonly Binder[]): Doc {
    const each = binders.map((binder) => [
      this.names.binder(binder),
      ": ",
      this.domain(binder.domain),
    ]);
    return group("(", indented(joined(each, [",", GAP])), ")");
  }

  private isBool(type: Domain): boolean {
    return type.kind === "bool" && !this.names.isNumbered(type);
  }

  /** A schema may use a truth value as a number, and the other way round. */
  private coerced(term: Term, type: Domain): Printed {
    const own = term.kind === "if" ? undefined : this.typeOf(term);
    if (!own || this.isBool(own) === this.isBool(type)) return this.printed(term, type);
    if (this.isBool(type)) return ["comparison", [this.term(term, own, "sum"), " == 1"]];
    return ["open", ["if ", this.term(term, own, "or"), " then 1 else 0"]];
  }

  private printed(term: Term, type: Domain): Printed {
    switch (term.kind) {
      case "constant":
        return ["operand", this.constant(term.value, type)];
      case "size":
        return ["operand", this.names.constants[term.constant]];
      case "bound":
        return ["operand", this.names.binder(term.binder)];
      case "element":
        return ["operand", this.access(term)];
      case "not":
        if (term.operand.kind === "binary" && !isFault(term.operand)) {
          return this.comparison(term.operand, false);
        }
        return ["not", ["not ", this.term(term.operand, BOOL, "operand")]];
      case "and":
      case "or":
        return [term.kind, this.junction(term.kind, term.operands)];
      case "sum":
        return ["sum", this.sum(term.operands, type.kind === "real" ? type : INT)];
      case "binary":
        if (isFault(term)) return ["operand", this.names.error()];
        if (!isArithmetic(term)) return this.comparison(term, true);
        return ["product", this.product(term, type)];
      case "if":
        if (this.isBool(type) && is(term.yes, true) && is(term.no, false)) {
          return this.printed(term.condition, type);
        }
        return ["open", group(this.branches(term, type))];
      case "forall":
      case "exists":
        return ["open", this.quantifier(term)];
      default:
        throw new Error(`no other format has a '${term.kind}' term`);
    }
  }

  private constant(value: number, type: Domain): string {
    if (type.kind !== "span" && type.mayBeUndefined && value === type.low) {
      return this.names.number(UNDEFINED, value);
    }
    if (type.kind !== "span" && this.names.isNumbered(type)) {
      const word = type.names?.[value];
      return word ? this.names.number(word, value) : String(value);
    }
    if (type.kind === "bool") return String(value === 1);
    if (type.kind === "real") return decimalOf(value).replace(/^[^.]*$/, "$&.0");
    return type.kind === "enum" ? this.names.value(type.names?.[value] ?? "") : String(value);
  }

  /** Undefined for a term that is made of constants. */
  private typeOf(term: Term): Domain | undefined {
    if (term.kind === "constant" || term.kind === "size") return undefined;
    if (term.kind === "bound") return term.binder.domain;
    if (term.kind === "element") return this.schema.arrays[term.of].type;
    if (term.kind === "if") return this.typeOf(term.yes) ?? this.typeOf(term.no);
    if (term.kind !== "sum" && !isArithmetic(term)) return BOOL;
    const types = partsOf(term).flatMap((part) => this.typeOf(part) ?? []);
    return types.find(({ kind }) => kind === "real") ?? INT;
  }

  /** As many operands go on a line as fit, if they are simple. An `and` in an `or` has brackets. */
  private junction(kind: "and" | "or", operands: readonly Term[]): Doc {
    const [first, ...rest] = operands.map((operand) => this.term(operand, BOOL, "not"));
    return group(
      first,
      rest.map((operand) => [` ${kind}`, group(GAP, operand)]),
    );
  }

  private comparison({ operator, left, right }: TermOf<"binary">, holds: boolean): Printed {
    if (operator !== "==" && operator !== "<=" && operator !== "<") {
      throw new Error(`no other format has a '${operator}' term`);
    }
    const types = [left, right].flatMap((side) => this.typeOf(side) ?? []);
    const truths = operator === "==" ? types.at(0) : undefined;
    const type = types.find((each) => !this.isBool(each)) ?? truths ?? INT;
    if (this.isBool(type) && left.kind === "element" && right.kind === "constant") {
      const place = this.access(left);
      return holds === (right.value === 1) ? ["operand", place] : ["not", ["not ", place]];
    }
    const sign = holds ? operator : NEGATED[operator];
    const [first, second] = [this.term(left, type, "sum"), this.term(right, type, "sum")];
    return ["comparison", group(first, ` ${sign}`, indented(GAP, second))];
  }

  private sum([first, ...rest]: readonly Term[], type: Domain): Doc {
    const signed = rest.map((operand): Doc => {
      const positive = withoutMinus(operand);
      return [positive ? " -" : " +", group(GAP, this.term(positive ?? operand, type, "product"))];
    });
    return [this.term(first, type, "product"), indented(signed)];
  }

  private product({ operator, left, right }: TermOf<"binary">, type: Domain): Doc {
    const operand = this.term(left, type.kind === "real" ? type : INT, "operand");
    if (operator !== "*") return [operand, ` ${operator} `, this.term(right, INT, "operand")];
    if (right.kind === "constant" && right.value === -1) return ["-", operand];
    return [this.term(right, INT, "operand"), " * ", operand];
  }

  /** A chain of `else if` has a line for each branch. */
  private branches(term: Term, type: Domain): Doc {
    const lines: Doc[] = [];
    let rest = term;
    for (; rest.kind === "if"; rest = rest.no) {
      const condition = indented(this.term(rest.condition, BOOL, "or"));
      const yes = indented(GAP, "then ", this.term(rest.yes, type, "or"));
      lines.push(group("if ", condition, yes), GAP, "else ");
    }
    return [lines, this.term(rest, type)];
  }

  private quantifier(term: TermOf<"forall" | "exists" | "count">): Doc {
    const binders: Binder[] = [];
    let body: Term = term;
    for (; body.kind === term.kind; body = body.body) binders.push(body.binder);
    const inner = body;
    return this.names.within(binders, () =>
      group(term.kind, this.binders(binders), indented(GAP, this.term(inner))),
    );
  }
}

function isArithmetic(term: Term): boolean {
  return term.kind === "binary" && !(term.operator in NEGATED);
}

/** A comparison with a division by 0 in it, which is there only to fault. */
function isFault({ left }: TermOf<"binary">): boolean {
  return left.kind === "binary" && left.operator === "/" && is(left.right, false);
}

/** What the term subtracts, if it does. */
function withoutMinus(term: Term): Term | undefined {
  if (term.kind === "constant") return term.value < 0 ? { ...term, value: -term.value } : undefined;
  if (term.kind !== "binary" || term.operator !== "*") return undefined;
  const factor = withoutMinus(term.right);
  if (factor?.kind !== "constant") return undefined;
  return factor.value === 1 ? term.left : { ...term, right: factor };
}
