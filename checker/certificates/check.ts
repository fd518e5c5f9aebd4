/**
 * The ruling on a claim from a certificate. It is that on an engine's claim, but that a list of
 * states has to be unpacked. It stands apart from `family.ts`, so that only those who need the
 * check of such lists load it.
 */
import { packingOf } from "../../logic/finite/states.js";
import { valuesOf } from "../../systems/instances.js";
import { grouped } from "../../text/words.js";
import { Undecided } from "../cover.js";
import { checkInFamily, type FiniteGround, type FlatCheck, type Grounds } from "../family.js";
import { Flaw, rejectionFor } from "../finite/flaw.js";
import { cellsOf, ListCheck } from "../finite/list-check.js";
import type { Rejection, SafeAtSize, Verdict } from "../verdict.js";
import { statesIn } from "./chunks.js";
import type { StoredClaim, StoredStates } from "./read.js";

/** The most that a state takes in the checker's table, beside its words. */
const TABLE_BYTES = 16;

/** `bytes` is the memory that a list of states may take. */
export function checkStored(
  grounds: Grounds,
  claim: StoredClaim,
  checkFlat: FlatCheck,
  bytes: number,
): Verdict | SafeAtSize | Rejection {
  if (claim.verdict === "unsafe") return checkInFamily(grounds, claim);
  const { properties, countermodel, sizes = {} } = claim;
  if (countermodel.kind !== "states") {
    return checkInFamily(grounds, { ...claim, countermodel }, checkFlat);
  }

  const values = valuesOf(grounds.constants, sizes);
  if (typeof values === "string") return { verdict: "rejected", reason: values };
  try {
    const ground = finiteGroundOf(grounds, values, countermodel);
    const { width } = packingOf(ground.theory.cells);
    const { renamed, count } = countermodel;
    if (count * (4 * width + TABLE_BYTES) > bytes) {
      throw new Undecided(`its ${grouped(count)} states need more memory than --memory allows`);
    }

    const check = new ListCheck(grounds, values, properties);
    let offset = 0;
    for (const block of blocksOf(countermodel, width)) {
      check.take({ renamed, width, offset, block, expanded: 0 });
      offset += block.length / width;
    }
    return check.conclude(properties);
  } catch (error) {
    return rejectionFor(error);
  }
}

/** Throws a `Flaw` unless the states are of the instance with these values of the constants. */
export function finiteGroundOf(
  grounds: Grounds,
  values: readonly number[],
  stored: StoredStates,
): FiniteGround {
  const ground = grounds.finite?.(values);
  if (!ground) throw new Flaw("its list of states is of a finite system");

  const own = cellsOf(ground);
  for (const [at, [name, size]] of stored.cells.slice(0, own.length).entries()) {
    if (name !== own[at].name) {
      throw new Flaw(`its states have '${name}' where the system has '${own[at].name}'`);
    }
    if (size !== own[at].size) {
      throw new Flaw(
        `in its states '${name}' has ${size} values, and in the system ${own[at].size}`,
      );
    }
  }
  if (stored.cells.length === own.length) return ground;
  throw new Flaw(`its states have ${stored.cells.length} values, and the system's ${own.length}`);
}

/** They never hold more states than `count`. Throws a `Flaw` at any damage. */
export function* blocksOf({ chunks, count }: StoredStates, width: number): Generator<Uint32Array> {
  let left = count;
  for (const [at, chunk] of chunks.entries()) {
    const block = statesIn(chunk, width);
    if (!block) throw new Flaw(`it is damaged at chunk ${at} of its states`);
    left -= block.length / width;
    if (left < 0) break;
    yield block;
  }
  if (left !== 0) throw new Flaw(`it does not have the ${grouped(count)} states that it announces`);
}
