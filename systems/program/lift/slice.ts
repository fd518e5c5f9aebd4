/** The leaves that a guard, a fault or an invariant depends on. The others change no verdict. */
import type { Term } from "../../schema/schema.js";
import { partsOf } from "../../schema/terms.js";
import { type Leaf, termsIn } from "./contents.js";
import { type Stage, withoutIdleChoices } from "./path.js";
import type { ClaimRun, StepRun } from "./runs.js";
import type { Terms } from "./terms.js";

/** The stages of a step that still matter when only these leaves do. */
export function stagesFor(terms: Terms, run: StepRun, leaves: readonly Leaf[]): Stage[] {
  return withoutIdleChoices(terms, run.stages, writtenTo(run, leaves));
}

function writtenTo({ writes }: StepRun, leaves: readonly Leaf[]): Term[] {
  return leaves.flatMap((leaf) => writes.get(leaf) ?? []).flatMap(termsIn);
}

export function leavesThatMatter(
  terms: Terms,
  all: readonly Leaf[],
  steps: readonly StepRun[],
  claims: readonly ClaimRun[],
): Leaf[] {
  const serials = new Set<number>();
  const seen = new Set<Term>();
  const visit = (term: Term): void => {
    if (seen.has(term)) return;
    seen.add(term);
    if (term.kind === "element") serials.add(term.of);
    partsOf(term).forEach(visit);
  };
  for (const { holds, stages } of claims) {
    visit(holds);
    for (const stage of stages) visit(stage.holds);
  }

  for (;;) {
    const leaves = all.filter(({ serial }) => serials.has(serial));
    for (const step of steps) {
      writtenTo(step, leaves).forEach(visit);
      for (const stage of stagesFor(terms, step, leaves)) visit(stage.holds);
    }
    if (serials.size === leaves.length) return leaves;
  }
}
