/** Reads a certificate's JSON into claims. It settles their shape, and not whether they hold. */
import * as v from "valibot";
import type { Countermodel, IndexedCountermodel, ProblemClaim } from "../../logic/answers.js";
import type { Application, Term } from "../../logic/first-order/clauses.js";
import { RULES } from "../../logic/first-order/proof.js";
import type { Bound } from "../../logic/reachability/theory.js";
import type { Sizes } from "../../systems/instances.js";
import type { Valuation } from "../../systems/trace.js";
import { refusal } from "../../text/diagnostic.js";
import type { SafeClaim, UnsafeClaim } from "../verdict.js";
import { INDEXED_KINDS, indexedOf } from "./read-indexed.js";
import { CERTIFICATE_FORMAT, CERTIFICATE_VERSIONS } from "./write.js";

const integer = v.pipe(v.number(), v.safeInteger());
const integers = v.array(integer);
const names = v.array(v.string());

const header = v.object({ format: v.literal(CERTIFICATE_FORMAT), version: integer });

const tables = v.object({
  sorts: v.array(v.object({ name: v.string(), size: integer })),
  symbols: v.array(
    v.union([
      v.object({ name: v.string(), table: integers }),
      v.object({ name: v.string(), tuples: v.array(integers) }),
    ]),
  ),
});

// Certificates of systems.

const bound = v.pipe(
  integers,
  v.minLength(2),
  v.maxLength(3),
  v.transform(([column, low, high = Infinity]): Bound => [column, low, high]),
);
const inequality = v.strictObject({
  terms: v.array(v.strictTuple([integer, integer])),
  constant: integer,
});
const pattern = v.strictObject({
  bounds: v.optional(v.array(bound), []),
  inequalities: v.optional(v.array(inequality), []),
  words: v.optional(v.array(integers), []),
});
const cell = v.object({
  values: integers,
  words: v.optional(v.array(integers)),
  excluded: v.array(pattern),
});

const invariantCountermodel = v.object({
  kind: v.literal("invariant"),
  tracking: v.picklist(["none", "finite", "all"]),
  cells: v.array(cell),
});
const tablesCountermodel = v.object({
  kind: v.literal("tables"),
  encoding: v.optional(v.picklist(["default", "paper"])),
  ...tables.entries,
});
const statesCountermodel = v.object({
  kind: v.literal("states"),
  cells: v.array(v.strictTuple([v.string(), integer])),
  renamed: names,
  count: v.pipe(integer, v.minValue(0)),
  chunks: v.array(v.string()),
});
const countermodel = v.pipe(
  v.variant("kind", [
    tablesCountermodel,
    invariantCountermodel,
    statesCountermodel,
    ...INDEXED_KINDS,
  ]),
  v.transform((stored): Countermodel | IndexedCountermodel | StoredStates => {
    if (stored.kind === "states") return stored;
    if (stored.kind === "invariant") return { kind: stored.kind, invariant: stored };
    if (stored.kind !== "tables") return indexedOf(stored);
    return { kind: stored.kind, encoding: stored.encoding, model: stored };
  }),
);

/** The checker holds each value against its type. */
const valuation = v.custom<Valuation>(
  (input) => typeof input === "object" && input !== null && !Array.isArray(input),
  "expected an object",
);
const traceStep = v.object({
  step: v.string(),
  arguments: v.optional(valuation),
  choices: v.optional(valuation),
  state: valuation,
});

const sizes = v.optional(v.record(v.string(), integer));
const claim = v.variant("verdict", [
  v.object({
    verdict: v.literal("safe"),
    properties: v.pipe(names, v.nonEmpty("expected a property")),
    sizes,
    countermodel,
  }),
  v.object({
    verdict: v.literal("unsafe"),
    property: v.string(),
    sizes,
    trace: v.object({ initial: valuation, steps: v.array(traceStep) }),
  }),
]);
const origin = v.object({
  name: v.string(),
  set: v.record(v.string(), v.union([v.string(), v.number(), v.boolean()])),
  lossy: v.boolean(),
  variables: names,
  channels: names,
});
const systemCertificate = v.object({
  system: origin,
  claims: v.pipe(v.array(claim), v.nonEmpty("expected a claim")),
});

// Certificates of theories.

const term: v.GenericSchema<unknown, Term> = v.lazy((input) =>
  typeof input === "number" ? integer : application,
);
const application: v.GenericSchema<unknown, Application> = v.pipe(
  v.tupleWithRest([integer], term),
  v.transform(([symbol, ...args]) => ({ symbol, args })),
);
const literal = v.pipe(
  v.strictTuple([v.boolean(), application]),
  v.transform(([positive, atom]) => ({ positive, atom })),
);
const premise = v.object({ step: integer, substitution: v.array(term) });
const proofStep = v.pipe(
  v.object({ rule: v.picklist(RULES), clause: v.array(literal), premises: v.array(premise) }),
  v.transform(({ rule, clause, premises }) => ({ rule, literals: clause, premises })),
);
const proof = v.object({ definitions: v.array(v.array(literal)), steps: v.array(proofStep) });

const proofCertificate = v.pipe(
  v.object({ proof }),
  v.transform((stored): ProblemClaim => ({ kind: "proof", proof: stored.proof })),
);
const modelCertificate = v.pipe(
  v.object({ model: tables }),
  v.transform(({ model }): ProblemClaim => ({ kind: "model", model })),
);

/** Its chunks are unpacked only once its cells are known to be the system's. */
export type StoredStates = v.InferOutput<typeof statesCountermodel>;

export type StoredSafe = SafeClaim<Countermodel | IndexedCountermodel | StoredStates> & {
  readonly sizes?: Sizes;
};

export type StoredClaim = StoredSafe | UnsafeClaim;

export interface StoredCertificate {
  /** What the certificate says that it was made for. It serves only to explain a rejection. */
  readonly system: v.InferOutput<typeof origin>;
  readonly claims: readonly StoredClaim[];
}

export function readCertificate(data: unknown, file?: string): StoredCertificate | string {
  return read(systemCertificate, data, file);
}

export function readTheoryCertificate(data: unknown, file?: string): ProblemClaim | string {
  const hasProof = v.is(v.object({ proof: v.object({}) }), data);
  return read(hasProof ? proofCertificate : modelCertificate, data, file);
}

const LONGEST_CAUSE = 200;

/** Throws if the data is no certificate at all. Gives the reason if it is a damaged one. */
function read<Output>(
  schema: v.GenericSchema<unknown, Output>,
  data: unknown,
  file?: string,
): Output | string {
  if (!v.is(header, data)) throw refusal("this is not a Countermodel certificate", file);
  if (!CERTIFICATE_VERSIONS.some((version) => version === data.version)) {
    const readable = `this release reads versions ${CERTIFICATE_VERSIONS.join(" and ")}`;
    throw refusal(`this certificate has format version ${data.version}, and ${readable}`, file);
  }

  const result = v.safeParse(schema, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const place = v.getDotPath(issue) ?? "its top";
  return `it is damaged at ${place} (${issue.message.slice(0, LONGEST_CAUSE)})`;
}
