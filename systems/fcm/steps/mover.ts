import {
  allOf,
  anyOf,
  binary,
  conditional,
  constant,
  type Expr,
  FALSE,
  select,
  TRUE,
  variable,
  within,
} from "../../expression.js";
import type { Migration } from "../../system.js";
import { scalarsOf, sizeOf } from "../../types.js";
import type { Copy, Crowd } from "../scope.js";
import { rankExpr } from "../typed.js";
import type { Draft } from "./draft.js";

/** The copy of a crowd that takes a step. Its local state is an implicit parameter of the step. */
export class Mover {
  readonly self: Copy;
  /** Its control state after the step. */
  control: Expr;
  private readonly before: readonly Expr[];

  constructor(
    private readonly crowd: Crowd,
    private readonly draft: Draft,
  ) {
    this.before = draft.addParameter({ name: "copy", type: crowd.localState, implicit: true });
    this.self = crowd.copy(this.before);
    this.control = this.before[0];
  }

  /** Whether the crowd has a copy in this local state. */
  exists(): Expr {
    const { localState, firstSlot } = this.crowd;
    const length = sizeOf(localState);
    const counters = Array.from({ length }, (_, rank) => variable(firstSlot + rank));
    return binary("<=", constant(1), select(rankExpr(localState, this.before), counters));
  }

  move(): Migration["moves"][number] {
    const { localState } = this.crowd;
    return { from: rankExpr(localState, this.before), to: rankExpr(localState, this.after()) };
  }

  private after(): Expr[] {
    const { name } = this.self;
    const scalars = scalarsOf(this.crowd.localState);
    const fields = [this.control, ...this.before.slice(1)];
    const written = fields.map(() => FALSE);
    const subject = `the number of assignments to one variable of ${name}`;
    const twice = within(constant(2), { low: 0, high: 1 }, subject);

    for (const { condition = TRUE, place, value } of this.draft.localAssignments) {
      place.options.forEach((field, option) => {
        const here = allOf([condition, binary("==", place.index, constant(option))]);
        const checked = within(value, scalars[field], `a variable of ${name}`);
        const assigned = conditional(written[field], twice, checked);
        fields[field] = conditional(here, assigned, fields[field]);
        written[field] = anyOf([written[field], here]);
      });
    }
    return fields;
  }
}
