/** Reads constants, types and variables, and the procedures and functions that have their own. */
import { LIMITS } from "../../text/limits.js";
import type { Routine, Statement, Variable } from "../program/program.js";
import { widthOf } from "../program/types.js";
import { localConstant } from "./constants.js";
import { Effects } from "./effects.js";
import { read } from "./operands.js";
import { demand, meaningOf, type RoutineMeaning, type Scope } from "./scope.js";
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

/** A routine that can be called already. Its body is read when the text comes to it. */
export interface Heading {
  readonly meaning: RoutineMeaning;
  readonly readBody: () => void;
}

export function readHeading(item: RoutineItem, globals: Scope): Heading {
  const types = globals.inner();
  const declared = item.parameters.flatMap(({ names, type: term, isVar }) => {
    const type = readType(term, types);
    return names.map((name) => ({ name, type, isVar }));
  });
  const result = item.result && readType(item.result, types);

  const effects = new Effects();
  const scope = types.inner({ effects, result });
  const parameters = declared.map(({ name, type, isVar }, index) => {
    const variable: Variable = { name: name.text, type, storage: "reference", at: name.at };
    scope.declare(
      name,
      meaningOf(variable, isVar ? undefined : "a parameter without 'var'", index),
    );
    return variable;
  });

  const { text: name, at } = item.name;
  const routine: Routine = { name, parameters, locals: [], result, body: [], at, end: item.end };
  const byReference = declared.map(({ isVar }) => isVar);
  return {
    meaning: { kind: "routine", routine, byReference, effects },
    readBody: () => void Object.assign(routine, readBlock(item, scope)),
  };
}
