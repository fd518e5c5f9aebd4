/** What reading and assigning share: who may see the state, and which element or copy is meant. */
import { Problem } from "../../../text/problems.js";
import { suggestion } from "../../../text/words.js";
import { constant, type Expr } from "../../expression.js";
import type { Type } from "../../types.js";
import { type Context, type Globals, lookup, withPrime } from "../context.js";
import { isRecord, splitFields } from "../records.js";
import { type Copy, type Process, UnknownName } from "../scope.js";
import type { Indexed, Name, Reference } from "../syntax.js";
import { checkedRank, exprsOf } from "../typed.js";
import { readAs } from "./operands.js";

/** The one of `options` whose position is the value of `index`. */
export interface Choice<T> {
  readonly options: readonly T[];
  readonly index: Expr;
}

export function only<T>(option: T): Choice<T> {
  return { options: [option], index: constant(0) };
}

/** Keeps only the option that a constant index picks, so that a large array is free to read. */
export function choose<T>(options: readonly T[], index: Expr): Choice<T> {
  return index.kind === "constant" ? only(options[index.value]) : { options, index };
}

export function slotExpr(slot: number, { primed }: Context): Expr {
  return { kind: primed ? "after" : "variable", slot };
}

/** Refuses a name that is part of the state, or of `monitor`'s, where that may not be read. */
export function requireState({ text, at }: Name, context: Context, monitor?: Process): void {
  if (context.position === "constant") {
    throw new Problem(at, `a constant is needed here, and '${text}' changes as the system runs`);
  }
  if (!monitor) return;
  const whose = `'${text}' belongs to a monitor`;
  if (context.position === "step") {
    throw new Problem(at, `${whose}, which only watches: a step cannot read it`);
  }
  if (context.primed) throw new Problem(at, `${whose}, so it has no value after the step yet`);
}

export function unindexed<T>({ name, index }: Indexed, value: T): T {
  if (index) throw new Problem(index.at, `'${name.text}' takes no index`);
  return value;
}

/** The position that the reference picks in an array, or among copies, whose index has `type`. */
export function elementIndex(type: Type | undefined, reference: Indexed, context: Context): Expr {
  const { name, index } = reference;
  if (!type) return unindexed(reference, constant(0));
  if (!index) throw new Problem(name.at, `'${name.text}' needs an index, as in '${name.text}[i]'`);
  // In a[i]', the prime is on the element, and i is read before the step.
  const value = readAs(index, type, withPrime(context, false));
  return checkedRank(type, exprsOf(value), `the index of ${name.text}`);
}

/** Whether the `a` of `a.b` is a value. Only a record hides a process of its name. */
export function namesValue({ text }: Name, context: Context): boolean {
  const entity = context.counted?.members.own.get(text) ?? lookup(text, context);
  if (!entity || entity.kind === "process" || entity.kind === "channel") return false;
  if (context.globals.scope.lookup(text)?.kind !== "process") return true;
  if (entity.kind === "let") return false;
  return isRecord(entity.kind === "variable" ? entity.layout().type : entity.value());
}

/** A reference to a whole variable or value, and the fields that are taken of it. */
export function withFields(reference: Reference, context: Context): ReturnType<typeof splitFields> {
  const owner = reference.owner?.name;
  const isValue = owner !== undefined && namesValue(owner, context);
  if (owner && !isValue && !context.globals.scope.lookup(owner.text)) {
    const { scope, inputs } = context;
    const isProcess = suggestion(owner.text, scope.namesOf("process")) !== "";
    const values = [...scope.names(), ...(inputs?.names() ?? [])];
    if (!isProcess && (context.mayLackInputs || suggestion(owner.text, values))) {
      throw new UnknownName(owner, values);
    }
  }
  return splitFields(reference, isValue);
}

export function processNamed({ text, at }: Name, { scope }: Globals): Process {
  const entity = scope.lookup(text);
  if (entity?.kind === "process") return entity.process();
  if (entity) throw new Problem(at, `'${text}' is not a process`);
  throw new Problem(at, `unknown process '${text}'${suggestion(text, scope.namesOf("process"))}`);
}

/** The copy that `P` or `P[i]` stands for. */
export function copyOf(owner: Indexed, context: Context): Choice<Copy> {
  requireState(owner.name, context);
  const process = processNamed(owner.name, context.globals);
  const implied = [context.counted, context.self].find((copy) => copy?.process === process);
  if (implied && !owner.index) return only(implied);
  if (process.crowd) {
    const { text, at } = owner.name;
    throw new Problem(
      at,
      `'${text}' has any number of copies, so they can only be counted: count(${text}.name)`,
    );
  }
  return choose(process.copies, elementIndex(process.index, owner, context));
}

export function noMember({ process, members }: Copy, { text, at }: Name): never {
  const owner = process.declaration.name.text;
  const advice = suggestion(text, [...process.states, ...members.own.keys()]);
  throw new Problem(at, `'${owner}' has no state or variable '${text}'${advice}`);
}
