/** Reads constants, types and variables, and the procedures and functions that have their own. */
import { LIMITS } from "../../text/limits.js";
import type { Routine, Statement, Variable } from "../program/program.js";
import { widthOf } from "../program/types.js";
import { localConstant } from "./constants.js";
import { Effects } from "./effects.js";
import { read } from "./operands.js";
import { demand, meaningOf, type Scope } from "./scope.js";
import { readStatements } from "./statements.js";
import type { Block, Declaration, Group, RoutineItem } from "./syntax/tree.js";
import { readType } from "./types.js";

export function declareTypes({ names, type: term }: Group, scope: Scope): void {
  const type = scope.declaring(names, () => readType(term, scope, names[0].text));
  if (type) for (const name of names) scope.declare(name, { kind: "type", type });
}

export function declareVariables(
  { names, type: term }: Group,
  storage: "global" | "local",
  scope: Scope,
): Variable[] {
  const type = scope.declaring(names, () => readType(term, scope));
  if (!type) return [];
  return names.map((name) => {
    const variable: Variable = { name: name.text, type, storage, at: name.at };
    scope.declare(name, meaningOf(variable, undefined, storage === "global" ? "state" : undefined));
    return variable;
  });
}

export function limitCells(variables: readonly Variable[], { context }: Scope): void {
  let cells = 0;
  for (const { type, at } of variables) {
    const width = type.kind === "integer" ? 1 : widthOf(type);
    // A type that is too large by itself has been noted where it is written.
    if (width > LIMITS.variables.most) return;
    cells += width;
    if (cells > LIMITS.variables.most) return demand(context, at, LIMITS.variables, cells);
  }
}

export function readBlock(
  { declarations, body }: Block,
  outer: Scope,
): { locals: Variable[]; body: Statement[] } {
  const scope = outer.inner();
  const locals = declarations.flatMap((declaration) => declareLocal(declaration, scope));
  limitCells(locals, scope);
  return { locals, body: readStatements(body, scope) };
}

function declareLocal(declaration: Declaration, scope: Scope): Variable[] {
  if (declaration.kind !== "const") {
    if (declaration.kind === "var") return declareVariables(declaration, "local", scope);
    declareTypes(declaration, scope);
    return [];
  }
  const { name, value } = declaration;
  const meaning = scope.declaring([name], () => localConstant(name.text, read(value, scope)));
  if (meaning) scope.declare(name, meaning);
  return [];
}

/** The routine is known in its own body, which is why that is filled in last. */
export function declareRoutine(item: RoutineItem, globals: Scope): Effects {
  const effects = new Effects();
  const types = globals.inner();
  const heading = globals.declaring([item.name], () => ({
    declared: item.parameters.flatMap(({ names, type: term, isVar }) => {
      const type = readType(term, types);
      return names.map((name) => ({ name, type, isVar }));
    }),
    result: item.result && readType(item.result, types),
  }));
  if (!heading) return effects;

  const { declared, result } = heading;
  const scope = types.inner({ effects, result });
  const parameters = declared.map(({ name, type, isVar }, index) => {
    const variable: Variable = { name: name.text, type, storage: "reference", at: name.at };
    const readOnly = isVar ? undefined : "a parameter without 'var'";
    scope.declare(name, meaningOf(variable, readOnly, index));
    return variable;
  });

  const { text: name, at } = item.name;
  const routine: Routine = { name, parameters, locals: [], result, body: [], at, end: item.end };
  const byReference = declared.map(({ isVar }) => isVar);
  globals.declare(item.name, { kind: "routine", routine, byReference, effects });
  Object.assign(routine, readBlock(item, scope));
  return effects;
}
