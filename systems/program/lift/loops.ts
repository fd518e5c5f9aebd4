/**
 * A loop over an open range, as its effect on all cells at once. A cell that is carried from round
 * to round must be one of these:
 *
 * - a counter, which some rounds add 1 to;
 * - a cell that no round reads, and that keeps what the last round to write it put there;
 * - a latch: a flag such as `found`, or a `return`, which some round trips for good;
 * - a cell that is written only as a latch is tripped.
 *
 * The order of the rounds is not followed, so "the first" and "the last" are any that qualifies.
 */
import type { Binder, Term } from "../../schema/schema.js";
import { FALSE, TRUE } from "../../schema/terms.js";
import { type Leaf, mapped, termsIn, withoutKeeping, type Write } from "./contents.js";
import type { Frame } from "./frame.js";
import { plus } from "./linear.js";
import { passes, type Stage, withoutIdleChoices } from "./path.js";
import {
  type Carried,
  meeting,
  ownPosition,
  type Round,
  roundOf,
  spread,
  stepOf,
} from "./rounds.js";

interface Latch {
  readonly cell: Carried;
  /** Its values before and after it is tripped. */
  readonly armed: Term;
  readonly tripped: Term;
  /** Where a round trips it, if it is still armed. */
  readonly trips: Term;
  /** The stages that a round has only while it is armed. */
  readonly stages: Stage[];
}

export function runForAll(frame: Frame, binder: Binder, body: () => void): void {
  new Loop(frame, binder, roundOf(frame, binder, body)).run();
}

class Loop {
  private readonly latches: readonly Latch[];
  /** Of the loops inside. Each round has its own. */
  private readonly innerChoices: readonly Binder[];
  /** By the condition that it meets, a round that has been picked. */
  private readonly picked: Map<Term, Term> = new Map();

  constructor(
    private readonly frame: Frame,
    private readonly binder: Binder,
    private readonly round: Round,
  ) {
    this.latches = [...round.carried].flatMap(([cell, after]) => this.latchOf(cell, after) ?? []);
    this.innerChoices = round.stages.flatMap((stage) => ("binder" in stage ? stage.binder : []));
  }

  run(): void {
    const { frame, binder, round } = this;
    this.addStages();
    for (const [leaf, writes] of round.own) {
      const latches = writes.map((write) => this.latchIn(termsIn(write)));
      if (latches.some((latch) => latch !== latches[0])) throw meeting(frame, leaf);
      const at = ownPosition(binder, leaf, writes);
      for (const write of writes.toReversed()) {
        if (this.isUnordered(termsIn(write))) throw this.byOrder();
        if (latches[0]) this.onTripping(latches[0], leaf, write);
        else frame.path.write(leaf, spread(frame, binder, leaf, at, write));
      }
    }
    for (const [cell, after] of round.carried) this.carry(cell, after);
  }

  private latchOf(cell: Carried, after: Term): Latch | undefined {
    const { facts, codings } = this.frame;
    const { leaf, before } = cell;
    if (leaf.type.kind !== "boolean" || before.domain !== codings.of(leaf.type).domain) return;
    const from = (value: Term): Term => facts.simple(after, new Map([[before, value]]));
    for (const [armed, tripped] of [
      [FALSE, TRUE],
      [TRUE, FALSE],
    ]) {
      if (from(tripped) !== tripped || from(armed) === armed) continue;
      const trips = facts.equal(from(armed), tripped);
      if (this.carriedIn([trips]).length === 0) return { cell, armed, tripped, trips, stages: [] };
    }
    return undefined;
  }

  private carriedIn(parts: readonly Term[]): Carried[] {
    const { terms } = this.frame;
    const cells = [...this.round.carried.keys()];
    return cells.filter(({ before }) => parts.some((part) => terms.mentions(part, before)));
  }

  /** The one latch that the terms read, if any. They may read no other carried cell. */
  private latchIn(parts: readonly Term[]): Latch | undefined {
    const cells = this.carriedIn(parts);
    const latch = this.latches.find(({ cell }) => cells.includes(cell));
    const other = cells.find((cell) => cell !== latch?.cell);
    if (other) throw meeting(this.frame, other.leaf);
    return latch;
  }

  private isUnordered(parts: readonly Term[]): boolean {
    const { terms } = this.frame;
    return this.innerChoices.some((choice) => parts.some((part) => terms.mentions(part, choice)));
  }

  private byOrder(): Error {
    return this.frame.terms.obstacle("this loop has another inside whose order matters");
  }

  private where({ cell }: Latch, value: Term, term: Term): Term {
    return this.frame.facts.simple(term, new Map([[cell.before, value]]));
  }

