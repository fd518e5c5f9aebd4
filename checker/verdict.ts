/** The only way to a verdict: a claim goes in, and comes out checked or rejected. */
import type { Invariant } from "../logic/reachability/invariant.js";
import type { Countermodel, IndexedCountermodel, ListedStates } from "../logic/answers.js";
import { isCompact, type ReachabilityTheory } from "../logic/reachability/theory.js";
import { clausesOf } from "../logic/encoding/clauses.js";
import type { Sizes } from "../systems/instances.js";
import { asDeclared, type System } from "../systems/system.js";
import { describeRun, type Run, runOf, ForeignTrace, type Trace } from "../systems/trace.js";
import { Undecided } from "./cover.js";
import { invariantFlaw } from "./invariant.js";
import { type Replay, replay } from "./replay.js";
import { modelFlaw } from "./tables.js";

export interface SafeClaim<Evidence = Countermodel> {
  readonly verdict: "safe";
  readonly properties: readonly string[];
  readonly countermodel: Evidence;
}

export interface UnsafeClaim {
  readonly verdict: "unsafe";
  readonly property: string;
  readonly trace: Trace;
  /** The instance that the trace is of, where a family has several. */
  readonly sizes?: Sizes;
}

/** About one system. `family.ts` has the claims about several. */
export type Claim = SafeClaim | UnsafeClaim;

declare const checked: unique symbol;

/**
 * Nothing has this mark at run time, so it takes a cast to make such a value, and ESLint allows
 * those only in this folder.
 */
export interface Checked {
  readonly [checked]: true;
}

/** Safe in one instance of several. That is no verdict. */
export interface SafeAtSize extends Checked {
  readonly verdict: "safe at one size";
  readonly properties: readonly string[];
  readonly countermodel: Countermodel | IndexedCountermodel | ListedStates;
  readonly sizes: Sizes;
}

/** Each instance of a family has a countermodel of its own. */
interface SizeBySize {
  readonly kind: "size by size";
  readonly parts: readonly SafeAtSize[];
}

export type Safe = Checked &
  SafeClaim<Countermodel | IndexedCountermodel | ListedStates | SizeBySize>;
/** `system` is the one that the run was replayed on. */
export type Unsafe = Checked &
  UnsafeClaim &
  Replay & { readonly system: System; readonly run: Run };
export type Verdict = Safe | Unsafe;

export interface Rejection {
  /** "undecided" means that the claim may be right, but the checker could not tell. */
  readonly verdict: "rejected" | "undecided";
  readonly reason: string;
}

export function propertiesOf(claim: SafeClaim<unknown> | UnsafeClaim): readonly string[] {
  return claim.verdict === "safe" ? claim.properties : [claim.property];
}

export function checkClaim(
  system: System,
  theory: ReachabilityTheory,
  claim: Claim,
): Verdict | Rejection {
  if (claim.verdict === "unsafe") return checkTrace(system, claim);
  return ruling(() => checkSafe(theory, claim)) as Safe | Rejection;
}

export function checkTrace(system: System, claim: UnsafeClaim): Unsafe | Rejection {
  return ruling(() => checkUnsafe(system, claim)) as Unsafe | Rejection;
}

/** `check` gives what it has confirmed, or else the flaw. */
export function ruling<Confirmed>(check: () => Confirmed | string): Confirmed | Rejection {
  try {
    const result = check();
    return typeof result === "string" ? { verdict: "rejected", reason: result } : result;
  } catch (error) {
    if (error instanceof ForeignTrace) return { verdict: "rejected", reason: error.message };
    if (error instanceof Undecided) return { verdict: "undecided", reason: error.message };
    throw error;
  }
}

/** The numbers of the properties, or the reason why they have none. */
export function goalsNamed(
  goals: readonly { readonly name: string }[],
  properties: readonly string[],
): number[] | string {
  const numbers = properties.map((property) => goals.findIndex(({ name }) => name === property));
  const missing = numbers.indexOf(-1);
  return missing === -1 ? numbers : `the system has no property '${properties[missing]}'`;
}

/** For a search that tries many invariants. It makes no verdict, and says no where in doubt. */
export function isInvariant(
  theory: ReachabilityTheory,
  goals: readonly number[],
  invariant: Invariant,
): boolean {
  try {
    return invariantFlaw(theory, goals, invariant) === undefined;
  } catch (error) {
    if (error instanceof Undecided) return false;
    throw error;
  }
}

function checkSafe(theory: ReachabilityTheory, claim: SafeClaim): SafeClaim | string {
  const { properties, countermodel } = claim;
  const goals = goalsNamed(theory.goals, properties);
  if (typeof goals === "string") return goals;

  if (countermodel.kind === "invariant") {
    return invariantFlaw(theory, goals, countermodel.invariant) ?? claim;
  }

  // The clauses of a compact goal overlook `stuck`, so they ask more of a model than they should.
  const flaw = modelFlaw(clausesOf(theory, countermodel.encoding), goals, countermodel.model);
  const compact = goals.map((goal) => theory.goals[goal]).find(isCompact);
  if (flaw && compact) throw new Undecided(`${compact.name} has too many cases for a model`);
  return flaw ?? claim;
}

function checkUnsafe(given: System, claim: UnsafeClaim): Omit<Unsafe, keyof Checked> | string {
  const system = asDeclared(given);
  const { property, sizes } = claim;
  const run = runOf(system, claim.trace);
  const replayed = replay(system, property, run);
  if (typeof replayed === "string") return replayed;
  const trace = describeRun(system, run);
  return { verdict: "unsafe", property, trace, sizes, system, run, ...replayed };
}
