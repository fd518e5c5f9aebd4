/** Replaces parts of a term, or of the terms in an effect. */
import type { Binder, Effect, Term } from "./schema.js";
import { allOf, anyOf, binary, bound, conditional, located, not, sum } from "./terms.js";

/** What takes the place of a term, whose parts have been changed before. Undefined if it stays. */
type Change = (term: Term) => Term | undefined;

export function rewritten(term: Term, change: Change): Term {
  const inner = withPartsRewritten(term, change);
  const result = change(inner) ?? inner;
  return term.at === undefined ? result : located(result, term.at);
}

export function rewrittenEffect(effect: Effect, change: Change): Effect {
  const inner = (term: Term): Term => rewritten(term, change);
  if (effect.kind === "forall") {
    const [binder, inside] = rebound(effect.binder, change);
    const effects = effect.effects.map((each) => rewrittenEffect(each, inside));
    return { ...effect, binder, condition: rewritten(effect.condition, inside), effects };
  }
  const place = { ...effect.place, indices: effect.place.indices.map(inner) };
  if (effect.kind !== "assign") return { ...effect, place, message: effect.message.map(inner) };
  return { ...effect, place, value: effect.value === "any" ? "any" : inner(effect.value) };
}

/** Gives each of these binders a value. */
export function giving(values: ReadonlyMap<Binder, Term>): Change {
  return (term) => (term.kind === "bound" ? values.get(term.binder) : undefined);
}

/** A binder whose range has been changed, and the change for what lies in its scope. */
function rebound(binder: Binder, change: Change): [Binder, Change] {
  const { domain } = binder;
  if (domain.kind !== "span") return [binder, change];
  const [low, high] = [domain.low, domain.high].map((end) => rewritten(end, change));
  const fresh = { ...binder, domain: { ...domain, low, high } };
  const renaming = giving(new Map([[binder, bound(fresh)]]));
  return [fresh, (term) => renaming(term) ?? change(term)];
}

function withPartsRewritten(term: Term, change: Change): Term {
  const inner = (part: Term): Term => rewritten(part, change);
  switch (term.kind) {
    case "element":
    case "after":
    case "matches":
    case "empty":
      return { ...term, indices: term.indices.map(inner) };
    case "not":
      return not(inner(term.operand));
    case "and":
      return allOf(term.operands.map(inner));
    case "or":
      return anyOf(term.operands.map(inner));
    case "sum":
      return sum(term.operands.map(inner));
    case "binary":
      return binary(term.operator, inner(term.left), inner(term.right));
    case "if":
      return conditional(inner(term.condition), inner(term.yes), inner(term.no));
    case "forall":
    case "exists":
    case "count": {
      const [binder, inside] = rebound(term.binder, change);
      return { ...term, binder, body: rewritten(term.body, inside) };
    }
    default:
      return term;
  }
}
