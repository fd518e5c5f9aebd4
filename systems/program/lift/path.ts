/**
 * One symbolic run of a step. Both arms of a branch are run and then joined, so what the run asks
 * of the state is one list of stages, and each leaf has one content.
 */
import type { Binder, Domain, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import { type Content, type Leaf, merged, valueAt, type Write, written } from "./contents.js";
import { Facts } from "./facts.js";
import type { Terms } from "./terms.js";

/**
 * Where a `require` fails the step is not enabled, and where a `check` fails it faults. Where a
 * `doubt` fails it may fault, or may go on. A `choice` stands for a value that depends on the order
 * of a loop: the right one is among those of the binder for which it holds, and there is one.
 */
export type Stage = { readonly holds: Term } & (
  | { readonly kind: "require" | "check" }
  | { readonly kind: "doubt"; readonly at: number }
  | { readonly kind: "choice"; readonly at: number; readonly binder: Binder }
);

/** What a part of the run has done, after that has been undone. */
export interface Outcome {
  readonly stages: readonly Stage[];
  /** Of the leaves that were there before it. */
  readonly changes: ReadonlyMap<Leaf, Content>;
  /** Whether it never gets past its stages. */
  readonly isDead: boolean;
}

interface Part {
  readonly stages: Stage[];
  readonly before: Map<Leaf, Content>;
  readonly firstSerial: number;
  readonly mark: number;
  isDead: boolean;
}

export interface Read {
  readonly leaf: Leaf;
  readonly indices: readonly Term[];
}

const NOTHING: Outcome = { stages: [], changes: new Map(), isDead: false };

export class Path {
  readonly facts: Facts;
  /** Every read so far, for a loop to tell whether its rounds meet. */
  readonly reads: Read[] = [];
  /** That of the next leaf. */
  serial: number = 0;
  private readonly outer: Part[] = [];
  private part: Part = { stages: [], before: new Map(), firstSerial: 0, mark: 0, isDead: false };

  constructor(readonly terms: Terms) {
    this.facts = new Facts(terms);
  }

  get isDead(): boolean {
    return this.part.isDead;
  }

  read(leaf: Leaf, indices: readonly Term[]): Term {
    this.reads.push({ leaf, indices });
    return valueAt(this.facts, leaf.axes, leaf.content, indices);
  }

  write(leaf: Leaf, write: Write): void {
    this.replace(leaf, written(this.terms, leaf, write));
  }

  replace(leaf: Leaf, content: Content): void {
    const { before, firstSerial } = this.part;
    if (leaf.serial < firstSerial && !before.has(leaf)) before.set(leaf, leaf.content);
    leaf.content = content;
  }

  check(condition: Term): void {
    this.add({ kind: "check", holds: this.facts.simple(condition) });
  }

  add(stage: Stage): void {
    const { part } = this;
    if (part.isDead || (stage.holds === TRUE && stage.kind !== "choice")) return;
    part.stages.push(stage);
    if (stage.kind !== "require" && stage.kind !== "check") return;
    this.facts.learn(stage.holds);
    part.isDead = stage.holds === FALSE;
  }

  choose(name: string, domain: Domain, fits: (value: Term) => Term): Term {
    const binder = { name, domain };
    const value = this.terms.bound(binder);
    this.add({ kind: "choice", at: this.terms.at, binder, holds: fits(value) });
    return value;
  }

  /** Begins a part of the run in which the condition holds. */
  enter(condition: Term = TRUE): void {
    const { facts, serial: firstSerial, isDead } = this;
    this.outer.push(this.part);
    this.part = { stages: [], before: new Map(), firstSerial, mark: facts.mark, isDead };
    facts.learn(condition);
  }

  /** Ends that part, and undoes it. */
  leave(): Outcome {
    const { stages, before, mark, isDead } = this.part;
    const changes = new Map<Leaf, Content>();
    for (const [leaf, content] of before) {
      if (leaf.content !== content) changes.set(leaf, leaf.content);
      leaf.content = content;
    }
    this.facts.forget(mark);
    this.part = this.outer.pop() ?? this.part;
    return { stages, changes, isDead };
  }

  branch(condition: Term, yes: () => void, no?: () => void): void {
    if (condition.kind === "constant") return (condition === TRUE ? yes : no)?.();
    const arm = (holds: Term, run: () => void): Outcome => {
      this.enter(holds);
      run();
      return this.leave();
    };
    this.join(condition, arm(condition, yes), no && arm(this.terms.not(condition), no));
  }

  /** Runs each turn only if the ones before it gave conditions that hold. Undefined ends them. */
  inTurns(turn: (count: number) => Term | undefined): void {
    const entered: Term[] = [];
    for (let count = 0; !this.isDead; count++) {
      const goesOn = turn(count);
      if (!goesOn || goesOn === FALSE) break;
      if (goesOn === TRUE) continue;
      this.enter(goesOn);
      entered.push(goesOn);
    }
    for (const condition of entered.reverse()) this.join(condition, this.leave());
  }

  /** Evaluates from the left, and only as far as it must. */
  junction(kind: "and" | "or", operands: readonly (() => Term)[]): Term {
    const values: Term[] = [];
    this.inTurns((count) => {
      if (count === operands.length) return undefined;
      const value = operands[count]();
      values.push(value);
      if (count === operands.length - 1) return undefined;
      return kind === "and" ? value : this.terms.not(value);
    });
    return this.terms.junction(kind, values);
  }

  private join(condition: Term, yes: Outcome, no: Outcome = NOTHING): void {
    this.addWhere(condition, yes.stages);
    this.addWhere(this.terms.not(condition), no.stages);
    this.part.isDead ||= yes.isDead && no.isDead;

    for (const leaf of new Set([...yes.changes.keys(), ...no.changes.keys()])) {
      const [ours, theirs] = [yes, no].map(({ changes }) => changes.get(leaf) ?? leaf.content);
      if (yes.isDead || no.isDead) this.replace(leaf, yes.isDead ? theirs : ours);
      else this.replace(leaf, merged(this.terms, condition, ours, theirs));
    }
  }

  private addWhere(condition: Term, stages: readonly Stage[]): void {
    const { terms } = this;
    let run: Term[] = [];
    stages.forEach((stage, at) => {
      run.push(stage.holds);
      if (stage.kind !== "choice" && stages.at(at + 1)?.kind === stage.kind) return;
      this.add({ ...stage, holds: terms.implies(condition, terms.all(run)) });
      run = [];
    });
  }
}

/** Where the stages let the run through. */
export function passes(terms: Terms, stages: readonly Stage[]): Term {
  return terms.all(stages.filter(({ kind }) => kind !== "doubt").map(({ holds }) => holds));
}

/** Without the choices that neither these terms nor the later stages speak of. */
export function withoutIdleChoices(
  terms: Terms,
  stages: readonly Stage[],
  users: readonly Term[],
): Stage[] {
  const needed = new Set(users.flatMap((term) => terms.freeIn(term)));
  const kept = stages.toReversed().filter((stage) => {
    if (stage.kind === "choice" && !needed.has(stage.binder)) return false;
    for (const binder of terms.freeIn(stage.holds)) needed.add(binder);
    return true;
  });
  return kept.reverse();
}
