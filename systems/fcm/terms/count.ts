/** `count(a | b)`: a sum over the copies, in which each counts once if any alternative holds. */
import { Problem } from "../../../text/problems.js";
import {
  allOf,
  anyOf,
  binary,
  conditional,
  constant,
  type Expr,
  FALSE,
  sum,
  TRUE,
} from "../../expression.js";
import { allNumbers } from "../../types.js";
import type { Context } from "../context.js";
import { hasMember } from "../records.js";
import type { Copy, Process } from "../scope.js";
import type { Name, ProcessDeclaration, Reference, Term, TermOf } from "../syntax.js";
import type { Typed } from "../typed.js";
import { elementIndex, namesValue, processNamed, requireState, slotExpr } from "./access.js";
import { readCondition } from "./operands.js";

/** Whether an alternative holds of the copy, or the local state, with this rank. */
type Test = (counted: Copy, rank: number) => Expr;

export function readCount({ alternatives }: TermOf<"count">, context: Context): Typed {
  const tests = testsByProcess(alternatives, context);
  const counts = [...tests].flatMap(([process, own]) => countsOf(process, own, context));
  const isUnbounded = [...tests.keys()].some(({ crowd }) => crowd);
  return { kind: isUnbounded ? "nat" : "range", expr: sum(counts) };
}

/** An alternative that names no process is about the same one as the alternative before it. */
function testsByProcess(alternatives: readonly Term[], context: Context): Map<Process, Test[]> {
  const tests = new Map<Process, Test[]>();
  const add = (process: Process, test: Test): void => {
    tests.set(process, [...(tests.get(process) ?? []), test]);
  };

  let current = context.self?.process;
  for (const term of alternatives) {
    const isRecord = recordTest(current?.declaration, {
      namesValue: (name) => namesValue(name, context),
      isProcess: (name) => context.globals.scope.lookup(name.text)?.kind === "process",
    });
    if (term.kind === "reference" && term.owner?.index && !isRecord(term.owner.name)) {
      const condition = readCondition(term, context);
      const process = processNamed(term.owner.name, context.globals);
      const index = elementIndex(process.index, term.owner, context);
      add(process, (_, rank) => allOf([binary("==", index, constant(rank)), condition]));
      continue;
    }
    const owner = firstOwner(term, isRecord);
    if (owner) {
      requireState(owner, context);
      current = processNamed(owner, context.globals);
    }
    if (!current) {
      throw new Problem(term.at, "say whose copies are counted, as in count(Process.state)");
    }
    add(current, (counted) => readCondition(term, { ...context, counted }));
  }
  return tests;
}

type NameTest = (name: Name) => boolean;

/** Whether the `a` of `a.b` is a record, where the copies of `counted` are counted. */
export function recordTest(
  counted: ProcessDeclaration | undefined,
  outside: { readonly namesValue: NameTest; readonly isProcess: NameTest },
): NameTest {
  return (name) => {
    if (outside.namesValue(name)) return true;
    return counted !== undefined && hasMember(counted, name.text) && !outside.isProcess(name);
  };
}

/** What each copy adds to the count, or for a crowd, each local state. */
function countsOf({ crowd, copies }: Process, tests: readonly Test[], context: Context): Expr[] {
  const holds: Test = (counted, rank) => anyOf(tests.map((test) => test(counted, rank)));
  if (!crowd) return copies.map((copy, rank) => conditional(holds(copy, rank), TRUE, FALSE));
  return allNumbers(crowd.localState).map((fields, rank) => {
    const copy = crowd.copy(fields.map(constant));
    return conditional(holds(copy, rank), slotExpr(crowd.firstSlot + rank, context), FALSE);
  });
}

/** The `P` of the first `P.x` in a tree. */
export function firstOwner(node: unknown, isRecord: NameTest): Name | undefined {
  if (typeof node !== "object" || node === null) return undefined;
  const { owner } = node as Partial<Reference>;
  if (owner && !owner.index && !isRecord(owner.name)) return owner.name;
  for (const child of Object.values(node)) {
    const found = firstOwner(child, isRecord);
    if (found) return found;
  }
  return undefined;
}
