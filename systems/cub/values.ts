/** The values of a `.cub` file as terms, with their types. */
import { PAST_EXACT } from "../../text/limits.js";
import { Problem } from "../../text/problems.js";
import { plural, suggestion } from "../../text/words.js";
import type { Term } from "../schema/schema.js";
import { binary, constant, partsOf, sum } from "../schema/terms.js";
import { REAL_UNIT } from "../types.js";
import { type Local, type Scope, spend, type Typed } from "./scope.js";
import { type CubType, INT_TYPE, PROC_TYPE, REAL_TYPE, type Stored } from "./symbols.js";
import type { Name, Operand, Summand, Value } from "./syntax.js";

const DECIMALS = String(REAL_UNIT).length - 1;

export function readValue(value: Value, scope: Scope): Typed {
  switch (value.kind) {
    case "number":
      return readNumber(value, scope);
    case "process":
      return readProcess(value.number, value.at, scope);
    case "name":
      return value.text[0] >= "a" ? readLocal(value, scope) : readGlobal(value, scope);
    case "element": {
      const { of, type } = storedAs(value, value.indices.length, scope);
      const indices = value.indices.map((index) => readIndex(index, scope));
      return { term: { kind: "element", of, indices, at: value.at }, type };
    }
    case "sum":
      return readSum(value.summands, value.at, scope);
  }
}

export function readAs(type: CubType, value: Value, scope: Scope): Term {
  const typed = readValue(value, scope);
  if (typed.type === type) return typed.term;
  const needsPoint = type === REAL_TYPE && value.kind === "number";
  const advice = needsPoint ? `; write ${value.text}.0` : "";
  throw new Problem(value.at, `this has type ${typed.type.name}, not ${type.name}${advice}`);
}

export function readIndex(index: Operand, scope: Scope): Term {
  const term = readAs(PROC_TYPE, index, scope);
  if (term.kind !== "element") return term;
  throw new Problem(index.at, "an index must be a process variable, and this stands for a value");
}

/** The variable or array of that name, which must take that many indices. */
export function storedAs({ text, at }: Name, indices: number, { context }: Scope): Stored {
  const { stored, constructors } = context.symbols;
  const found = stored.get(text);
  if (!found) {
    if (constructors.has(text)) throw new Problem(at, `'${text}' is a constructor`);
    const known = indices > 0 ? stored.keys() : [...stored.keys(), ...constructors.keys()];
    const what = indices > 0 ? "array" : "name";
    throw new Problem(at, `unknown ${what} '${text}'${suggestion(text, known)}`);
  }

  const { dimensions } = found.declared;
  if (dimensions === indices) return found;
  if (dimensions === 0) throw new Problem(at, `'${text}' is not an array`);
  throw new Problem(
    at,
    `'${text}' takes ${plural(dimensions, "index", "indices")}, not ${indices}`,
  );
}

export function findLocal(name: string, { locals }: Scope): Local | undefined {
  let local = locals;
  while (local && local.name !== name) local = local.outer;
  return local;
}

function readLocal({ text, at }: Name, scope: Scope): Typed {
  const local = findLocal(text, scope);
  if (local?.value) return local.value;
  if (local) throw new Problem(at, `'${text}' is given a formula, and is used as a value`);

  const { stored, constructors } = scope.context.symbols;
  const advice =
    text.length > 1 ? suggestion(text, [...stored.keys(), ...constructors.keys()]) : "";
  throw new Problem(at, `unknown variable '${text}'${advice}`);
}

function readGlobal(name: Name, scope: Scope): Typed {
  const named = scope.context.symbols.constructors.get(name.text);
  if (named) return { term: constant(named.value), type: named.type };
  const { of, type } = storedAs(name, 0, scope);
  return { term: { kind: "element", of, indices: [], at: name.at }, type };
}

function readProcess(number: number, at: number, { context }: Scope): Typed {
  const { processes } = context;
  if (processes === 0) throw new Problem(at, "a process has a number only under 'number_procs'");
  if (number < 1 || number > processes) {
    throw new Problem(at, `the processes are #1 to #${processes}`);
  }
  context.lastNamed = Math.max(context.lastNamed, number);
  return { term: constant(number), type: PROC_TYPE };
}

function readNumber({ text, at }: Name, { context }: Scope): Typed {
  const isReal = text.includes(".");
  const [whole, fraction = ""] = text.split(".");
  if (/[1-9]/.test(fraction.slice(DECIMALS))) {
    throw new Problem(at, `a real may have at most ${DECIMALS} decimals`);
  }
  const value = Number(isReal ? whole + fraction.slice(0, DECIMALS).padEnd(DECIMALS, "0") : whole);
  if (!Number.isSafeInteger(value)) throw new Problem(at, `this is ${PAST_EXACT}`);
  context.problems.strain.number(at, value);
  return { term: constant(value), type: isReal ? REAL_TYPE : INT_TYPE };
}

/** A sum has the type of its first part. */
function readSum(summands: readonly Summand[], at: number, scope: Scope): Typed {
  const parts = summands.map(({ operand }) => readValue(operand, scope));
  const { type } = parts[0];
  const terms = parts.map((part, index) => {
    const { factor, operand } = summands[index];
    if (part.type !== INT_TYPE && part.type !== REAL_TYPE) {
      throw new Problem(operand.at, `this has type ${part.type.name}, not int or real`);
    }
    scope.context.problems.strain.number(operand.at, factor);
    spend(scope, at, partsOf(part.term).length);
    return binary("*", converted(part, type, operand.at), constant(factor));
  });
  return { term: sum(terms), type };
}

/** Only a number that is written out can change its type. */
function converted({ term, type }: Typed, wanted: CubType, at: number): Term {
  if (type === wanted) return term;
  if (term.kind === "constant") {
    if (wanted === REAL_TYPE) return binary("*", term, constant(REAL_UNIT));
    if (term.value % REAL_UNIT === 0) return constant(term.value / REAL_UNIT);
  }
  throw new Problem(
    at,
    `this has type ${type.name}, and is added to a value of type ${wanted.name}`,
  );
}
