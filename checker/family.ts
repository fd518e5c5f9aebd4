/** Claims about a family of systems. A system that has no family is one with no constants. */
import { type Countermodel, type IndexedCountermodel, isIndexed } from "../logic/answers.js";
import type { FiniteTheory } from "../logic/finite/theory.js";
import { namesOf, placedIn } from "../logic/indexed/names.js";
import type { IndexedTheory } from "../logic/indexed/theory.js";
import type { ReachabilityTheory } from "../logic/reachability/theory.js";
import {
  countInstances,
  isOpenFamily,
  type Sizes,
  sizesOf,
  valuesOf,
} from "../systems/instances.js";
import type { SizeConstant } from "../systems/schema/schema.js";
import type { System } from "../systems/system.js";
import { cubesFlaw } from "./indexed/cubes.js";
import { orbitsFlaw } from "./indexed/orbits.js";
import { regularFlaw } from "./indexed/regular.js";
import {
  checkClaim,
  checkTrace,
  goalsNamed,
  type Rejection,
  ruling,
  type Safe,
  type SafeAtSize,
  type SafeClaim,
  type UnsafeClaim,
  type Verdict,
} from "./verdict.js";

export interface FlatGround {
  readonly system: System;
  readonly theory: ReachabilityTheory;
}

export interface FiniteGround {
  readonly system: System;
  /** Its cells are the system's variables, by slot. */
  readonly theory: FiniteTheory;
  /** By step, its starts and rules. They serve only to name the step in a rejection. */
  readonly movesOf?: readonly (readonly number[])[];
}

export interface IndexedGround {
  readonly theory: IndexedTheory;
  /** The size of each sort in one instance. */
  readonly sortSizes: (values: readonly number[]) => readonly number[];
}

/** What claims are held against. Each part is made when it is first asked for. */
export interface Grounds {
  readonly constants: readonly SizeConstant[];
  /** Whether the instances have flat theories. */
  readonly isFlat: boolean;
  instance(values: readonly number[]): System;
  flat(values: readonly number[]): FlatGround;
  /** Undefined if the instances cannot be translated all at once. */
  indexed(): IndexedGround | undefined;
  /** Undefined if the instance has no finite theory. */
  finite?(values: readonly number[]): FiniteGround | undefined;
}

/** `sizes` name the instance, for a countermodel that speaks of one. */
export type FamilyClaim =
  UnsafeClaim | (SafeClaim<Countermodel | IndexedCountermodel> & { readonly sizes?: Sizes });

export type FlatCheck = (ground: FlatGround, claim: SafeClaim) => Verdict | Rejection;

const checkAsItIs: FlatCheck = ({ system, theory }, claim) => checkClaim(system, theory, claim);

export function checkInFamily(
  grounds: Grounds,
  claim: FamilyClaim,
  checkFlat: FlatCheck = checkAsItIs,
): Verdict | SafeAtSize | Rejection {
  if (claim.verdict === "safe") {
    const { properties, countermodel } = claim;
    if (countermodel.kind === "cubes" || countermodel.kind === "regular") {
      return checkIndexed(grounds, properties, countermodel, []);
    }
  }

  const { constants } = grounds;
  const values = valuesOf(constants, claim.sizes ?? {});
  if (typeof values === "string") return { verdict: "rejected", reason: values };
  const sizes = isOpenFamily(constants) ? sizesOf(constants, values) : undefined;
  if (claim.verdict === "unsafe") return checkTrace(grounds.instance(values), { ...claim, sizes });

  const { properties, countermodel } = claim;
  if (!isIndexed(countermodel) && !grounds.isFlat) {
    return {
      verdict: "rejected",
      reason: "its countermodel is of a system without ints and reals",
    };
  }
  const result = isIndexed(countermodel)
    ? checkIndexed(grounds, properties, countermodel, values)
    : checkFlat(grounds.flat(values), { verdict: "safe", properties, countermodel });
  if (!sizes || "reason" in result) return result;
  return { verdict: "safe at one size", properties, countermodel, sizes } as SafeAtSize;
}

/** The verdict, if each instance has one of the parts. */
export function joinSizes(
  constants: readonly SizeConstant[],
  property: string,
  shown: readonly SafeAtSize[],
): Safe | undefined {
  const own = shown.filter(({ properties }) => properties.includes(property));
  const bySize = new Map(own.map((part) => [JSON.stringify(part.sizes), part]));
  if (bySize.size !== countInstances(constants)) return undefined;

  const countermodel = { kind: "size by size", parts: [...bySize.values()] } as const;
  const claim: SafeClaim<Safe["countermodel"]> = {
    verdict: "safe",
    properties: [property],
    countermodel,
  };
  return claim as Safe;
}

/** `values` are those of the instance that orbits speak of. */
function checkIndexed(
  grounds: Grounds,
  properties: readonly string[],
  countermodel: IndexedCountermodel,
  values: readonly number[],
): Safe | Rejection {
  return ruling(() => {
    const ground = grounds.indexed();
    if (!ground) return "the system cannot be translated for all its sizes at once";
    const goals = goalsNamed(ground.theory.goals, properties);
    if (typeof goals === "string") return goals;

    const claim: SafeClaim<IndexedCountermodel> = { verdict: "safe", properties, countermodel };
    return flawOf(ground, goals, countermodel, values) ?? (claim as Safe);
  });
}

function flawOf(
  ground: IndexedGround,
  goals: readonly number[],
  countermodel: IndexedCountermodel,
  values: readonly number[],
): string | undefined {
  const { theory } = ground;
  if (countermodel.kind === "regular") return regularFlaw(theory, goals, countermodel.invariant);
  if (countermodel.kind === "cubes") {
    const placed = placedIn(theory, countermodel);
    return typeof placed === "string" ? placed : cubesFlaw(placed.theory, goals, placed.cubes);
  }

  const misfit = orbitsMisfit(ground, values, countermodel);
  return misfit ?? orbitsFlaw(theory, goals, countermodel.orbits);
}

/** Why the orbits are not of the instance with these values of the constants, if they are not. */
export function orbitsMisfit(
  { theory, sortSizes }: IndexedGround,
  values: readonly number[],
  { orbits, names }: IndexedCountermodel & { readonly kind: "orbits" },
): string | undefined {
  if (JSON.stringify(names) !== JSON.stringify(namesOf(theory))) {
    return "its states have other variables than the system's";
  }
  const isOfInstance = sortSizes(values).join() === orbits.sizes.join();
  return isOfInstance ? undefined : "its states are of another size";
}
