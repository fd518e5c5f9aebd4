/**
 * Copying a large theory to a thread cannot be interrupted, and can outlast a timeout by seconds.
 * So the bulk of a task, its rules or statements, is packed first: once for all the tasks that
 * share it, in pieces that are each quick to handle.
 */
import type { Port, Threads } from "../host/host.js";
import type { FiniteRule } from "../logic/finite/theory.js";
import type { Statement } from "../logic/first-order/problem.js";
import type { IndexedRule } from "../logic/indexed/theory.js";
import type { Rule } from "../logic/reachability/theory.js";
import type { Order, Task } from "./messages.js";

export type Bulk = readonly (Rule | FiniteRule | IndexedRule | Statement)[];

const ITEMS_IN_A_PIECE = 1000;

const packedBefore = new WeakMap<Bulk, unknown[]>();

export function pack(threads: Threads, items: Bulk): unknown[] {
  const known = packedBefore.get(items);
  if (known) return known;

  const pieces: unknown[] = [];
  for (let start = 0; start < items.length; start += ITEMS_IN_A_PIECE) {
    pieces.push(threads.pack(items.slice(start, start + ITEMS_IN_A_PIECE)));
  }
  packedBefore.set(items, pieces);
  return pieces;
}

function bulkOf(task: Task): Bulk {
  if ("theory" in task) return task.theory.rules;
  return "problem" in task ? task.problem.statements : [];
}

function withBulk(task: Task, items: unknown[]): Task {
  if ("theory" in task) return { ...task, theory: { ...task.theory, rules: items } } as Task;
  if ("problem" in task) {
    return { ...task, problem: { ...task.problem, statements: items as Statement[] } };
  }
  return task;
}

export function packed(threads: Threads, task: Task): Pick<Order, "task" | "bulk"> {
  return { task: withBulk(task, []), bulk: pack(threads, bulkOf(task)) };
}

export function unpacked(port: Port, { task, bulk }: Order): Task {
  const items = bulk.flatMap((piece) => port.unpack(piece));
  return withBulk(task, items);
}
