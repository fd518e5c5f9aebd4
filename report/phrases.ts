/** The sentences about a verdict that the terminal and the page share. */
import type { EngineName } from "../logic/progress.js";
import { showSizes } from "../systems/instances.js";
import { IN_RANGE, type System } from "../systems/system.js";
import { listed, plural } from "../text/words.js";
import type { Explanation, PropertyResult, Trace, Verdict } from "./results.js";
import { describeInstances } from "./sizes.js";

/** What follows the verdict's word. */
export function headline(property: PropertyResult): string {
  const { meaning } = property;
  return (meaning ? ` (${meaning})` : "") + extentOf(property);
}

/** `in_range` is not a word of Murphi. */
export function meaningOf({ program }: System, name: string, verdict: Verdict): string | undefined {
  if (!program || name !== IN_RANGE || verdict === "unknown") return undefined;
  return `${verdict === "safe" ? "no" : "an"} error of the model`;
}

function extentOf({ covers, trace, proof, reason }: PropertyResult): string {
  if (proof) {
    return `, by a proof of ${plural(proof.length, "line")}${reason ? ` (${reason})` : ""}`;
  }
  if (!trace) return covers ? ` for ${listed(covers)}` : ` (${reason ?? ""})`;
  const size = trace.sizes ? ` with ${showSizes(trace.sizes)}` : "";
  if (trace.steps.length === 0) return `${size} from the start`;
  if (size && !trace.shortest) return `${size}, in ${plural(trace.steps.length, "step")}`;

  const rivals = trace.shortest ? "and no trace is shorter" : "though a shorter trace may exist";
  return `${size && `${size},`} in ${plural(trace.steps.length, "step")}, ${rivals}`;
}

/** Such as "2 copies of Cache", for each process with any number of copies. */
export function copiesIn({ copies = {} }: Trace): string[] {
  const crowds = Object.entries(copies);
  return crowds.map(([name, count]) => `${plural(count, "copy", "copies")} of ${name}`);
}

export function copiesNeeded(trace: Trace): string[] {
  return trace.copies ? [`it needs ${listed(copiesIn(trace))}`] : [];
}

/** What is known of a property that has no verdict for all sizes, and what stood in the way. */
export function sizesKnown({ safeSizes, obstacle }: PropertyResult): string[] {
  const safe = safeSizes ? [`it is safe for ${describeInstances(safeSizes)}`] : [];
  if (!obstacle) return safe;
  const { file, line, column, message } = obstacle;
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  return [...safe, `in the way of a proof: ${place}: ${message}`];
}

/** A model is accepted, and a trace or a proof is replayed. */
export function credit(engine: EngineName, isModel: boolean, seconds: number): string {
  const checked = isModel ? "accepted" : "replayed";
  return `found by the ${engine} and ${checked} by the checker in ${seconds.toFixed(2)} s`;
}

export function provenance({ engine, countermodel, seconds }: PropertyResult): string[] {
  return engine ? [credit(engine, countermodel !== undefined, seconds)] : [];
}

export function introduction({ properties, legend }: Explanation): string {
  const excluded = `${listed(properties, "or")}${legend ? ` (${legend})` : ""}`;
  return `This holds at the start, every step keeps it, and it allows no violation of ${excluded}:`;
}
