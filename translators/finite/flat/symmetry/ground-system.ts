/**
 * Each ground step and each property as one form, which says all that it does: where it faults,
 * and elsewhere where it is enabled and what it assigns.
 */
import { type Expr, TRUE } from "../../../../systems/expression.js";
import { withoutCopy } from "../../../../systems/instances.js";
import { inputsOf } from "../../../../systems/semantics.js";
import type { Assignment, Reaction, Step, System } from "../../../../systems/system.js";
import type { Faults } from "../faults.js";
import { checkedValue } from "../steps.js";
import { type Form, type Forms, NEVER } from "./forms.js";
import { GroundExpressions } from "./ground-expressions.js";
import { Inputs } from "./memo.js";

export interface GroundSystem {
  /** Without those that are never enabled. Each has its step's name, less the index of the copy. */
  readonly steps: ReadonlySet<Form>;
  readonly properties: readonly Form[];
}

export class Grounding {
  private readonly inputs: Inputs = new Inputs();
  private readonly expressions: GroundExpressions;
  private readonly checkedValues: Map<Assignment, Expr> = new Map();

  /** `holders` are the slots that may hold an element of a sort. */
  constructor(
    private readonly system: System,
    private readonly holders: ReadonlySet<number>,
    private readonly faults: Faults,
    private readonly forms: Forms,
  ) {
    this.expressions = new GroundExpressions(forms, system.variables, holders, this.inputs);
  }

  whole(): GroundSystem {
    const steps = new Set<Form>();
    for (const step of this.system.steps) {
      for (const inputs of inputsOf(step)) {
        this.inputs.values = inputs;
        steps.add(this.step(step));
      }
    }
    steps.delete(NEVER);
    return { steps, properties: this.system.properties.map(({ bad }) => this.violation(bad)) };
  }

  /** To fault is to be violated, so it makes no difference which alternative is tried first. */
  private violation(bad: Expr): Form {
    if (bad.kind === "or") return this.forms.or(bad.operands.map((each) => this.violation(each)));
    return this.forms.or([this.fault(bad), this.expressions.truth(bad)]);
  }

  private step({ name, guard, assignments, monitors }: Step): Form {
    const { forms } = this;
    const [fault, holds] = [this.fault(guard), this.expressions.truth(guard)];
    if (fault === NEVER && holds === NEVER) return NEVER;

    const effects = holds === NEVER ? [] : [this.effects(assignments)];
    const watching = holds === NEVER ? [] : monitors.map((reactions) => this.monitor(reactions));
    return forms.list(`step ${withoutCopy(name)}`, [fault, holds, ...effects, ...watching]);
  }

  private monitor(reactions: readonly Reaction[]): Form {
    const lines = reactions.flatMap(({ guard, assignments }) => {
      const [fault, holds] = [this.fault(guard), this.expressions.truth(guard)];
      return fault === NEVER && holds === NEVER ? [] : [fault, holds, this.effects(assignments)];
    });
    return this.forms.list("monitor", lines);
  }

  /**
   * Their order only decides which fault is met first. The bag keeps a store that comes twice, so
   * it also says where a variable is assigned twice.
   */
  private effects(assignments: readonly Assignment[]): Form {
    const { forms, expressions } = this;
    const faults: Form[] = [];
    const stores: Form[] = [];
    for (const assignment of assignments) {
      const { condition = TRUE, place } = assignment;
      const happens = expressions.truth(condition);
      faults.push(this.fault(condition));
      if (happens === NEVER) continue;

      const inside = forms.or([this.fault(place.index), this.fault(this.checked(assignment))]);
      faults.push(forms.and([happens, inside]));
      for (const [index, when] of expressions.table(place.index)) {
        const slot = index >= 0 ? place.options.at(index) : undefined;
        if (slot === undefined) continue;
        stores.push(...this.stores(slot, forms.and([happens, when]), assignment.value));
      }
    }
    return forms.list("effects", [forms.or(faults), forms.bag("stores", stores)]);
  }

  private stores(slot: number, happens: Form, value: Expr): Form[] {
    const { forms, expressions } = this;
    if (happens === NEVER) return [];
    if (!this.holders.has(slot)) {
      return [forms.list("store", [forms.assigned(slot), happens, expressions.number(value)])];
    }
    const { low } = this.system.variables[slot].type;
    return [...expressions.table(value)].flatMap(([number, when]) => {
      const both = forms.and([happens, when]);
      return both === NEVER ? [] : forms.list("store", [forms.assigned(slot, number - low), both]);
    });
  }

  private fault(expr: Expr): Form {
    return this.expressions.truth(this.faults.of(expr));
  }

  private checked(assignment: Assignment): Expr {
    const value =
      this.checkedValues.get(assignment) ?? checkedValue(this.system.variables, assignment);
    this.checkedValues.set(assignment, value);
    return value;
  }
}
