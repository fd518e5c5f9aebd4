/** Constants, and the values that `--set` gives them. */
import { refusal } from "../../text/diagnostic.js";
import { exact, PAST_EXACT } from "../../text/limits.js";
import { listed, suggestion } from "../../text/words.js";
import { constant } from "../expression.js";
import { BadSetting } from "../sizes.js";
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

export function readConst(
  { name, value }: Definition,
  settings: Settings,
  globals: Globals,
): Typed {
  const isSet = Object.hasOwn(settings, name.text);
  const declared = globals.readTerm(value, {
    ...contextAt(globals, "constant"),
    unreachable: isSet,
  });
  if (!isSet) {
    numbersIn(value.at, declared);
    return declared;
  }
  if (declared.kind === "tuple") throw new BadSetting(`cannot set '${name.text}': it is a tuple`);
  const text = String(settings[name.text]).trim();
  const number = readSetting(name.text, text, declared);
  globals.problems.strain.number(name.at, number);
  return { ...declared, expr: constant(number) };
}

/** The value that `text` gives a constant of the same type as `declared`. */
function readSetting(name: string, text: string, declared: TypedScalar): number {
  const words = declared.kind === "bool" ? ["false", "true"] : declared.names;
  if (words) {
    if (words.includes(text)) return words.indexOf(text);
    throw new BadSetting(`cannot set '${name}' to '${text}': expected ${describe(declared)}`);
  }
  if (!/^[-+]?\d+$/.test(text)) {
    throw new BadSetting(`cannot set '${name}' to '${text}': expected a whole number`);
  }
  const number = Number(text);
  if (Number.isSafeInteger(number)) return exact(number);
  throw new BadSetting(`cannot set '${name}' to ${text}: it is ${PAST_EXACT}`);
}
