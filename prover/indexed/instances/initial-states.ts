/**
 * Lists the initial states of an instance, but for some that are renamings of others: the elements
 * of a symmetric sort come in the order of what each holds by itself.
 */
import type { Cells, Instance } from "./instance.js";
import { UNCHOSEN } from "./layout.js";
import { symmetricSorts } from "./symmetry.js";

/**
 * Yields one array, changed each time, and undefined where it may be paused. The slots `unchosen`
 * must be free.
 */
export function* initialStates(
  instance: Instance,
  unchosen: ReadonlySet<number>,
): Generator<Cells | undefined, void> {
  const { starts } = instance;
  const state = starts.common();
  if (!state) return;
  for (const slot of unchosen) state[slot] = UNCHOSEN;

  const open = starts.open.filter((slot) => !unchosen.has(slot)).sort((a, b) => a - b);
  const rows = rowsOf(instance, open);
  const scalars = open.filter((slot) => instance.slots[slot].at.length === 0);
  const order = [...new Set([...scalars, ...rows.keys(), ...open])];

  const pending: number[][] = [];
  for (let depth = 0; depth >= 0;) {
    if (depth === order.length) {
      yield state;
      depth--;
      continue;
    }
    const slot = order[depth];
    if (pending.length === depth) {
      const isTied = rows.get(slot)?.every((left) => state[left] === state[left - 1]);
      const least = isTied && instance.slots[slot].at[0] > 0 ? state[slot - 1] : -Infinity;
      const allowed = starts.allowedAfter(order, depth, state);
      pending.push(allowed.filter((value) => value >= least).reverse());
    }
    const value = pending[depth].pop();
    if (value === undefined) {
      pending.pop();
      depth--;
      yield;
    } else {
      state[slot] = value;
      depth++;
    }
  }
}

/**
 * The slots that speak of just one element of a symmetric sort, element by element, each with those
 * before it in that element's row. One slot lower is the same field of the element before.
 */
function rowsOf({ theory, slots }: Instance, open: readonly number[]): Map<number, number[]> {
  const isSymmetric = symmetricSorts(theory);
  const byElement = new Map<string, number[]>();
  for (const slot of open) {
    const { dimensions, at, range } = slots[slot];
    if (dimensions.length !== 1 || !isSymmetric[dimensions[0]] || range?.kind === "index") continue;
    const element = `${dimensions[0]} ${at[0]}`;
    byElement.set(element, [...(byElement.get(element) ?? []), slot]);
  }
  return new Map(
    [...byElement.values()].flatMap((row) => row.map((slot, at) => [slot, row.slice(0, at)])),
  );
}
