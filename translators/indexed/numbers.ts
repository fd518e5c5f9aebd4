/** Values as the numbers of a theory. */
import { conditional, count, type Part, sum, variable } from "../../logic/indexed/build.js";
import { ALWAYS, type Term } from "../../logic/indexed/formula.js";
import { before } from "./ring.js";
import {
  type Atom,
  hasOutside,
  leavesOf,
  settled,
  single,
  splitFinite,
  splitOutside,
  type Value,
} from "./values.js";
import type { Workspace } from "./workspace.js";

export function isReal(of: Value): boolean {
  return leavesOf(of).some(({ parts }) => parts.some(({ atom }) => atom.kind === "real"));
}

export function numberTerm(space: Workspace, of: Value, real: boolean): Term {
  if (of.kind === "choice") {
    space.spend(1);
    const yes = numberTerm(space, of.yes, real);
    return conditional(of.condition, yes, numberTerm(space, of.no, real));
  }
  if (hasOutside(of)) return numberTerm(space, splitOutside(space, of), real);

  const { parts, constant } = settled(space, of);
  const terms = parts.map(({ weight, atom }): Part => [weight, atomTerm(space, atom, real)]);
  return sum(terms, constant);
}

function atomTerm(space: Workspace, atom: Atom, real: boolean): Term {
  if (atom.kind === "finite") return numberTerm(space, splitFinite(space, single(atom)), real);
  if (real !== (atom.kind === "real")) throw space.obstacle("an integer meets a real here");
  switch (atom.kind) {
    case "integer":
    case "real":
      return atom.term;
    case "count":
      space.approximate("this count is used as a number, and not compared with a small constant");
      return count(atom.variable, atom.body);
    case "size":
      space.approximate(`${space.nameOf(atom.sort)} is used as a number here`);
      return count(space.fresh(atom.sort), ALWAYS);
    case "index": {
      const cause = `a value whose range depends on ${space.nameOf(atom.sort)} is used as a number`;
      // At one size it is better to write the range out.
      if (space.onlySize(atom.sort) !== undefined) throw space.obstacle(cause);
      space.approximate(cause);
      const earlier = space.fresh(atom.sort);
      return count(earlier, before(space, atom.sort, variable(earlier.id), atom.term));
    }
  }
}
