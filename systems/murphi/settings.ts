/** The constants at the top of a file, and the values that `--set` gives them. */
import { type Settings, valueSetTo } from "../fcm/constants.js";
import type { Constant, Expression } from "../program/program.js";
import type { SizeConstant } from "../schema/schema.js";
import { readSizes, type SizeRange } from "../sizes.js";
import { isNumber } from "./compatibility.js";
import {
  boundOf,
  constantMeaning,
  constantsBehind,
  isConstant,
  namesConstant,
} from "./constants.js";
import { read } from "./operands.js";
import type { Scope } from "./scope.js";
import type { Definition } from "./syntax/tree.js";

export class TopConstants {
  readonly all: Constant[] = [];
  /** The values that are asked of each whole number. One that is open is read at the least. */
  private readonly numbers: Map<Constant, SizeRange> = new Map();

  constructor(private readonly settings: Settings) {}

  /** Throws a `BadSetting`. */
  declare({ name, value }: Definition, scope: Scope): void {
    scope.declaring([name], () => {
      const written = read(value, scope);
      const constant = this.constantOf(name.text, written);
      scope.context.problems.strain.number(name.at, constant.value);
      scope.declare(name, constantMeaning(constant, written));
      this.all.push(constant);
    });
  }

  /**
   * Those that are open, and those that one of `sizes` comes of. Of `Last: N - 1` it is `N` that
   * counts, unless `Last` is set.
   */
  sizeConstants(sizes: readonly Expression[]): SizeConstant[] {
    const behind = constantsBehind(sizes);
    return [...this.numbers].flatMap(([constant, { least, most }]) => {
      const { name, definition } = constant;
      const givesSize = behind.has(constant) && !(definition && namesConstant(definition));
      return least < most || givesSize ? { name, least, most } : [];
    });
  }

  private constantOf(name: string, written: Expression): Constant {
    const { type } = written;
    if (!Object.hasOwn(this.settings, name) || !isConstant(written)) {
      const { value } = boundOf(written, `the value of '${name}'`);
      const constant = { name, value, definition: written };
      if (isNumber(type)) this.numbers.set(constant, { least: value, most: value });
      return constant;
    }

    const text = String(this.settings[name]).trim();
    if (type.kind === "enum") {
      return { name, value: valueSetTo(name, text, { kind: "enum", names: type.names }) };
    }
    if (!isNumber(type)) {
      return { name, value: valueSetTo(name, text.toLowerCase(), { kind: "bool" }) };
    }
    const sizes = readSizes(name, text);
    const constant = { name, value: sizes.least };
    this.numbers.set(constant, sizes);
    return constant;
  }
}
