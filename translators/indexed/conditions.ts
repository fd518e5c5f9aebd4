/** Conditions that may fault, and how they combine when evaluated from the left. */
import {
  and,
  exists,
  forall,
  isNever,
  isSame,
  mentions,
  not,
  or,
  rewriteFormula,
  substitution,
  variable,
} from "../../logic/indexed/build.js";
import { type Formula, NEVER, type Variable } from "../../logic/indexed/formula.js";
import { before } from "./ring.js";
import { simplify } from "./simplify.js";
import type { Workspace } from "./workspace.js";

/** `holds` means something, and may be evaluated, only where `fault` does not hold. */
export interface Condition {
  readonly fault: Formula;
  readonly holds: Formula;
  /**
   * Set where the theory cannot say it exactly. The truth then lies between this and `holds`, and
   * `fault` too may hold where it should not.
   */
  readonly surely?: Formula;
}

export function plain(holds: Formula): Condition {
  return { fault: NEVER, holds };
}

export function negation({ fault, holds, surely }: Condition): Condition {
  return surely ? { fault, holds: not(surely), surely: not(holds) } : { fault, holds: not(holds) };
}

export function junction(kind: "and" | "or", parts: readonly Condition[]): Condition {
  if (parts.length === 1) return parts[0];
  let fault = NEVER;
  for (let at = parts.length - 1; at >= 0; at--) {
    const part = parts[at];
    fault = isNever(fault) ? part.fault : or([part.fault, and([goesOn(kind, part), fault])]);
  }
  const join = kind === "and" ? and : or;
  const holds = join(parts.map((part) => part.holds));
  if (!parts.some(({ surely }) => surely)) return { fault, holds };
  return { fault, holds, surely: join(parts.map((part) => part.surely ?? part.holds)) };
}

/** Where evaluation may go on to the next operand. */
function goesOn(kind: "and" | "or", { holds, surely }: Condition): Formula {
  return kind === "and" ? holds : not(surely ?? holds);
}

/** The elements are tried from the least, so a fault counts only if none before it decides. */
export function overElements(
  space: Workspace,
  kind: "and" | "or",
  bound: Variable,
  body: Condition,
): Condition {
  const own = simplify(space, body.fault);
  const over = (holds: Formula): Formula =>
    kind === "and" ? forall([bound], or([own, holds])) : exists([bound], and([not(own), holds]));
  const result = { holds: over(body.holds), surely: body.surely && over(body.surely) };
  if (!mentions(own, bound.id)) return { ...result, fault: own };

  const earlier = space.fresh(bound.sort);
  const renaming = substitution(new Map([[bound.id, variable(earlier.id)]]));
  const passes = or([own, goesOn(kind, body)]);
  space.spendOn(passes);
  const isLater = not(before(space, bound.sort, variable(earlier.id), variable(bound.id)));
  const isReached = forall([earlier], or([isLater, rewriteFormula(passes, renaming)]));
  return { ...result, fault: exists([bound], and([own, isReached])) };
}

/** Where it is evaluated without a fault, and holds. */
export function succeeds(space: Workspace, { fault, holds }: Condition): Formula {
  if (isNever(fault)) return holds;
  // What both begin with is evaluated before any fault, and so can stay in front.
  const [faulting, holding] = [conjunctsOf(simplify(space, fault)), conjunctsOf(holds)];
  const differ = faulting.findIndex(
    (part, at) => at >= holding.length || !isSame(part, holding[at]),
  );
  const shared = differ < 0 ? faulting.length : differ;
  const isSafe = not(and(faulting.slice(shared)));
  return simplify(space, and(holding.toSpliced(shared, 0, isSafe)));
}

function conjunctsOf(formula: Formula): readonly Formula[] {
  return formula.kind === "and" ? formula.operands : [formula];
}
