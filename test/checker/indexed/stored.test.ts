/** Stored certificates of format version 2, and each with any single thing in it damaged. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check, InputError } from "../../../index.js";
import { ROOT } from "../../support/cli.js";
import { damaged, stringsIn } from "../../support/damage.js";

const read = (name) => readFileSync(join(ROOT, "test/fixtures/version-2", name), "utf8");

function isAccepted(source, certificate, set) {
  try {
    return check(source, certificate, { set }).accepted;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

test.each([
  ["regular", "safe", ["token[(i + 1) % N]' = true", "token[(i + 1) % N]' = false"]],
  ["witness", "safe", ["holds[i]' = false, dirty' = false", "holds[i]' = false"]],
  ["orbits", "safe", [", to[j]' = to[i]", ""]],
  ["trace", "unsafe", ["raise(i: Id):", "raise(i: Id): when forall(j: Id) not up[j]"]],
])(
  "%s shows its system %s, and no damage makes it fit a twin that is not",
  (stem, verdict, edit) => {
    const source = { name: `${stem}.fcm`, text: read(`${stem}.fcm`) };
    const certificate = JSON.parse(read(`${stem}.json`));
    const { set } = certificate.system;
    expect(check(source, certificate, { set })).toMatchObject({ accepted: true, verdict });

    const twin = { ...source, text: source.text.replace(...edit) };
    expect(check(twin, certificate, { set }).accepted).toBe(false);

    const [claim] = certificate.claims;
    const strings = [...new Set([...stringsIn(claim.countermodel ?? []), "__proto__"])];
    const accepted = [...damaged(claim, strings)].filter((changed) =>
      isAccepted(twin, { ...certificate, claims: [changed] }, set),
    );
    expect(accepted).toEqual([]);
  },
);
