/** Small families, each with a stored quantified invariant. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readSystem } from "../../jobs/subject.js";
import { sourceOf } from "../../text/source.js";
import { translateSchema } from "../../translators/indexed/translate.js";
import { ROOT } from "./cli.js";

export const EVERY_SIZE = { N: "2.." };

const read = (name) => readFileSync(join(ROOT, "test/fixtures/quantified", name), "utf8");

export const QUANTIFIED = ["pointers", "order", "ring", "numbers", "queues"].map((stem) => ({
  name: `${stem}.fcm`,
  text: read(`${stem}.fcm`),
  certificate: JSON.parse(read(`${stem}.json`)),
}));

export function indexedTheoryOf({ name, text }, set = EVERY_SIZE) {
  const { system } = readSystem(sourceOf(name, text), { set });
  return translateSchema(system.family.schema(), { deadlock: false }).theory;
}

/** The certificate with another list of cubes in its first claim. */
export function withCubes(certificate, cubes) {
  const [claim] = certificate.claims;
  return { ...certificate, claims: [{ ...claim, countermodel: { ...claim.countermodel, cubes } }] };
}
