/**
 * A step, with what it does on unordered channels and those with a capacity said of their
 * variables. A lossy one loses a message as it is sent, by an implicit parameter. A later loss
 * reaches no other state: it only keeps the channel fuller for a while, which enables nothing.
 */
import {
  allOf,
  binary,
  conditional,
  constant,
  type Expr,
  FALSE,
  not,
  select,
  sum,
  TRUE,
  variable,
} from "../expression.js";
import { canFault, Intervals } from "../intervals.js";
import {
  fixedPlace,
  ifItHappens,
  type Parameter,
  parameterTuple,
  type Step,
  type System,
  type Transfer,
} from "../system.js";
import { BOOL, scalarsOf, sizeOf } from "../types.js";
import type { Store } from "./stores.js";
import { assignmentsOf, counterFits, type Passage, testOf } from "./traffic.js";

/** By channel, the variables that keep it, or its number among the plain ones. */
export type Homes = readonly (Store | number)[];

export function encodedStep(step: Step, system: System, homes: Homes): Step {
  const { passages, losses } = passagesOf(step, homes);
  const bounds = new Intervals(system.variables);
  const mayFault = (transfer: Transfer): boolean =>
    [transfer.place.index, transfer.message].some((part) =>
      canFault(ifItHappens(transfer, part), bounds),
    );
  const keepsOrder = passages.size > 0 && [...step.receives, ...step.sends].some(mayFault);

  const all = [...passages.values()];
  const guard = [step.guard, ...(keepsOrder ? copiesExist(step, system) : [])];
  const receives: Transfer[] = [];
  const addTest = (test: Expr): void => {
    if (keepsOrder && receives.length > 0) receives.push(requiring(test, receives[0]));
    else guard.push(test);
  };
  for (const transfer of step.receives) {
    const passage = passages.get(transfer);
    if (passage) addTest(testOf(passage, all));
    else receives.push(renumbered(transfer, homes));
  }
  for (const send of all.filter(({ isSend }) => isSend)) addTest(testOf(send, all));
  if (!keepsOrder) guard.push(...all.map((passage) => counterFits(passage, all)));

  return {
    ...step,
    parameters: [...step.parameters, ...losses],
    guard: allOf(guard),
    receives,
    assignments: [...step.assignments, ...assignmentsOf(all)],
    sends: step.sends.filter((send) => !passages.has(send)).map((send) => renumbered(send, homes)),
  };
}

/** The receives come first. */
function passagesOf(
  step: Step,
  homes: Homes,
): { passages: Map<Transfer, Passage>; losses: Parameter[] } {
  const passages = new Map<Transfer, Passage>();
  const losses: Parameter[] = [];
  const declaredInputs = scalarsOf(parameterTuple(step)).length;
  [...step.receives, ...step.sends].forEach((transfer, position) => {
    const options = transfer.place.options.map((channel) => homes[channel]);
    const stores = options.filter((home) => typeof home !== "number");
    if (stores.length === 0) return;

    const isSend = position >= step.receives.length;
    let isKept = TRUE;
    if (isSend && stores[0].channel.lossy) {
      isKept = not({ kind: "parameter", index: declaredInputs + losses.length, range: BOOL });
      losses.push({ name: `loss ${losses.length + 1}`, type: BOOL, implicit: true });
    }
    passages.set(transfer, { ...transfer, stores, isSend, isKept });
  });
  return { passages, losses };
}

function renumbered(transfer: Transfer, homes: Homes): Transfer {
  const { options, index } = transfer.place;
  const numbers = options
    .map((channel) => homes[channel])
    .filter((home) => typeof home === "number");
  return { ...transfer, place: { options: numbers, index } };
}

/** A test that is made after a receive on a plain channel: where it fails, no message will do. */
function requiring(test: Expr, { place }: Transfer): Transfer {
  return { condition: not(test), place: fixedPlace(place.options[0]), message: constant(-1) };
}

/** That the single copies which move are there. This is settled before any receive. */
function copiesExist({ migrations }: Step, { crowds }: System): Expr[] {
  return migrations.flatMap(({ crowd, moves }) => {
    const { firstSlot, localState } = crowds[crowd];
    const length = sizeOf(localState);
    const counters = Array.from({ length }, (_, rank) => variable(firstSlot + rank));
    return moves.map(({ from }) => {
      const alike = moves.map((other) => conditional(binary("==", other.from, from), TRUE, FALSE));
      return binary("<=", sum(alike), select(from, counters));
    });
  });
}
