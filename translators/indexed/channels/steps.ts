/** A step of a schema, with its transfers said of the channels' homes. */
import { canFault, isInside } from "../../../systems/fcm/lift/bounds.js";
import { giving, rewrittenEffect, rewritten } from "../../../systems/schema/rewrite.js";
import {
  type Domain,
  type Effect,
  Obstacle,
  type Schema,
  type SchemaStep,
  type Term,
} from "../../../systems/schema/schema.js";
import {
  allOf,
  bound,
  boundsOf,
  conditional,
  constant,
  FALSE,
  not,
  sum,
  TRUE,
} from "../../../systems/schema/terms.js";
import { BOOL, sizeOf } from "../../../systems/types.js";
import { areInside, type Home, type QueueHome } from "./homes.js";
import {
  assignmentsOf,
  type Passage,
  requireSpread,
  roomFor,
  type Round,
  testOf,
  when,
} from "./passages.js";

type Transfer = Effect & { readonly kind: "send" | "receive" };
type Loop = Effect & { readonly kind: "forall" };

/** Each passage on an array of channels multiplies the cases of the others. */
const MOST_PASSAGES = 4;
const MOST_ROUNDS = 64;
const TOO_MANY = "this step sends and receives too often on channels with a capacity";

export function housedStep(step: SchemaStep, schema: Schema, homes: readonly Home[]): SchemaStep {
  return new StepRewriter(step, schema, homes).housed();
}

class StepRewriter {
  private readonly guard: Term[];
  private readonly passages: Passage[] = [];
  private readonly mayFault: boolean;
  /** A queue that the step has received from so far. */
  private received?: QueueHome;

  constructor(
    private readonly step: SchemaStep,
    private readonly schema: Schema,
    private readonly homes: readonly Home[],
  ) {
    this.guard = [step.guard];
    this.mayFault = step.effects.some((effect) => this.mayFaultIn(effect));
  }

  housed(): SchemaStep {
    const { step } = this;
    const effects = this.rewrite(step.effects, TRUE);
    const ordered = [false, true].flatMap((isSend) =>
      this.passages.filter((passage) => passage.isSend === isSend),
    );
    requireSpread(ordered);
    const { passages, losses } = withLosses(ordered);
    const room = this.requiring(roomFor(passages), step.at);
    return {
      ...step,
      parameters: [...step.parameters, ...losses],
      guard: allOf(this.guard),
      effects: [...effects, ...room, ...assignmentsOf(passages)],
    };
  }

  /** What is left of the effects, under the condition. Those on rows become passages. */
  private rewrite(effects: readonly Effect[], condition: Term, round?: Round): Effect[] {
    return effects.flatMap((effect) => {
      if (!this.touchesRow(effect)) return when(condition, [this.onQueues(effect)], effect.at);
      if (effect.kind === "forall") return this.rewriteLoop(effect, condition, round);
      return effect.kind === "assign" ? [] : this.addPassage(effect, condition, round);
    });
  }

  private rewriteLoop(loop: Loop, outer: Term, round?: Round): Effect[] {
    const { binder, condition, at } = loop;
    const { domain } = binder;
    if (domain.kind === "span") {
      if (round) throw new Obstacle(at, "this sends on channels with a capacity in two 'forall's");
      const effects = this.rewrite(loop.effects, condition, { outer, binder });
      return when(outer, [{ ...loop, condition: TRUE, effects }], at);
    }

    if (sizeOf(domain) > MOST_ROUNDS) throw new Obstacle(at, TOO_MANY);
    const values = Array.from({ length: sizeOf(domain) }, (_, rank) => domain.low + rank);
    return values.flatMap((value) => {
      const change = giving(new Map([[binder, constant(value)]]));
      const effects = loop.effects.map((effect) => rewrittenEffect(effect, change));
      return this.rewrite(effects, allOf([outer, rewritten(condition, change)]), round);
    });
  }

  private addPassage(transfer: Transfer, condition: Term, round?: Round): Effect[] {
    const { kind, place, message, at } = transfer;
    const home = this.homes[place.of];
    if (home.kind !== "row") return [];
    const earlier = this.passages.filter(({ isSend }) => !isSend);
    const isSend = kind === "send";
    const { indices } = place;
    const passage = { isSend, home, indices, message, round, condition, isKept: TRUE, at };
    this.passages.push(passage);
    if (this.passages.filter((other) => other.home === home).length > MOST_PASSAGES) {
      throw new Obstacle(at, TOO_MANY);
    }
    return isSend || round ? [] : this.requiring(testOf(passage, earlier), at);
  }

