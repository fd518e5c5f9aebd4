/**
 * One list of states, under one symmetry, as it grows breadth first. No state remembers its parent.
 * The list is marked now and then, and a parent is found again among those between two marks.
 */
import { packingOf, type Instalment } from "../../logic/finite/states.js";
import type { Move } from "../../logic/finite/theory.js";
import { Expander } from "./expander.js";
import type { Machine } from "./machine.js";
import { realRun } from "./retracing.js";
import { areEqual, Store } from "./store.js";
import type { Symmetry } from "./symmetry.js";

/** The least number of parents between two marks. */
const MARK_SPACING = 32;
/** Successors are entered once this many wait. */
const ENOUGH_WAITING = 128;
/** The most parents that are expanded in one go. */
const ROUND = 64;

export class Listing {
  readonly store: Store;
  readonly expander: Expander;
  /** The list holds the successors of this many states. */
  private expanded: number = 0;
  private sent: number = 0;
  /** At each mark, how many states had been expanded, and how many listed. */
  private readonly parents: number[] = [];
  private readonly children: number[] = [];

  constructor(
    private readonly machine: Machine,
    private readonly symmetry: Symmetry,
    bytes: number,
  ) {
    this.store = new Store(packingOf(machine.theory.cells).width, bytes);
    this.expander = new Expander(machine, symmetry, this.store);
  }

  get isComplete(): boolean {
    return this.expanded === this.store.count;
  }

  start(): void {
    this.expander.start();
    this.store.flush();
    this.mark();
  }

  /** Expands some states, and stops after one that meets a goal or raises a doubt. */
  advance(): void {
    const { store, expander } = this;
    if (!store.prepare(8 * ENOUGH_WAITING)) return;
    const end = Math.min(store.count, this.expanded + ROUND);
    let next = this.expanded;
    while (next < end && store.waiting < ENOUGH_WAITING) {
      store.read(next++, expander.listed);
      expander.expand();
      if (expander.met.length > 0 || expander.isInDoubt) break;
    }
    store.flush();
    this.expanded = next;
    if (next - this.parents[this.parents.length - 1] >= MARK_SPACING) this.mark();
  }

  instalment(): Instalment {
    const { store, expanded, sent: offset } = this;
    const renamed = this.symmetry.renamed.map((sort) => this.machine.theory.sorts[sort].name);
    this.sent = store.count;
    return { renamed, width: store.width, offset, block: store.since(offset), expanded };
  }

  /**
   * A real run to a goal that the state last expanded has met, or else the starts. The expander
   * must be told to attend again after it.
   */
  *runTo(goal: number): Generator<undefined, Move[] | undefined> {
    const path: Int32Array[] = [];
    this.expander.attend([]);
    for (let state = this.expanded - 1; state >= 0;) {
      const key = new Int32Array(this.store.width);
      this.store.read(state, key);
      path.push(key);
      state = this.parentOf(state, key);
      yield;
    }
    return yield* realRun(this.machine, this.expander.packer, path.reverse(), goal);
  }

  private mark(): void {
    this.parents.push(this.expanded);
    this.children.push(this.store.count);
  }

  /** The first state that leads to this one, or -1 if a start does. */
  private parentOf(state: number, key: Int32Array): number {
    const { store, expander, children } = this;
    if (state < children[0]) return -1;
    let mark = 0;
    for (let step = 2 ** Math.floor(Math.log2(children.length)); step >= 1; step /= 2) {
      if (mark + step < children.length && children[mark + step] <= state) mark += step;
    }

    let isFound = false;
    expander.sink = { offer: (other) => void (isFound ||= areEqual(other, 0, key, 0, key.length)) };
    let parent = this.parents[mark] - 1;
    while (!isFound) {
      store.read(++parent, expander.listed);
      expander.expand();
    }
    expander.sink = store;
    return parent;
  }
}
