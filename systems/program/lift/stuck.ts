/** Murphi's deadlock: no rule faults, and none leads to another state. */
import type { Term } from "../../schema/schema.js";
import { FALSE } from "../../schema/terms.js";
import { isAxis, type Leaf } from "./contents.js";
import type { Frame } from "./frame.js";
import { areEqual, areInMultiset } from "./places.js";
import type { StepRun } from "./runs.js";
import { stagesFor } from "./slice.js";

/** It also holds where a rule changes only other leaves than these, or has to make a choice. */
export function stuckOf(frame: Frame, steps: readonly StepRun[], leaves: readonly Leaf[]): Term {
  const { terms, facts } = frame;
  const idle = steps.map((run) => {
    const stages = stagesFor(terms, run, leaves);
    if (run.isStart || stages.some(({ kind }) => kind === "choice")) return terms.not(FALSE);
    terms.at = run.rule.at;
    const acts = stages.reduceRight(
      (rest, { kind, holds }) => {
        if (kind === "doubt") return rest;
        return kind === "check" ? terms.implies(holds, rest) : terms.all([holds, rest]);
      },
      changes(frame, run, leaves),
    );
    const some = run.parameters.reduceRight((body, each) => facts.over("exists", each, body), acts);
    return terms.not(some);
  });
  return terms.all(idle);
}

function changes(frame: Frame, run: StepRun, leaves: readonly Leaf[]): Term {
  const { terms, globals } = frame;
  const counts = ({ serial }: Leaf): boolean => leaves.some((leaf) => leaf.serial === serial);
  const each = [...globals.values()].flatMap((before) => {
    if (!areInMultiset(before.type).includes(true)) {
      return before.leaves.filter(counts).map((leaf) => changesLeaf(frame, run, leaf));
    }
    const changed = before.leaves.map((leaf) => {
      return { ...leaf, content: run.contents.get(leaf) ?? leaf.content };
    });
    return terms.not(areEqual(frame, before, { ...before, leaves: changed }, counts));
  });
  return terms.any(each);
}

function changesLeaf({ terms, facts }: Frame, { writes }: StepRun, leaf: Leaf): Term {
  const each = (writes.get(leaf) ?? []).map(({ when, indices, value }) => {
    const differs = terms.not(facts.equal(value, terms.element(leaf.serial, indices)));
    const axes = leaf.axes.filter((axis, at) => isAxis(indices[at], axis));
    const one = terms.all([when, differs]);
    return axes.reduceRight((body, axis) => facts.over("exists", axis, body), one);
  });
  return terms.any(each);
}