  private isArmed({ cell, armed }: Latch): Term {
    return this.frame.facts.equal(cell.initial, armed);
  }

  /** A check that no latch stands before is made in every round. The others are left in doubt. */
  private addStages(): void {
    const { terms, facts, path } = this.frame;
    const always: Stage[] = [];
    for (const stage of withoutIdleChoices(terms, this.round.stages, [])) {
      if (stage.kind === "choice") throw this.byOrder();
      if (stage.kind === "require") throw terms.obstacle("this loop has an 'assume' in it");
      const latch = this.latchIn([stage.holds]);
      if (latch && this.where(latch, latch.tripped, stage.holds) !== TRUE) {
        throw meeting(this.frame, latch.cell.leaf);
      }
      if (latch) {
        latch.stages.push({ ...stage, holds: this.where(latch, latch.armed, stage.holds) });
      } else always.push(stage);
    }

    const { at } = terms;
    const inAll = (holds: Term): Term => facts.over("forall", this.binder, holds);
    const isSure = (stages: Stage[]): Term => inAll(terms.all(stages.map(({ holds }) => holds)));
    path.add({ kind: "check", holds: inAll(passes(terms, always)) });
    path.add({ kind: "doubt", at, holds: isSure(always.filter(({ kind }) => kind === "doubt")) });
    for (const latch of this.latches) {
      path.add({
        kind: "doubt",
        at,
        holds: terms.implies(this.isArmed(latch), isSure(latch.stages)),
      });
    }
  }

  private carry(cell: Carried, after: Term): void {
    const { frame } = this;
    const { terms, facts, path } = frame;
    const { leaf, indices, before, initial } = cell;
    const own = this.latches.find((latch) => latch.cell === cell);
    if (own) return this.inOneRound(own, leaf, { when: TRUE, indices, value: own.tripped });

    const grows = stepOf(frame, cell, after);
    if (grows) {
      if (this.latchIn([grows]) ?? this.isUnordered([grows])) throw meeting(frame, leaf);
      const value = plus(terms, initial, facts.over("count", this.binder, grows));
      return path.write(leaf, { when: TRUE, indices, value });
    }

    const whole = { when: TRUE, indices, value: after };
    const write = withoutKeeping(terms, whole, terms.bound(before));
    const latch = this.latchIn(termsIn(write));
    if (this.isUnordered([write.when])) throw this.byOrder();
    if (latch) this.onTripping(latch, leaf, write);
    else this.inRoundWhere(write.when, TRUE, leaf, write);
  }

  private onTripping(latch: Latch, leaf: Leaf, { when, indices, value }: Write): void {
    const { terms, facts } = this.frame;
    const armed = (term: Term): Term => this.where(latch, latch.armed, term);
    const otherwise = facts.assuming(terms.not(latch.trips), () => armed(when));
    if (otherwise !== FALSE || this.where(latch, latch.tripped, when) !== FALSE) {
      throw meeting(this.frame, latch.cell.leaf);
    }
    const write = { when: armed(when), indices: indices.map(armed), value: armed(value) };
    this.inOneRound(latch, leaf, write);
  }

  /** The write of the round that trips the latch. */
  private inOneRound(latch: Latch, leaf: Leaf, write: Write): void {
    const { terms } = this.frame;
    if (this.isUnordered([latch.trips])) throw this.byOrder();
    const trips = terms.all([passes(terms, latch.stages), latch.trips]);
    this.inRoundWhere(trips, this.isArmed(latch), leaf, write);
  }

  /** If the premise holds, the write of one round that meets the condition, if there is one. */
  private inRoundWhere(condition: Term, premise: Term, leaf: Leaf, given: Write): void {
    const { binder } = this;
    const { terms, facts, path, codings } = this.frame;
    const happens = terms.all([premise, facts.over("exists", binder, condition)]);
    if (happens === FALSE) return;
    const write = facts.assuming(condition, () => mapped(given, (term) => facts.simple(term)));
    if (this.isUnordered([write.when, ...write.indices])) throw this.byOrder();

    const inRound = (round: Term, term: Term): Term =>
      facts.simple(term, new Map([[binder, round]]));
    const key = terms.all([premise, condition]);
    const round =
      this.picked.get(key) ??
      path.choose(binder.name, binder.domain, (each) =>
        terms.implies(happens, inRound(each, condition)),
      );
    this.picked.set(key, round);

    const { when, indices, value } = mapped(write, (term) => inRound(round, term));
    const anyValue = (): Term =>
      path.choose(leaf.name[0], codings.of(leaf.type).withUndefined, () => TRUE);
    path.write(leaf, {
      when: terms.all([happens, when]),
      indices,
      value: this.isUnordered([value]) ? anyValue() : value,
    });
  }
}
