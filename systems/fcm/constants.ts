/** Constants, and the values that `--set` gives them. */
import { refusal } from "../../text/diagnostic.js";
import { Problem } from "../../text/problems.js";
import { listed, suggestion } from "../../text/words.js";
import { constant } from "../expression.js";
import { millionthsOf } from "../reals.js";
import type { SizeConstant } from "../schema/schema.js";
import { BadSetting, readSizes } from "../sizes.js";
import { contextAt, type Globals } from "./context.js";
import type { Definition } from "./syntax.js";
import { numbersIn } from "./terms/operands.js";
import { describe, type Typed, type TypedScalar } from "./typed.js";

export type Settings = Readonly<Record<string, string | number | boolean>>;

export function requireDeclared(settings: Settings, names: readonly string[], file: string): void {
  const unknown = Object.keys(settings).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const known = names.length > 0 ? `; its constants are ${listed(names)}` : "; it has no constants";
  const advice = suggestion(unknown, names) || known;
  throw refusal(`cannot set '${unknown}': the system has no such constant${advice}`, file);
}

/** A whole-number constant, and the values that it is to take. */
interface NumberConstant extends SizeConstant {
  /** The value that the file itself gives it. */
  readonly written: number;
}

/** Reads the constants of one instance. One that is open has its least value. */
export class Constants {
  /** Those that have been read so far. */
  readonly numbers: Map<string, NumberConstant> = new Map();

  constructor(private readonly settings: Settings) {}

  isSet(name: string): boolean {
    return Object.hasOwn(this.settings, name);
  }

  open(): NumberConstant[] {
    return [...this.numbers.values()].filter(({ least, most }) => least < most);
  }

  read({ name, value, open }: Definition, globals: Globals): Typed {
    const isSet = this.isSet(name.text);
    const context = { ...contextAt(globals, "constant"), unreachable: isSet };
    const declared = globals.readTerm(value, context);
    if (open && declared.kind !== "range") {
      throw new Problem(
        value.at,
        `only a whole number can be open, and this is ${describe(declared)}`,
      );
    }
    if (!isSet) {
      const [written] = numbersIn(value.at, declared);
      const number = { name: name.text, written, least: written, most: open ? Infinity : written };
      if (declared.kind === "range") this.numbers.set(name.text, number);
      return declared;
    }

    if (declared.kind === "tuple") {
      const noun = declared.fields ? "record" : "tuple";
      throw new BadSetting(`cannot set '${name.text}': it is a ${noun}`);
    }
    const number = this.readSetting(name.text, declared);
    globals.problems.strain.number(name.at, number);
    return { ...declared, expr: constant(number) };
  }

  /** The value that its setting gives a constant of the same type as `declared`. */
  private readSetting(name: string, declared: TypedScalar): number {
    const text = String(this.settings[name]).trim();
    if (declared.kind !== "range") return valueSetTo(name, text, declared);
    const sizes = readSizes(name, text);
    const written = declared.expr.kind === "constant" ? declared.expr.value : sizes.least;
    this.numbers.set(name, { name, written, ...sizes });
    return sizes.least;
  }
}

/** The value that `text` gives a constant of the same type as `declared`. Of a range, the least. */
export function valueSetTo(
  name: string,
  text: string,
  declared: Omit<TypedScalar, "expr">,
): number {
  if (declared.kind === "range") return readSizes(name, text).least;
  const words = declared.kind === "bool" ? ["false", "true"] : declared.names;
  if (words?.includes(text)) return words.indexOf(text);
  const real = words ? undefined : millionthsOf(text);
  if (real !== undefined) return real;

  const expected = words ? describe(declared) : "a real with at most 6 decimals";
  throw new BadSetting(`cannot set '${name}' to '${text}': expected ${expected}`);
}