  /**
   * A guard is evaluated before any receive. Where that could change which steps violate
   * `in_range`, the test is a receive of what is no message, which happens where it fails.
   */
  private requiring(test: Term, at: number): Effect[] {
    const { received, mayFault } = this;
    if (!received || !mayFault) {
      this.guard.push(test);
      return [];
    }
    const { indices, message } = this.schema.channels[received.of];
    const place = { of: received.of, indices: indices.map(leastOf) };
    const nothing = message.map((domain) => sum([leastOf(domain), constant(-1)]));
    return when(not(test), [{ kind: "receive", place, message: nothing, at }], at);
  }

  private touchesRow(effect: Effect): boolean {
    if (effect.kind === "forall") return effect.effects.some((inner) => this.touchesRow(inner));
    return effect.kind !== "assign" && this.homes[effect.place.of].kind === "row";
  }

  private onQueues(effect: Effect): Effect {
    if (effect.kind === "forall") {
      return { ...effect, effects: effect.effects.map((inner) => this.onQueues(inner)) };
    }
    const home = effect.kind === "assign" ? undefined : this.homes[effect.place.of];
    if (effect.kind === "assign" || !home || home.kind === "row") return effect;
    if (effect.kind === "receive") this.received = home;
    if (home.kind === "tally") return this.onTally(effect, home);
    return { ...effect, place: { ...effect.place, of: home.of } };
  }

  /** The message becomes an index. One outside the type must disable a receive, and not fault. */
  private onTally(transfer: Transfer, { of, channel }: QueueHome): Effect {
    const { kind, place, message } = transfer;
    const isSure = kind === "send" || this.areSurelyInside(message, channel.message);
    const isMessage = isSure ? TRUE : areInside(message, channel.message);
    const scalars = message.map((scalar, at) =>
      conditional(isMessage, scalar, leastOf(channel.message[at])),
    );
    const letter = conditional(isMessage, FALSE, TRUE);
    return {
      ...transfer,
      place: { of, indices: [...place.indices, ...scalars] },
      message: [letter],
    };
  }

  private areSurelyInside(scalars: readonly Term[], domains: readonly Domain[]): boolean {
    return scalars.every((scalar, at) => isInside(scalar, domains[at], this.schema));
  }

  /** Whether a transfer can violate `in_range` before the step is known to be enabled. */
  private mayFaultIn(effect: Effect): boolean {
    const anyMay = (terms: readonly Term[]): boolean =>
      terms.some((term) => canFault(term, this.schema));
    if (effect.kind === "assign") return false;
    if (effect.kind === "forall") {
      const { low, high } = boundsOf(effect.binder.domain);
      const isInner = effect.effects.some((inner) => this.mayFaultIn(inner));
      return isInner || anyMay([low, high, effect.condition]);
    }
    const { of, indices } = effect.place;
    if (anyMay([...indices, ...effect.message])) return true;
    return !this.areSurelyInside(indices, this.homes[of].channel.indices);
  }
}

function leastOf(domain: Domain): Term {
  return boundsOf(domain).low;
}

/**
 * A loss is a step of its own, but it comes too late to make room for a later send of the same
 * step. So a send that has one after it may lose its message itself, by an implicit parameter.
 */
function withLosses(given: readonly Passage[]): {
  passages: Passage[];
  losses: SchemaStep["parameters"];
} {
  const losses: SchemaStep["parameters"][number][] = [];
  const passages = given.map((passage, position) => {
    const { isSend, home, round, at } = passage;
    const isLast = !given.slice(position + 1).some((other) => other.home === home);
    if (!isSend || !home.channel.lossy || isLast) return passage;
    if (round) {
      throw new Obstacle(at, "a later send of this step needs room where these messages are lost");
    }
    const binder = { name: `loss ${losses.length + 1}`, domain: BOOL };
    losses.push({ name: binder.name, scalars: [binder], implicit: true });
    return { ...passage, isKept: not(bound(binder)) };
  });
  return { passages, losses };
}
