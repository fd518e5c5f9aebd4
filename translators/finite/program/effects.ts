/** What running a part of a program may do, through all its calls. */
import type { Routine, Statement } from "../../../systems/program/program.js";
import { calleesOf, constantOf, type Node, nodesIn, type Of, targetOf } from "./syntax.js";

/** A function of a routine that is worked out once. */
export function once<Result>(compute: (routine: Routine) => Result): (routine: Routine) => Result {
  const known = new WeakMap<Routine, { readonly result: Result }>();
  return (routine) => {
    const entry = known.get(routine) ?? { result: compute(routine) };
    known.set(routine, entry);
    return entry.result;
  };
}

export const nodesOf: (routine: Routine) => readonly Node[] = once(({ body }) => nodesIn(body));

const calledBy: (routine: Routine) => ReadonlySet<Routine> = once((routine) =>
  calleesOf(nodesOf(routine)),
);

/** These routines, and all that they may come to call. */
export function reachedFrom(routines: Iterable<Routine>): Routine[] {
  const reached = new Set(routines);
  for (const routine of reached) for (const callee of calledBy(routine)) reached.add(callee);
  return [...reached];
}

export const isRecursive: (routine: Routine) => boolean = once((routine) =>
  reachedFrom(calledBy(routine)).includes(routine),
);

const actsItself: (routine: Routine) => boolean = once((routine) =>
  nodesOf(routine).some((node) => {
    const target = targetOf(node);
    return target ? target.variable.storage !== "local" : node.kind === "assume";
  }),
);

/** False only if it changes nothing but its own locals and those of what it calls. */
export const acts: (routine: Routine) => boolean = once((routine) =>
  reachedFrom([routine]).some(actsItself),
);

/** False only if they change nothing but the locals of what they call, and assume nothing. */
export function hasEffects(roots: readonly Node[]): boolean {
  return nodesIn(roots).some((node) => {
    if (node.kind === "call") return acts(node.routine);
    return node.kind === "assume" || targetOf(node) !== undefined;
  });
}

export function mayReturn(statement: Statement): boolean {
  switch (statement.kind) {
    case "return":
      return true;
    case "if":
      return statement.yes.some(mayReturn) || statement.no.some(mayReturn);
    case "switch":
      return (
        statement.cases.some(({ body }) => body.some(mayReturn)) ||
        statement.otherwise.some(mayReturn)
      );
    case "for":
    case "while":
    case "alias":
      return statement.body.some(mayReturn);
    default:
      return false;
  }
}

/**
 * Whether a loop only looks for something, as a quantifier does: it has no effects, and wherever it
 * returns, it is with the same constant or with nothing.
 */
export function isSearch({ body }: Of<"for">): boolean {
  const results = new Set<number | string | undefined>();
  for (const node of nodesIn(body)) {
    if (node.kind === "return") results.add(node.value ? constantOf(node.value) : "nothing");
  }
  return results.size <= 1 && !results.has(undefined) && !hasEffects(body);
}
