/** The stored form of verdicts. `docs/certificates.md` describes it. */
import { type Countermodel, isIndexed, type ListedStates } from "../../logic/answers.js";
import type { Literal, Term } from "../../logic/first-order/clauses.js";
import { named } from "../../logic/first-order/model.js";
import type { Problem } from "../../logic/first-order/problem.js";
import type { Proof } from "../../logic/first-order/proof.js";
import type { Invariant, Pattern } from "../../logic/reachability/invariant.js";
import type { System } from "../../systems/system.js";
import type { Solved } from "../solution.js";
import type { SafeAtSize, Verdict } from "../verdict.js";
import { chunksOf } from "./chunks.js";
import { storedIndexed } from "./write-indexed.js";

export const CERTIFICATE_FORMAT = "countermodel-certificate";
/** The second is written only where a claim needs it, so that older releases read the others. */
export const CERTIFICATE_VERSIONS = [1, 2] as const;

/** Plain JSON data. Only `check` needs to look inside. */
export interface Certificate {
  readonly format: typeof CERTIFICATE_FORMAT;
  readonly version: number;
  readonly [field: string]: unknown;
}

/** The flags that the system was read with. */
export interface Settings {
  readonly set?: Readonly<Record<string, string | number | boolean>>;
  readonly lossy?: boolean;
}

const HEADER = { format: CERTIFICATE_FORMAT, version: CERTIFICATE_VERSIONS[0] } as const;

/** Undefined if there is no verdict. */
export function systemCertificate(
  system: System,
  { set = {}, lossy = false }: Settings,
  verdicts: readonly Verdict[],
): Certificate | undefined {
  if (verdicts.length === 0) return undefined;
  const variables = system.variables.map(({ name }) => name);
  const channels = system.channels.map(({ name }) => name);
  return {
    ...HEADER,
    version: CERTIFICATE_VERSIONS[verdicts.some(needsVersion2) ? 1 : 0],
    system: { name: system.name, set, lossy, variables, channels },
    claims: storedClaims(verdicts),
  };
}

function needsVersion2(verdict: Verdict): boolean {
  if (verdict.verdict === "unsafe") return verdict.sizes !== undefined;
  const { kind } = verdict.countermodel;
  return kind !== "tables" && kind !== "invariant";
}

/** A verdict that was reached size by size is a claim for each size, and several may share one. */
export function storedClaims(verdicts: readonly Verdict[]): object[] {
  const stored = new Map<Verdict | SafeAtSize, object>();
  for (const claim of verdicts) {
    if (claim.verdict === "unsafe") {
      const { verdict, property, sizes, trace } = claim;
      stored.set(claim, { verdict, property, ...(sizes && { sizes }), trace });
    } else if (claim.countermodel.kind === "size by size") {
      for (const part of claim.countermodel.parts) {
        if (!stored.has(part)) stored.set(part, storedSafe(part, part.countermodel));
      }
    } else {
      stored.set(claim, storedSafe(claim, claim.countermodel));
    }
  }
  return [...stored.values()];
}

function storedSafe(
  { properties, sizes }: Pick<SafeAtSize, "properties"> & Partial<Pick<SafeAtSize, "sizes">>,
  evidence: SafeAtSize["countermodel"],
): object {
  const countermodel = isIndexed(evidence) ? storedIndexed(evidence) : storedCountermodel(evidence);
  return { verdict: "safe", properties, ...(sizes && { sizes }), countermodel };
}

function storedCountermodel(countermodel: Countermodel | ListedStates): object {
  if (countermodel.kind === "states") return storedStates(countermodel);
  if (countermodel.kind === "tables") {
    return { kind: countermodel.kind, encoding: countermodel.encoding, ...countermodel.model };
  }
  const { tracking, cells } = countermodel.invariant;
  return { kind: countermodel.kind, tracking, cells: cells.map(storedCell) };
}

function storedStates({ kind, cells, list }: ListedStates): object {
  const { renamed, count, blocks, width } = list;
  const pairs = cells.map(({ name, size }) => [name, size]);
  return { kind, cells: pairs, renamed, count, chunks: chunksOf(blocks, width) };
}

function storedCell({ values, words, excluded }: Invariant["cells"][number]): object {
  return { values, ...(words?.length && { words }), excluded: excluded.map(storedPattern) };
}

/** JSON has no Infinity, so a bound with no upper end has two entries. Empty parts are left out. */
function storedPattern({ bounds, inequalities, words }: Pattern): object {
  const finite = bounds.map((bound) => (bound[2] === Infinity ? bound.slice(0, 2) : bound));
  return {
    ...(bounds.length > 0 && { bounds: finite }),
    ...(inequalities.length > 0 && { inequalities }),
    ...(words.length > 0 && { words }),
  };
}

export function theoryCertificate(file: string, problem: Problem, solved: Solved): Certificate {
  const theory = file.replace(/^.*[\\/]/, "");
  if (solved.kind === "model") {
    return { ...HEADER, theory, model: named(problem.signature, solved.model) };
  }

  const symbols = solved.clausified.signature.symbols.map(({ name }) => name);
  const definitions = solved.proof.definitions.map(storedClause);
  const steps = solved.proof.steps.map(storedStep);
  return { ...HEADER, theory, proof: { symbols, definitions, steps } };
}

function storedStep({ rule, literals, premises }: Proof["steps"][number]): object {
  return {
    rule,
    clause: storedClause(literals),
    premises: premises.map(({ step, substitution }) => ({
      step,
      substitution: substitution.map(storedTerm),
    })),
  };
}

function storedClause(literals: readonly Literal[]): unknown {
  return literals.map(({ positive, atom }) => [positive, storedTerm(atom)]);
}

function storedTerm(term: Term): unknown {
  return typeof term === "number" ? term : [term.symbol, ...term.args.map(storedTerm)];
}
