/** A program as a `System`: its cells are the variables, and its starts and rules the steps. */
import { BY_PROGRAM } from "../expression.js";
import type { Step, System, Variable } from "../system.js";
import { BOOL, enumType, rangeType, type Scalar, showValue, valueOf } from "../types.js";
import type { DataType, Program, Rule, SimpleType } from "./program.js";
import { BOOLEAN, namesIn, valuesIn } from "./types.js";

/** The last variable. It is false only before a start, and no name in a program is like it. */
export const STARTED = "started?";

export function systemOf(name: string, program: Program): System {
  const variables: Variable[] = [];
  const scalars = new Map<SimpleType, Scalar>();
  for (const global of program.globals) {
    if (global.type.kind !== "integer") addCells(global.name, global.type, variables, scalars);
  }
  variables.push({ name: STARTED, type: BOOL, initial: { low: 0, high: 0 } });

  return {
    name,
    variables,
    channels: [],
    crowds: [],
    processes: [],
    initially: { kind: "constant", value: 1 },
    steps: [...program.starts, ...program.rules].map(stepOf),
    properties: program.invariants.map((invariant) => ({
      name: invariant.name,
      bad: BY_PROGRAM,
      invariant,
    })),
    program,
  };
}

/** The type's own values, without undefined. */
export function scalarOf(type: SimpleType): Scalar {
  if (type.kind === "boolean") return BOOL;
  const { low, high } = valuesIn(type);
  const names = namesIn(type);
  return names ? enumType(names) : rangeType(low, high);
}

export function showIn(type: SimpleType, value: number): string {
  return showValue(valueOf(scalarOf(type), [value]));
}

/** The cells are called as in `cache[NODE_1].state`, and those of a multiset `net{0}.kind`. */
function addCells(
  name: string,
  type: DataType,
  variables: Variable[],
  scalars: Map<SimpleType, Scalar>,
): void {
  const add = (part: string, partType: DataType): void =>
    addCells(name + part, partType, variables, scalars);

  if (type.kind === "record") {
    for (const field of type.fields) add(`.${field.name}`, field.type);
  } else if (type.kind === "array") {
    const index = scalarOf(type.index);
    for (let value = index.low; value <= index.high; value++) {
      add(`[${showValue(valueOf(index, [value]))}]`, type.element);
    }
  } else if (type.kind === "multiset") {
    for (let place = 0; place < type.capacity.value; place++) {
      add(`{${place}}?`, BOOLEAN);
      add(`{${place}}`, type.element);
    }
  } else {
    const scalar = scalars.get(type) ?? withUndefined(scalarOf(type));
    scalars.set(type, scalar);
    variables.push({ name, type: scalar, initial: { low: scalar.low, high: scalar.low } });
  }
}

function withUndefined(scalar: Scalar): Scalar {
  return { ...scalar, low: scalar.low - 1, mayBeUndefined: true };
}

function stepOf(rule: Rule): Step {
  return {
    name: rule.name,
    parameters: rule.parameters.map(({ variable, over }) => ({
      name: variable.name,
      type: scalarOf(over),
      implicit: false,
    })),
    guard: BY_PROGRAM,
    migrations: [],
    receives: [],
    assignments: [],
    sends: [],
    monitors: [],
    rule,
  };
}
