/**
 * The guesses so far, and what each rests on. A lemma is a pattern that is taken to be unreachable.
 * It has a duty for each rule: that the states from which the rule leads into it lie in lemmas too.
 * When a lemma falls, only the duties that rested on it are done again.
 */
import FlatQueue from "flatqueue";
import type { Matchable } from "./matching.js";

export interface Lemma extends Matchable {
  /** The rules whose duties are still to do. */
  readonly pending: number[];
  /** By rule, what its duty rests on. */
  readonly grounds: Map<number, readonly Lemma[]>;
  /** Those that may rest on this one. */
  readonly users: Set<Lemma>;
  /** How far the samples have been searched for it. One that is no guess needs no search. */
  marks: readonly number[] | undefined;
  hasFallen: boolean;
  /** Whether some goal rests on it. */
  isNeeded: boolean;
  isQueued: boolean;
}

/**
 * The first duty of a lemma: to lie inside another, or else to take up the duties for the rules.
 */
export const WHOLE = -1;

/** Lemmas of one size take their turns by tickets below this number. */
const TICKETS = 2 ** 30;

export function lemmaOf(pattern: Matchable, pending: number[], marks?: readonly number[]): Lemma {
  const { sorts, atoms, stages, lowFields, highFields } = pattern;
  return {
    sorts,
    atoms,
    stages,
    lowFields,
    highFields,
    pending,
    grounds: new Map(),
    users: new Set(),
    marks,
    hasFallen: false,
    isNeeded: false,
    isQueued: false,
  };
}

export class Lemmas {
  /** Those that have not fallen, from the oldest. */
  standing: Lemma[] = [];
  private roots: Lemma[] = [];
  private readonly queue: FlatQueue<Lemma> = new FlatQueue();
  private tickets: number = 0;
  /** Whether `isNeeded` may be set where it should not. */
  private isStale: boolean = false;

  addRoot(root: Lemma): void {
    this.roots.push(root);
    this.need(root);
  }

  removeRoot(root: Lemma): void {
    root.hasFallen = true;
    this.roots = this.roots.filter((other) => other !== root);
    this.isStale = true;
  }

  /** The lemma with a duty that should be done next. Small ones come first. */
  next(): Lemma | undefined {
    if (this.isStale) this.markNeeded();
    for (let lemma = this.queue.pop(); lemma; lemma = this.queue.pop()) {
      lemma.isQueued = false;
      if (lemma.isNeeded && !lemma.hasFallen && lemma.pending.length > 0) return lemma;
    }
    return undefined;
  }

  discharge(lemma: Lemma, rule: number, grounds: readonly Lemma[]): void {
    if (grounds.length === 0) return;
    lemma.grounds.set(rule, grounds);
    for (const ground of grounds) {
      ground.users.add(lemma);
      this.need(ground);
    }
  }

  fell(lemma: Lemma): void {
    lemma.hasFallen = true;
    this.standing = this.standing.filter((other) => other !== lemma);
    this.isStale = true;
    for (const user of lemma.users) {
      for (const [rule, grounds] of user.grounds) {
        if (!grounds.includes(lemma)) continue;
        user.grounds.delete(rule);
        user.pending.push(rule);
      }
      if (user.pending.length > 0) this.queue.push(user, -++this.tickets);
    }
  }

  /** All that the lemmas rest on, themselves included. */
  closureOf(lemmas: readonly Lemma[]): Set<Lemma> {
    const closure = new Set(lemmas);
    for (const lemma of closure) {
      for (const grounds of lemma.grounds.values()) {
        for (const ground of grounds) closure.add(ground);
      }
    }
    return closure;
  }

  private markNeeded(): void {
    for (const lemma of [...this.standing, ...this.roots]) lemma.isNeeded = false;
    for (const root of this.roots) this.need(root);
    this.isStale = false;
  }

  private need(first: Lemma): void {
    const lemmas = [first];
    for (let lemma = lemmas.pop(); lemma; lemma = lemmas.pop()) {
      if (lemma.isNeeded) continue;
      lemma.isNeeded = true;
      for (const grounds of lemma.grounds.values()) {
        for (const ground of grounds) if (!ground.isNeeded) lemmas.push(ground);
      }
      if (lemma.isQueued || lemma.pending.length === 0) continue;
      lemma.isQueued = true;
      const size = lemma.atoms.length + lemma.sorts.length;
      this.queue.push(lemma, size * TICKETS + ++this.tickets);
    }
  }
}
