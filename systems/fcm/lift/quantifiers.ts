/** `exists`, `forall` and `count`, which stay quantifiers. */
import { Problem } from "../../../text/problems.js";
import { type Binder, Obstacle, type Term } from "../../schema/schema.js";
import {
  allOf,
  anyOf,
  bound,
  conditional,
  constant,
  FALSE,
  located,
  sum,
  TRUE,
} from "../../schema/terms.js";
import type { Scalar } from "../../types.js";
import type { Term as Syntax, TermOf } from "../syntax.js";
import { firstOwner, recordTest } from "../terms/count.js";
import { copyOf, namesValue, processNamed, requireState, requiringCopy } from "./access.js";
import { binding, type Context, type Copy, copyAt, indexNameOf, type Process } from "./context.js";
import { liftCondition } from "./operands.js";
import { OpenMessage } from "./patterns.js";
import { liftDomain } from "./types.js";
import { areEqual, boundOver, valueAs } from "./values.js";

export function liftQuantifier(term: TermOf<"exists" | "forall">, context: Context): Term {
  const { kind, at } = term;
  const { name, type } = term.binder;
  const { binders, value } = boundOver(name.text, liftDomain(type, context));

  const liftFrom = (scalars: readonly Term[]): Term => {
    const binder = binders.at(scalars.length);
    if (!binder) {
      return liftCondition(term.body, binding(context, name.text, valueAs(value, scalars)));
    }
    try {
      return { kind, binder, body: liftFrom([...scalars, bound(binder)]), at };
    } catch (error) {
      const { domain } = binder;
      if (!(error instanceof OpenMessage && error.reads(binder)) || domain.kind === "span") {
        throw error;
      }
      const cases = constantsOf(domain).map((scalar) => liftFrom([...scalars, scalar]));
      return kind === "exists" ? anyOf(cases) : allOf(cases);
    }
  };
  return liftFrom([]);
}

function constantsOf({ low, high }: Scalar): Term[] {
  return Array.from({ length: high - low + 1 }, (_, offset) => constant(low + offset));
}

/** Whether an alternative of a `count` holds of the copy. */
type Test = (counted: Copy) => Term;

export function liftCount({ alternatives, at }: TermOf<"count">, context: Context): Term {
  const counts = [...testsByProcess(alternatives, context)].map(([process, tests]) => {
    const holds: Test = (counted) => anyOf(tests.map((test) => test(counted)));
    return countOf(process, holds, at, context);
  });
  return sum(counts);
}

/** An alternative that names no process is about the same one as the alternative before it. */
function testsByProcess(alternatives: readonly Syntax[], context: Context): Map<Process, Test[]> {
  const { globals } = context;
  const tests = new Map<Process, Test[]>();
  const add = (process: Process, test: Test): void => {
    tests.set(process, [...(tests.get(process) ?? []), test]);
  };

  let current = context.self?.process;
  for (const term of alternatives) {
    const isRecord = recordTest(current?.declaration, {
      namesValue: (name) => namesValue(name, context),
      isProcess: (name) => globals.names.get(name.text)?.kind === "process",
    });
    if (term.kind === "reference" && term.owner?.index && !isRecord(term.owner.name)) {
      const named = copyOf(term.owner, context);
      const isNamed: Test = ({ indices }) =>
        requiringCopy(named, areEqual(named.indices, indices, term.at), term.at, globals);
      add(named.process, (counted) => allOf([isNamed(counted), liftCondition(term, context)]));
      continue;
    }
    const owner = firstOwner(term, isRecord);
    if (owner) {
      requireState(owner, context);
      current = processNamed(owner, globals);
    }
    if (!current) throw new Problem(term.at, "what this counts depends on where it is used");
    add(current, (counted) => liftCondition(term, { ...context, counted }));
  }
  return tests;
}

/** A `count` of a schema has one binder, so the other scalars of the index are written out. */
function countOf(process: Process, holds: Test, at: number, { globals }: Context): Term {
  const { index, declaration } = process;
  if (!index) return conditional(holds(copyAt(process, undefined, globals)), TRUE, FALSE);

  const { binders, value } = boundOver(indexNameOf(process), index);
  const kept: Binder = binders.find(({ domain }) => domain.kind === "span") ?? binders[0];
  const choicesFor = (binder: Binder): Term[] => {
    if (binder === kept) return [bound(binder)];
    if (binder.domain.kind !== "span") return constantsOf(binder.domain);
    const { text } = declaration.name;
    throw new Obstacle(at, `'${text}' has two indices that depend on the size, and is counted`);
  };
  const indices = binders
    .map(choicesFor)
    .reduce<Term[][]>(
      (rows, next) => rows.flatMap((row) => next.map((one) => [...row, one])),
      [[]],
    );
  const countAt = (scalars: Term[]): Term => {
    const body = holds(copyAt(process, valueAs(value, scalars), globals));
    return located({ kind: "count", binder: kept, body }, at);
  };
  return sum(indices.map(countAt));
}
