/** Where the rules and claims of a program may depend on the order of a sort or of a multiset. */
import type {
  Claim,
  MultisetType,
  Program,
  Routine,
  Rule,
} from "../../../../systems/program/program.js";
import { acts, hasEffects, isSearch, mayReturn, nodesOf, once, reachedFrom } from "../effects.js";
import {
  calleesOf,
  isQuantified,
  type Node,
  nodesIn,
  rootsOf,
  type Quantified,
} from "../syntax.js";
import { orderedPlaces, shapeOf } from "./bags.js";
import { isUnordered } from "./order.js";
import type { Sorts } from "./sorts.js";
import { accessesOf } from "./walk.js";

type Setting = Rule | Claim;

/** A call that was not followed may do anything to any multiset, unless it plainly cannot. */
const ANY_SHAPE = "any";

export class Survey {
  private shapes?: ReadonlyMap<string, number>;
  private readonly ownSuspects: (routine: Routine) => readonly Quantified[] = once((routine) =>
    this.suspectsAmong(nodesOf(routine)),
  );
  /** With those of all that it calls. */
  private readonly suspectsIn: (routine: Routine) => readonly Quantified[] = once((routine) =>
    reachedFrom([routine]).flatMap(this.ownSuspects),
  );

  constructor(
    private readonly program: Program,
    private readonly sorts: Sorts,
  ) {}

  /** The loops and quantifiers over sorts that are not shown to give the same in any order. */
  orderedLoops(setting: Setting): Quantified[] {
    const nodes = nodesIn(rootsOf(setting));
    const called = [...calleesOf(nodes)].flatMap(this.suspectsIn);
    const suspects = [...this.suspectsAmong(nodes), ...new Set(called)];
    if (suspects.length === 0) return [];

    const hasSuspects = (routine: Routine): boolean => this.suspectsIn(routine).length > 0;
    const { loops, list, skipped } = accessesOf(setting, hasSuspects);
    const unseen = new Set([...skipped].flatMap(this.suspectsIn));
    const isBag = (type: MultisetType): boolean => this.orderMattersAt(type) === undefined;
    return suspects.filter(
      (node) =>
        node.kind !== "for" ||
        mayReturn(node) ||
        unseen.has(node) ||
        loops.some((loop) => loop.statement === node && !isUnordered(loop, list, isBag)),
    );
  }

  /** Where the order of the places in such a multiset may matter, if anywhere. */
  orderMattersAt(type: MultisetType): number | undefined {
    this.shapes ??= orderedShapes(this.program);
    return this.shapes.get(shapeOf(type)) ?? this.shapes.get(ANY_SHAPE);
  }

  /** Those that only look for something are no suspects, since their code goes on to the end. */
  private suspectsAmong(nodes: readonly Node[]): Quantified[] {
    return nodes
      .filter(isQuantified)
      .filter(({ quantifier }) => this.sorts.piecesOver(quantifier).length > 0)
      .filter((node) => (node.kind === "for" ? !isSearch(node) : hasEffects([node.body])));
  }
}

function orderedShapes({ starts, rules, invariants, assumptions }: Program): Map<string, number> {
  const shapes = new Map<string, number>();
  for (const setting of [...starts, ...rules, ...invariants, ...assumptions].filter(bindsPlaces)) {
    const accesses = accessesOf(setting);
    // An assumption stops at the first place for which it is false or faults.
    const stopping = assumptions.some((claim) => claim === setting) ? accesses.choices : [];
    for (const { type, at } of [...orderedPlaces(accesses), ...stopping]) {
      shapes.set(shapeOf(type), at);
    }
    for (const routine of accesses.skipped) {
      if (acts(routine) || anySelects([routine])) shapes.set(ANY_SHAPE, routine.at);
    }
  }
  return shapes;
}

function bindsPlaces(setting: Setting): boolean {
  if (setting.prelude.some(({ kind }) => kind === "choose")) return true;
  const own = nodesIn(rootsOf(setting));
  return own.some(isSelection) || anySelects(calleesOf(own));
}

/** With all that they call. */
function anySelects(routines: Iterable<Routine>): boolean {
  return reachedFrom(routines).some((routine) => nodesOf(routine).some(isSelection));
}

function isSelection({ kind }: Node): boolean {
  return kind === "count" || kind === "remove where";
}
