/**
 * A short way for what most of a protocol consists of: constants, parameters, and elements whose
 * indices are parameters. These cannot fault and have no cases. It gives what the long way would.
 */
import { read } from "../../logic/indexed/build.js";
import type { Term } from "../../logic/indexed/formula.js";
import type * as Schema from "../../systems/schema/schema.js";
import { decode, isSurelyIn } from "./codings.js";
import type { Shape } from "./layout.js";
import type { Scope } from "./scope.js";
import { fixed, soleAtom, type Value } from "./values.js";

export function directValue(scope: Scope, term: Schema.Term): Value | undefined {
  if (term.kind === "constant") return fixed(term.value);
  if (term.kind === "bound") return scope.bindings.get(term.binder);
  if (term.kind !== "element") return undefined;
  const shape = scope.layout.arrays[term.of];
  const at = directPlace(scope, shape, term.indices);
  return at && decode(scope.space, shape.content[0], read(shape.first, at));
}

/** The place in the shape's only slice. */
export function directPlace(
  scope: Scope,
  shape: Shape,
  indices: readonly Schema.Term[],
): Term[] | undefined {
  const at: Term[] = [];
  for (let position = 0; position < indices.length; position++) {
    const store = shape.indices[position];
    const index = store.range.kind === "index" ? directValue(scope, indices[position]) : undefined;
    const atom = index && isSurelyIn(scope.space, store, index) ? soleAtom(index) : undefined;
    if (atom?.kind !== "index") return undefined;
    at.push(atom.term);
  }
  return at;
}
