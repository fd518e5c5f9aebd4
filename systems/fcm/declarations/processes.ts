/** Lays out a process or a monitor: for each copy, a control state and its variables. */
import { LIMITS } from "../../../text/limits.js";
import { enforceAt, type Problems } from "../../../text/problems.js";
import { type Expr, variable } from "../../expression.js";
import { enumType, sizeOf } from "../../types.js";
import { binding, type Context, contextAt, type Globals } from "../context.js";
import { asMonitor, type Copy, type Process, Scope } from "../scope.js";
import type { ProcessDeclaration } from "../syntax.js";
import { readFiniteType } from "../terms/types.js";
import { valuesOf } from "../typed.js";
import { layCrowd } from "./crowds.js";
import { declareMembers, layNow } from "./members.js";
import { append, layVariable, type Storage, subscripted } from "./storage.js";

export function layProcess(
  declaration: ProcessDeclaration,
  globals: Globals,
  storage: Storage,
): Process {
  const { name, copies: binder } = declaration;
  const states = statesOf(declaration, globals.problems);
  if (binder === "any") return layCrowd(declaration, states, globals, storage);

  const context = contextAt(globals, "constant");
  const index = binder ? readFiniteType(binder.type, "an index", context) : undefined;
  const needed = (index ? sizeOf(index) : 1) * variablesPerCopy(declaration);
  enforceAt(name.at, LIMITS.variables, storage.variables.length + needed);

  const copies: Copy[] = [];
  const process: Process = { declaration, states, index, copies };
  if (binder && index) {
    valuesOf(index).forEach((value, rank) => {
      const own = binding(context, binder.name, value);
      const copy = layCopy(process, subscripted(name.text, index, rank), own, storage);
      copies.push({ ...copy, index: value });
    });
  } else {
    copies.push(layCopy(process, name.text, context, storage));
  }
  return process;
}

function statesOf(declaration: ProcessDeclaration, problems: Problems): string[] {
  enforceAt(declaration.name.at, LIMITS.names, declaration.states.length);
  const states = declaration.states.map(({ text }) => text);
  declaration.states.forEach(({ text, at }, index) => {
    if (states.indexOf(text) < index) problems.note(at, `the state '${text}' is listed twice`);
  });
  return stateNamesOf(declaration);
}

/** A monitor has one state more than it declares, which is its violation. */
export function stateNamesOf(declaration: ProcessDeclaration): string[] {
  const states = declaration.states.map(({ text }) => text);
  if (declaration.kind !== "monitor") return states;

  let sink = "violated";
  while (states.includes(sink)) sink += "_";
  return states.length > 0 ? [...states, sink] : ["ok", sink];
}

/** The control state counts as one, and so does an array. */
function variablesPerCopy({ members }: ProcessDeclaration): number {
  return 1 + members.flatMap((member) => (member.kind === "var" ? member.places : [])).length;
}

function layCopy(process: Process, name: string, outside: Context, storage: Storage): Copy {
  const { problems } = outside.globals;
  const control = layControl(process, name, storage);
  const members = new Scope(outside.scope);
  const context = { ...outside, scope: members };
  declareMembers(process, members, problems, (member, place) => {
    const layout = layNow(place.name, problems, () =>
      layVariable(member, place, `${name}.`, context, storage.variables),
    );
    members.declare(place.name, { kind: "variable", layout, monitor: asMonitor(process) });
  });
  return { process, name, members, control };
}

function layControl(process: Process, name: string, storage: Storage): Expr | undefined {
  if (process.states.length === 0) return undefined;
  const slot = append(storage.variables, {
    name,
    type: enumType(process.states),
    initial: { low: 0, high: 0 },
    observer: process.declaration.kind === "monitor",
  });
  return variable(slot);
}
