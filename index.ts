/** Countermodel as a library. Nothing here prints, exits the process, or leaves a thread behind. */
import type { BatchOptions, BatchRecord, BatchResult } from "./batch/interface.js";
import type { Certificate } from "./checker/certificates/write.js";
import { nodeHost } from "./host/node/host.js";
import { check as checkSource } from "./jobs/check.js";
import { contextOf } from "./jobs/context.js";
import { type ExportOptions, exportSource } from "./jobs/export.js";
import { type Input, sourceFor } from "./jobs/input.js";
import type {
  EncodingOptions,
  EngineOptions,
  ExplainOptions,
  ModelOptions,
  ReadOptions,
} from "./jobs/options.js";
import { outline, type SystemOutline } from "./jobs/outline.js";
import type { JobName, Results } from "./jobs/requests.js";
import { runJob } from "./jobs/run.js";
import type { Progress } from "./logic/progress.js";
import type { Checking, Coverage, Solution, Verification } from "./report/results.js";

export { InputError } from "./text/diagnostic.js";
export type { Diagnostic } from "./text/diagnostic.js";
export type {
  Explanation,
  PropertyResult,
  SizeRange,
  Sizes,
  StepCoverage,
  Trace,
  TraceStep,
  Unused,
  Value,
  Verdict,
} from "./report/results.js";
export type {
  BatchOptions,
  BatchRecord,
  BatchResult,
  Certificate,
  Checking,
  Coverage,
  ExportOptions,
  Input,
  Progress,
  ReadOptions,
  Solution,
  SystemOutline,
  Verification,
};

export interface CheckOptions extends ReadOptions {
  /** In seconds. The default is 60. */
  readonly timeout?: number;
}

interface SearchOptions extends CheckOptions, EngineOptions {
  /** In megabytes, for the whole job, which then runs in a process of its own. */
  readonly memory?: number;
  /** Aborting it stops the engines, and rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called a few times a second while the engines run. */
  readonly onProgress?: (progress: Progress) => void;
}

export interface VerifyOptions extends SearchOptions, EncodingOptions, ExplainOptions {}

export type CoverOptions = Omit<SearchOptions, "property">;

export interface SolveOptions extends SearchOptions, ModelOptions {}

type Certified<Result> = Result & { readonly certificate?: Certificate };

const { files } = nodeHost;

/** Reads and type-checks a system. Throws an `InputError` with everything that is wrong in it. */
export function read(input: Input, options: ReadOptions = {}): SystemOutline {
  return outline(sourceFor(files, input), options, contextOf(nodeHost, { timeout: Infinity }));
}

/** Gives each property a checked verdict, or "unknown". The certificate holds them, for `check`. */
export function verify(
  input: Input,
  options: VerifyOptions = {},
): Promise<Certified<Verification>> {
  return search("verify", input, options);
}

/** Proves or refutes a Prover9 or TPTP problem. */
export function solve(input: Input, options: SolveOptions = {}): Promise<Certified<Solution>> {
  return search("solve", input, options);
}

/** For each step, a run that takes it, a countermodel that shows that none does, or "unknown". */
export function cover(input: Input, options: CoverOptions = {}): Promise<Certified<Coverage>> {
  return search("cover", input, options);
}

/** Checks a certificate, given as parsed JSON, with no search. */
export function check(input: Input, certificate: unknown, options: CheckOptions = {}): Checking {
  const source = sourceFor(files, input);
  const context = contextOf(nodeHost, { timeout: options.timeout });
  return checkSource(source, certificate, options, context);
}

/** The system's theory, as input for another prover. */
export function exportTheory(input: Input, options: ExportOptions = {}): string {
  return exportSource(sourceFor(files, input), options, files);
}

/**
 * Verifies files, folders, globs, bundled names and suites, in processes of its own or through a
 * queue. A bad file is one of the results, and only bad options are an `InputError`.
 */
export async function batch(
  paths: string | readonly string[],
  options: BatchOptions = {},
): Promise<BatchResult> {
  const library = await import("./batch/library.js");
  return library.batch(paths, options);
}

async function search<Name extends JobName>(
  job: Name,
  input: Input,
  options: SearchOptions,
): Promise<Certified<Results[Name]>> {
  const { signal, onProgress } = options;
  const context = { ...contextOf(nodeHost, options), signal, onProgress };
  const run = await runJob(job, input, { ...options, wantsCertificate: true }, context);
  return { ...run.result, certificate: run.certificate };
}
