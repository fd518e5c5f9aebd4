/** Where the rules and claims of a program may depend on the order of a sort or of a multiset. */
import type { Claim, Program, Routine, Rule } from "../../../../systems/program/program.js";
import type { MultisetType } from "../../../../systems/program/types.js";
import { hasEffects, isSearch, mayReturn, nodesOf, reachedFrom } from "../effects.js";
import { calleesOf, contentsOf, type Node, nodesIn, type Of, preludeOf } from "../syntax.js";
import type { Accesses } from "./accesses.js";
import { orderedPlaces, shapeOf } from "./bags.js";
import { isUnordered } from "./order.js";
import type { Sorts } from "./sorts.js";
import { accessesOf } from "./walk.js";

type Setting = Rule | Claim;
type Quantified = Of<"for" | "forall" | "exists">;

/** A call that was not followed may do anything to any multiset. */
const ANY_SHAPE = "any";

export class Survey {
  private readonly accesses: Map<Setting, Accesses> = new Map();
  private readonly suspects: Map<Routine, readonly Quantified[]> = new Map();
  private places?: ReadonlyMap<string, number>;

  constructor(
    private readonly program: Program,
    private readonly sorts: Sorts,
  ) {}

  /** The loops and quantifiers over sorts that are not shown to give the same in any order. */
  orderedLoops(setting: Setting): Quantified[] {
    const nodes = nodesIn([...preludeOf(setting), ...contentsOf(setting)]);
    const suspects = [...this.suspectsAmong(nodes), ...this.suspectsIn(calleesOf(nodes))];
    if (suspects.length === 0) return [];

    const { loops, list, skipped } = this.accessesOf(setting);
    const unseen = new Set(this.suspectsIn(skipped));
    const isBag = (type: MultisetType): boolean => this.orderMattersAt(type) === undefined;
    return suspects.filter(
      (node) =>
        node.kind !== "for" ||
        mayReturn(node) ||
        unseen.has(node) ||
        loops.some((loop) => loop.statement === node && !isUnordered(loop, list, isBag)),
    );
  }

  orderMattersAt(type: MultisetType): number | undefined {
    this.places ??= this.orderedShapes();
    return this.places.get(shapeOf(type)) ?? this.places.get(ANY_SHAPE);
  }

  private orderedShapes(): Map<string, number> {
    const { starts, rules, invariants, assumptions } = this.program;
    const shapes = new Map<string, number>();
    for (const setting of [...starts, ...rules, ...invariants, ...assumptions]) {
      const accesses = this.accessesOf(setting);
      for (const { type, at } of orderedPlaces(accesses)) shapes.set(shapeOf(type), at);
      for (const { at } of accesses.skipped) shapes.set(ANY_SHAPE, at);
    }
    // An assumption stops at the first place for which it is false or faults.
    for (const { type, at } of assumptions.flatMap((claim) => this.accessesOf(claim).choices)) {
      shapes.set(shapeOf(type), at);
    }
    return shapes;
  }

  private accessesOf(setting: Setting): Accesses {
    const accesses = this.accesses.get(setting) ?? accessesOf(setting);
    this.accesses.set(setting, accesses);
    return accesses;
  }

  private suspectsIn(routines: Iterable<Routine>): Quantified[] {
    return reachedFrom(routines).flatMap((routine) => {
      const suspects = this.suspects.get(routine) ?? this.suspectsAmong(nodesOf(routine));
      this.suspects.set(routine, suspects);
      return suspects;
    });
  }

  /** Those that only look for something are no suspects, since their code goes on to the end. */
  private suspectsAmong(nodes: readonly Node[]): Quantified[] {
    return nodes
      .filter(
        (node): node is Quantified =>
          node.kind === "for" || node.kind === "forall" || node.kind === "exists",
      )
      .filter(({ quantifier }) => this.sorts.piecesOver(quantifier).length > 0)
      .filter((node) => (node.kind === "for" ? !isSearch(node) : hasEffects([node.body])));
  }
}
