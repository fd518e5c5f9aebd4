/**
 * Which loops are written out, and which routines are written where they are called. That makes
 * addresses constant, but V8 is slow to optimise a long function, and never does a very long one.
 */
import type { Routine } from "../../../../systems/program/program.js";
import { isRecursive, nodesOf, once } from "../effects.js";
import { isQuantified, type Node, nodesIn } from "../syntax.js";
import type { Unit } from "./unit.js";

/** All three are numbers of expressions and statements. */
const MOST_UNROLLED = 40;
const MOST_INLINED = 24;
const MOST_IN_A_UNIT = 1200;

/** A loop or a call inside counts for several nodes, since it may be written out in its turn. */
function weightOf(nodes: readonly Node[]): number {
  let weight = nodes.length;
  for (const node of nodes) {
    if (node.kind === "call" && !isRecursive(node.routine)) {
      weight += Math.min(weightOfRoutine(node.routine), MOST_INLINED / 2);
    } else if (isQuantified(node)) weight += MOST_UNROLLED / 4;
  }
  return weight;
}

const weightOfRoutine: (routine: Routine) => number = once((routine) => weightOf(nodesOf(routine)));

export function isInlined(unit: Unit, routine: Routine): boolean {
  if (unit.spent > MOST_IN_A_UNIT || isRecursive(routine)) return false;
  return weightOfRoutine(routine) <= MOST_INLINED;
}

export function isUnrolled(unit: Unit, rounds: number, body: readonly Node[]): boolean {
  if (rounds <= 1) return true;
  if (unit.spent > MOST_IN_A_UNIT || rounds > MOST_UNROLLED) return false;
  return rounds * weightOf(nodesIn(body)) <= MOST_UNROLLED;
}
