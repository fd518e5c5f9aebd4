/**
 * Narrows the type of a parameter whose range moves far, where the step is never taken for the
 * values in a tail of it.
 */
import { allOf, type Expr, within } from "../../expression.js";
import { meet } from "../../interval-arithmetic.js";
import { canFault, Intervals } from "../../intervals.js";
import { ifItHappens, type Migration, type Transfer } from "../../system.js";
import { type Interval, isEmpty, rangeType, sizeOf } from "../../types.js";
import type { Globals } from "../context.js";
import type { Span } from "../ranges/domain.js";
import { FEW_VALUES, isIndifferent, withoutTails } from "../ranges/tails.js";
import { exprsOf } from "../typed.js";
import type { Draft } from "./draft.js";
import type { Input } from "./parameters.js";

/** The expressions of a step after its guard, in the order of `systems/semantics.ts`. */
interface Stages {
  /** These can disable the step. */
  readonly enabling: readonly Expr[];
  /** A rank of -1 among these does. */
  readonly received: readonly Expr[];
  /** These can only violate `in_range`. */
  readonly rest: readonly Expr[];
}

/** The last is narrowed first, because its range may depend on those before it. */
export function narrowParameters(
  inputs: readonly Input[],
  draft: Draft,
  migrations: readonly Migration[],
  globals: Globals,
): void {
  const narrowed = new Map<Expr, Interval>();
  for (const [position, input] of [...inputs.entries()].reverse()) {
    const { hull, spans } = input.domain;
    const [span] = spans;
    if (!span || hull.kind === "tuple" || sizeOf(hull) <= FEW_VALUES) continue;

    const [scalar] = exprsOf(input.value);
    const boundsFor = (values: Interval): Intervals =>
      new Intervals(globals.variables, new Map([...narrowed, [scalar, values]]));
    const guard = allOf(draft.conditions.filter((test) => !input.conditions.includes(test)));
    const isIdle = neverTakenTest(input.binder.name.at, guard, draft, migrations, globals);
    const core = withoutTails(hull, (tail) => isIdle(scalar, boundsFor(tail)));

    const { low, high } = withWitnesses(core, hull, span, guard, boundsFor);
    narrowed.set(scalar, { low, high });
    draft.retype(position, rangeType(low, high));
  }
}

/** `isNeverTaken`, for the effects that the draft has under this guard. */
export function neverTakenTest(
  at: number,
  guard: Expr,
  draft: Draft,
  migrations: readonly Migration[],
  globals: Globals,
): (input: Expr, bounds: Intervals) => boolean {
  const stages = stagesOf(draft, migrations, globals);
  globals.sizes.enforce(at, [guard, ...stages.enabling, ...stages.rest]);
  return (input, bounds) => isNeverTaken(guard, stages, input, bounds);
}

/**
 * A tail that can violate `in_range` needs a value for the trace: one that is in the range whenever
 * any of the tail is.
 */
function withWitnesses(
  core: Interval,
  hull: Interval,
  span: Span,
  guard: Expr,
  boundsFor: (values: Interval) => Intervals,
): Interval {
  const isDisabled = (low: number, high: number): boolean => {
    const bounds = boundsFor({ low, high });
    return !bounds.canBe(guard, true) && !canFault(guard, bounds);
  };
  const bounds = boundsFor(hull);
  const below = isDisabled(hull.low, core.low) ? core.low : bounds.of(span.high.expr).low;
  const above = isDisabled(core.high, hull.high) ? core.high : bounds.of(span.low.expr).high;
  return meet(hull, { low: Math.min(core.low, below), high: Math.max(core.high, above) });
}

function stagesOf(draft: Draft, migrations: readonly Migration[], { variables }: Globals): Stages {
  const messageOf = (transfer: Transfer): Expr => ifItHappens(transfer, transfer.message);
  const partsOf = (transfer: Transfer): Expr[] => [
    ifItHappens(transfer, transfer.place.index),
    messageOf(transfer),
  ];
  const moves = migrations.flatMap((migration) => migration.moves);
  const enabling = [...moves.map(({ from }) => from), ...draft.receives.flatMap(partsOf)];
  const rest = [...moves.map(({ to }) => to), ...draft.sends.flatMap(partsOf)];
  for (const assignment of draft.assignments) {
    const { place, value } = assignment;
    const { name, type } = variables[place.options[0]];
    rest.push(ifItHappens(assignment, place.index));
    if (type.kind === "nat") enabling.push(ifItHappens(assignment, value));
    else rest.push(ifItHappens(assignment, within(value, type, name)));
  }
  return { enabling, received: draft.receives.map(messageOf), rest };
}

/** Whether, in each state, the values of `input` all disable the step or all violate `in_range`. */
function isNeverTaken(guard: Expr, stages: Stages, input: Expr, bounds: Intervals): boolean {
  if (!isIndifferent(guard, input, bounds)) return false;
  if (!bounds.canBe(guard, true)) return true;

  const { enabling, received, rest } = stages;
  const guarded = bounds.given(guard, true);
  if (!enabling.every((expr) => isIndifferent(expr, input, guarded))) return false;
  if (received.some((rank) => guarded.of(rank).high < 0)) return true;
  return [...enabling, ...rest].some((expr) => isEmpty(guarded.of(expr)));
}
