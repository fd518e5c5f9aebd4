/**
 * The `init` of a `.cub` file. It holds for all values of its parameters, equal ones too. Where it
 * keeps a variable apart from every process, as `Home <> p` does, it is taken to mean a value
 * outside the processes, since it would else have no state at all.
 */
import { LIMITS } from "../../text/limits.js";
import { enforceAt } from "../../text/problems.js";
import { listed } from "../../text/words.js";
import type { Access, Binder, Span, Term } from "../schema/schema.js";
import {
  allOf,
  binary,
  constant,
  equal,
  partsOf,
  quantified,
  somePart,
  sum,
} from "../schema/terms.js";
import { readFormula } from "./formulas.js";
import { bindersOf, type Context, withProcesses } from "./scope.js";
import { PROCESSES, type Symbols } from "./symbols.js";
import type { Statement } from "./syntax.js";

export interface Initial {
  readonly initially: Term;
  /** What a variable of type `proc` can hold. */
  readonly stored: Span;
}

/** A variable or an array that the `init` keeps apart from every process. */
interface Outsider {
  readonly name: string;
  readonly at: number;
  /** Whether it is said to be greater than them all. */
  readonly isAbove: boolean;
}

export function readInitial({ parameters, body }: Statement, context: Context): Initial {
  const binders = parameters.flatMap((name) => bindersOf([name]));
  enforceAt(body.at, LIMITS.nesting, binders.length);
  const whole = readFormula(body, withProcesses({ context, parameters: [] }, binders));
  const parts = (whole.kind === "and" ? whole.operands : [whole]).map((part) => {
    const used = binders.filter((binder) => somePart(part, (term) => isBound(term, binder)));
    return quantified("forall", used, part);
  });

  const outsiders = outsidersOf(parts, context.symbols);
  if (outsiders.length === 0) return { initially: allOf(parts), stored: PROCESSES };
  const above = outsiders.filter(({ isAbove }) => isAbove).length;
  const below = outsiders.length - above;

  const names = listed(outsiders.map(({ name }) => `'${name}'`));
  const range = `${1 - below}..${context.symbols.sizes[0]}${above > 0 ? ` + ${above}` : ""}`;
  context.problems.warn(
    outsiders[0].at,
    `no process can be ${names}, so this is read as a value outside the processes, ` +
      `and variables of type proc range over ${range}`,
  );
  return {
    initially: allOf(above > 0 ? parts : parts.map((part) => withoutQuantifier(part, below))),
    stored: {
      kind: "span",
      low: constant(1 - below),
      high: sum([PROCESSES.high, constant(above)]),
    },
  };
}

function isBound(term: Term, binder: Binder): boolean {
  return term.kind === "bound" && term.binder === binder;
}

function outsidersOf(conditions: readonly Term[], symbols: Symbols): Outsider[] {
  const stored = [...symbols.stored.values()];
  const found = new Map<number, Outsider>();
  for (const condition of conditions) {
    for (const { held, binder, isAbove } of meetingsIn(condition)) {
      if (truthWhereHeld(condition, held.of, binder) !== false) continue;
      const { name } = stored[held.of].declared;
      const earlier = found.get(held.of);
      const at = earlier?.at ?? held.at ?? name.at;
      found.set(held.of, { name: name.text, at, isAbove: isAbove || earlier?.isAbove === true });
    }
  }
  return [...found.values()];
}

/** A comparison of a stored process with the variable of a quantifier. */
interface Meeting {
  readonly held: Term & Access;
  readonly binder: Binder;
  readonly isAbove: boolean;
}

function meetingOf(term: Term): Meeting | undefined {
  if (term.kind !== "binary") return undefined;
  const isHeldRight = term.right.kind === "element";
  const [held, other] = isHeldRight ? [term.right, term.left] : [term.left, term.right];
  if (held.kind !== "element" || other.kind !== "bound") return undefined;
  if (held.indices.some((index) => isBound(index, other.binder))) return undefined;
  // A `<=` keeps two values apart only where it is negated.
  const isAbove = term.operator !== "==" && isHeldRight === (term.operator === "<");
  return { held, binder: other.binder, isAbove };
}

function meetingsIn(term: Term): Meeting[] {
  const meeting = meetingOf(term);
  return meeting ? [meeting] : partsOf(term).flatMap(meetingsIn);
}

/** What is known of a condition if the binder can be the process that the array holds. */
function truthWhereHeld(term: Term, array: number, binder: Binder): boolean | undefined {
  const truthOf = (part: Term): boolean | undefined => truthWhereHeld(part, array, binder);
  switch (term.kind) {
    case "not": {
      const truth = truthOf(term.operand);
      return truth === undefined ? undefined : !truth;
    }
    case "and":
    case "or": {
      const decisive = term.kind === "or";
      const truths = term.operands.map(truthOf);
      if (truths.includes(decisive)) return decisive;
      return truths.includes(undefined) ? undefined : !decisive;
    }
    case "forall":
    case "exists": {
      const decisive = term.kind === "exists";
      return truthOf(term.body) === decisive ? decisive : undefined;
    }
    case "binary": {
      const meeting = meetingOf(term);
      const meets = meeting?.held.of === array && meeting.binder === binder;
      return meets ? term.operator !== "<" : undefined;
    }
    default:
      return undefined;
  }
}

/** Says outright that a variable is outside the processes, where the condition says just that. */
function withoutQuantifier(condition: Term, outside: number): Term {
  if (condition.kind !== "forall" || condition.body.kind !== "not") return condition;
  const { operand } = condition.body;
  const meeting = operand.kind === "binary" && operand.operator === "==" && meetingOf(operand);
  if (!meeting || meeting.held.indices.length > 0) return condition;
  const { held } = meeting;
  return outside === 1 ? equal(held, constant(0)) : binary("<=", held, constant(0));
}
