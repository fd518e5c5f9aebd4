/**
 * The `init` of a `.cub` file. It holds for all values of its parameters, equal ones too. Where it
 * keeps a variable apart from every process, as `Home <> p` does, it is taken to mean a value
 * outside the processes, since it would else have no state at all.
 */
import { listed } from "../../text/words.js";
import type { Binder, Span, Term } from "../schema/schema.js";
import { allOf, binary, constant, equal, quantified, somePart, sum } from "../schema/terms.js";
import { readFormula } from "./formulas.js";
import { bindersOf, type Context, withProcesses } from "./scope.js";
import { PROC_TYPE, PROCESSES } from "./symbols.js";
import type { Statement } from "./syntax.js";

export interface Initial {
  readonly initially: Term;
  /** What a variable of type `proc` can hold. */
  readonly stored: Span;
}

export function readInitial({ at, parameters, body }: Statement, context: Context): Initial {
  const binders = bindersOf(parameters);
  const whole = readFormula(body, withProcesses({ context, parameters: [] }, binders));
  const parts = (whole.kind === "and" ? whole.operands : [whole]).map((part) => {
    const used = binders.filter((binder) => somePart(part, (term) => isBound(term, binder)));
    return quantified("forall", used, part);
  });

  const outsiders = [...context.symbols.stored.values()].filter(
    ({ of, type }) => type === PROC_TYPE && parts.some((part) => keepsOutside(part, of)),
  );
  if (outsiders.length === 0) return { initially: allOf(parts), stored: PROCESSES };

  const isAbove = ({ of }: { of: number }): boolean => parts.some((part) => keepsAbove(part, of));
  const above = outsiders.filter(isAbove).length;
  const below = outsiders.length - above;
  const high = sum([PROCESSES.high, constant(above)]);

  const names = listed(outsiders.map(({ declared }) => `'${declared.name.text}'`));
  const range = `${1 - below}..${context.symbols.sizes[0]}${above > 0 ? ` + ${above}` : ""}`;
  const firstUse = parts.map((part) => placeOf(part, outsiders[0].of)).find((place) => place);
  context.problems.warn(
    firstUse ?? at,
    `no process can be ${names} here, so this is read as a value outside the processes: variables of type proc range over ${range}`,
  );
  return {
    initially: allOf(above > 0 ? parts : parts.map((part) => withoutQuantifier(part, below))),
    stored: { kind: "span", low: constant(1 - below), high },
  };
}

function isBound(term: Term, binder: Binder): boolean {
  return term.kind === "bound" && term.binder === binder;
}

function placeOf(part: Term, array: number): number | undefined {
  let at: number | undefined;
  somePart(part, (term) => {
    if (term.kind === "element" && term.of === array) at = term.at;
    return at !== undefined;
  });
  return keepsOutside(part, array) ? at : undefined;
}

/** Whether the condition fails once the array, or the variable, holds any process. */
function keepsOutside(condition: Term, array: number): boolean {
  return somePart(condition, (part) => {
    if (part.kind !== "forall" && part.kind !== "exists") return false;
    return truthWhereHeld(condition, array, part.binder) === false;
  });
}

function keepsAbove(condition: Term, array: number): boolean {
  const isOver = (part: Term): boolean =>
    part.kind === "binary" &&
    part.operator === "<" &&
    part.left.kind === "bound" &&
    part.right.kind === "element" &&
    part.right.of === array;
  return keepsOutside(condition, array) && somePart(condition, isOver);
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
      const sides = [term.left, term.right];
      const isHeld = (side: Term): boolean =>
        side.kind === "element" &&
        side.of === array &&
        !side.indices.some((index) => isBound(index, binder));
      const meets = sides.some(isHeld) && sides.some((side) => isBound(side, binder));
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
  if (operand.kind !== "binary" || operand.operator !== "==") return condition;

  const sides = [operand.left, operand.right];
  const held = sides.find((side) => side.kind === "element" && side.indices.length === 0);
  if (!held || !sides.some((side) => isBound(side, condition.binder))) return condition;
  return outside === 1 ? equal(held, constant(0)) : binary("<=", held, constant(0));
}
