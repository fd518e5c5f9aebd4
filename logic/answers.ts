/** What an engine can claim about a theory. None of it counts until the checker has accepted it. */
import type { StateList } from "./finite/states.js";
import type { NamedModel } from "./first-order/model.js";
import type { Proof } from "./first-order/proof.js";
import type { Names, QuantifiedInvariant } from "./indexed/names.js";
import type { Orbits } from "./indexed/orbits.js";
import type { RegularInvariant } from "./indexed/words/invariant.js";
import type { Invariant } from "./reachability/invariant.js";
import type { Encoding } from "./reachability/theory.js";

/** Why some goals of a reachability theory cannot be derived. */
export type Countermodel =
  | { readonly kind: "tables"; readonly encoding?: Encoding; readonly model: NamedModel }
  | { readonly kind: "invariant"; readonly invariant: Invariant };

/** The same for an indexed theory. Orbits speak of one instance, and the others of all. */
export type IndexedCountermodel =
  | ({ readonly kind: "cubes" } & QuantifiedInvariant)
  | { readonly kind: "regular"; readonly invariant: RegularInvariant }
  | { readonly kind: "orbits"; readonly orbits: Orbits; readonly names: Names };

export function isIndexed(countermodel: { kind: string }): countermodel is IndexedCountermodel {
  return ["cubes", "regular", "orbits"].includes(countermodel.kind);
}

/** The same for a finite theory. Only the checker makes one, of the list that an engine sends. */
export interface ListedStates {
  readonly kind: "states";
  /** What a state consists of. A cell has the name of its variable. */
  readonly cells: readonly { readonly name: string; readonly size: number }[];
  readonly list: StateList;
  /** The starts and rules that no listed state takes, numbered as in a `Move`. */
  readonly unused: readonly number[];
}

/** The answer to a first-order problem. */
export type ProblemClaim =
  | { readonly kind: "model"; readonly model: NamedModel }
  | { readonly kind: "proof"; readonly proof: Proof };
