/**
 * Every stored certificate, with single things in it damaged in turn: up to 400 of them, and more
 * in a soak. What the checker still accepts must still be valid.
 */
import { expect, test } from "vitest";
import { check, InputError } from "../support/built.js";
import { damaged, stringsIn } from "../support/damage.js";
import { FIXTURES } from "../support/fixtures.js";
import { isValid } from "../support/naive-checks.js";
import { runs } from "../support/runs.js";

/** At most this many, from all over the list. */
function spread(items, most) {
  const stride = Math.max(1, items.length / most);
  return Array.from(
    { length: Math.min(most, items.length) },
    (_, at) => items[Math.floor(at * stride)],
  );
}

function isAccepted(source, certificate) {
  try {
    return check(source, certificate).accepted;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

test.each(FIXTURES)(
  "no invalid certificate is accepted for $name",
  ({ name, text, certificate }) => {
    const source = { name, text };
    expect([isAccepted(source, certificate), isValid(source, certificate)]).toEqual([true, true]);
    const field = ["claims", "model", "proof"].find((key) => key in certificate);
    const strings = [
      ...new Set([
        ...stringsIn(certificate[field]),
        "in_range",
        "none",
        "finite",
        "all",
        "paper",
        "define",
        "__proto__",
      ]),
    ];
    const others = FIXTURES.map((fixture) => fixture.certificate);
    const changes = spread([...damaged(certificate[field], strings)], runs(400).numRuns);
    const candidates = [
      ...changes.map((changed) => ({ ...certificate, [field]: changed })),
      ...others,
    ];
    const accepted = candidates.filter((candidate) => isAccepted(source, candidate));
    expect(
      accepted
        .filter((candidate) => !isValid(source, candidate))
        .map((candidate) => JSON.stringify(candidate[field]))
        .slice(0, 1),
    ).toEqual([]);
    // The naive evaluation can say no, and the checker says it to most.
    expect(accepted.length).toBeLessThan(candidates.length / 2);
    expect(
      candidates.some((candidate) => {
        try {
          return !isValid(source, candidate);
        } catch {
          return false;
        }
      }),
    ).toBe(true);
  },
);
