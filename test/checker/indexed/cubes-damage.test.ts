/**
 * Stored quantified invariants, with each single thing in them damaged in turn. What the checker
 * still accepts must still be an inductive invariant of the small instances.
 */
import { expect, test } from "vitest";
import { readCertificate } from "../../../checker/certificates/read.js";
import { Undecided } from "../../../checker/cover.js";
import { cubesFlaw } from "../../../checker/indexed/cubes.js";
import { misfit } from "../../../checker/indexed/cubes/shape.js";
import { check, InputError } from "../../../index.js";
import { namesOf, placedIn } from "../../../logic/indexed/names.js";
import { damaged } from "../../support/damage.js";
import { naiveFlaw, naiveInstances } from "../../support/naive-cubes.js";
import { EVERY_SIZE, indexedTheoryOf, QUANTIFIED, withCubes } from "../../support/quantified.js";

/** Undefined if the certificate cannot be read, or names what the theory lacks. */
function cubesOf(theory, certificate) {
  try {
    const stored = readCertificate(certificate);
    if (typeof stored === "string") return undefined;
    const placed = placedIn(theory, stored.claims[0].countermodel);
    return typeof placed === "string" ? undefined : placed.cubes;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

function isAccepted(theory, cubes) {
  try {
    return cubesFlaw(theory, [0], cubes) === undefined;
  } catch (error) {
    if (error instanceof Undecided) return false;
    throw error;
  }
}

test.each(QUANTIFIED)(
  "no invalid invariant is accepted for $name",
  ({ certificate, ...source }) => {
    expect(check(source, certificate, { set: EVERY_SIZE }).accepted).toBe(true);

    const theory = indexedTheoryOf(source);
    const { fields, queues } = namesOf(theory);
    const candidates = new Map();
    for (const changed of damaged(certificate.claims[0].countermodel.cubes, [
      ...fields,
      ...queues,
    ])) {
      const cubes = cubesOf(theory, withCubes(certificate, changed));
      if (cubes) candidates.set(JSON.stringify(cubes), cubes);
    }

    const instances = naiveInstances(theory, 4, 250);
    const isValid = (cubes) => naiveFlaw(instances, [0], cubes) === undefined;
    const [accepted, rejected] = [[], []];
    for (const cubes of candidates.values()) {
      (isAccepted(theory, cubes) ? accepted : rejected).push(cubes);
    }
    expect(accepted.find((cubes) => !isValid(cubes))).toBeUndefined();

    // The small instances are enough to tell: they show nearly every rejection to be right.
    const wellFormed = rejected.filter((cubes) => !misfit(theory, cubes));
    expect(rejected.length).toBeGreaterThan(candidates.size / 2);
    expect(wellFormed.filter(isValid).length).toBeLessThan(wellFormed.length / 10);
  },
);
