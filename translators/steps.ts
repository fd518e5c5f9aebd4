/** One step, with its parameters chosen, as Horn rules, in the order of `systems/semantics.ts`. */
import { startingWith } from "../logic/reachability/automaton.js";
import { type Expression, not, operation, simplify } from "../logic/reachability/expression.js";
import type { BadCase, Letters, Rule } from "../logic/reachability/theory.js";
import type { Expr } from "../systems/expression.js";
import { ifItHappens, type Step, type System, type Transfer } from "../systems/system.js";
import { sizeOf } from "../systems/types.js";
import { across, type Case } from "./across.js";
import type { Cases } from "./cases.js";
import { effectsOf } from "./effects.js";
import { all, any, type Bindings, lower, type Lowered } from "./lower.js";
import type { Path } from "./path.js";
import { add, afterBroadcasts, assign, react, valueAfter, type Writes } from "./writes.js";

interface Message {
  readonly queue: number;
  readonly letter: number;
}

/** A case in which nothing disables the step. */
interface Enabled {
  readonly path: Path;
  /** The counters of the crowds, without the single copies that move. */
  readonly remaining: Writes;
  readonly taken: readonly Message[];
}

/** Wherever a method has `taken`, that is what has been received so far. */
export class StepTranslation {
  readonly rules: Omit<Rule, "label">[] = [];
  /** The states from which the step violates `in_range`. */
  readonly faults: BadCase[] = [];
  private readonly bindings: Bindings;

  constructor(
    private readonly system: System,
    private readonly cases: Cases,
    private readonly step: Step,
    inputs: readonly number[],
  ) {
    this.bindings = { inputs };
  }

  /** Fills `rules` and `faults`. */
  translate(): this {
    this.whereEnabled((enabled) => this.perform(enabled));
    return this;
  }

  /** The states in which the step is not disabled. One that violates `in_range` is not. */
  enablingGuards(): BadCase[] {
    const guards: BadCase[] = [];
    this.whereEnabled(({ path, taken }) => guards.push(...this.guardOf(path, taken)));
    return [...guards, ...this.faults];
  }

  private whereEnabled(visit: (enabled: Enabled) => void): void {
    const { step, system } = this;
    const guard = lower(step.guard, this.bindings);
    if (guard.value === 0 && guard.fault === 0) return;
    const counters = step.assignments
      .filter(({ place }) => system.variables[place.options[0]].type.kind === "nat")
      .map((assignment) => lower(ifItHappens(assignment, assignment.value), this.bindings));

    for (const guarded of this.assume([this.cases.start()], guard, [])) {
      for (const [departed, remaining] of this.depart(guarded)) {
        for (const [received, taken] of this.receive(departed)) {
          let paths = [received];
          for (const { value, fault } of counters) {
            paths = this.assume(paths, { value: nonNegative(value), fault }, taken);
          }
          for (const path of paths) visit({ path, remaining, taken });
        }
      }
    }
  }

  /** The cases in which the condition can be evaluated, and holds. */
  private assume(paths: readonly Path[], condition: Lowered, taken: readonly Message[]): Path[] {
    return paths
      .flatMap((path) => this.avoid(path, condition.fault, taken))
      .flatMap((path) => this.cases.assume(path, condition.value));
  }

  /** Notes the cases in which `fault` holds, and gives the others. */
  private avoid(path: Path, fault: Expression, taken: readonly Message[]): Path[] {
    if (simplify(fault, path.box) === 0) return [path];
    const before = this.faults.length;
    for (const faulty of this.cases.assume(this.cases.fork(path), fault)) {
      this.faults.push(...this.guardOf(faulty, taken));
    }
    return this.faults.length > before ? this.cases.assume(path, not(fault)) : [path];
  }

  private guardOf(path: Path, taken: readonly Message[]): BadCase[] {
    for (const { queue, letters } of byQueue(taken)) {
      path.requireWord(queue, startingWith(this.letterCount(queue), letters));
    }
    const guard = path.guard();
    return guard ? [guard] : [];
  }

  private letterCount(queue: number): number {
    return sizeOf(this.system.channels[queue].message);
  }

  /** One case for each of `count` things, numbered from 0, that the expression may pick. */
  private choices(
    path: Path,
    expr: Expr,
    count: number,
    taken: readonly Message[],
  ): Case<number>[] {
    const { value, fault } = lower(expr, this.bindings);
    const defined = this.avoid(path, fault, taken);
    return defined.flatMap((current) => this.cases.constants(current, value, 0, count - 1));
  }

  /** For each single copy that moves, the slot of the counter that it leaves, or that it joins. */
  private movedSlots(path: Path, end: "from" | "to", taken: readonly Message[]): Case<number[]>[] {
    const ends = this.step.migrations.flatMap(({ crowd, moves }) =>
      moves.map((move) => ({ rank: move[end], crowd: this.system.crowds[crowd] })),
    );
    return across(path, ends, (current, { rank, crowd }) => {
      const ranks = this.choices(current, rank, sizeOf(crowd.localState), taken);
      return ranks.map(([after, local]): Case<number> => [after, crowd.firstSlot + local]);
    });
  }

  /** Takes the single copies out of their crowds, and gives the counters that remain. */
  private depart(path: Path): Case<Writes>[] {
    return this.movedSlots(path, "from", []).flatMap(([current, slots]) => {
      const remaining: Writes = new Map();
      for (const slot of slots) add(remaining, slot, -1);
      const copiesExist = all(...[...remaining.values()].map(nonNegative));
      const paths = this.cases.assume(current, copiesExist);
      return paths.map((after): Case<Writes> => [after, remaining]);
    });
  }

  /** In each case the transfer's message, or none where it does not happen. */
  private transfers(path: Path, transfer: Transfer, taken: readonly Message[]): Case<Message[]>[] {
    if (!transfer.condition) return this.messages(path, transfer, taken);
    const { value, fault } = lower(transfer.condition, this.bindings);
    return this.avoid(path, fault, taken).flatMap((defined) => {
      const settled = simplify(value, defined.box);
      if (settled === 0) return [[defined, []]];
      if (settled === 1) return this.messages(defined, transfer, taken);
      const happening = this.cases.assume(this.cases.fork(defined), value);
      const idle = this.cases.assume(defined, not(value));
      return [
        ...happening.flatMap((current) => this.messages(current, transfer, taken)),
        ...idle.map((current): Case<Message[]> => [current, []]),
      ];
    });
  }

  private messages(path: Path, transfer: Transfer, taken: readonly Message[]): Case<Message[]>[] {
    const { index, options } = transfer.place;
    return this.choices(path, index, options.length, taken).flatMap(([current, option]) => {
      const queue = options[option];
      const letters = this.choices(current, transfer.message, this.letterCount(queue), taken);
      return letters.map(([after, letter]): Case<Message[]> => [after, [{ queue, letter }]]);
    });
  }

  private receive(path: Path): Case<Message[]>[] {
    let cases: Case<Message[]>[] = [[path, []]];
    for (const transfer of this.step.receives) {
      cases = cases.flatMap(([current, taken]) => {
        const received = this.transfers(current, transfer, taken);
        return received.map(([after, more]): Case<Message[]> => [after, [...taken, ...more]]);
      });
    }
    return cases;
  }

  private perform({ path, remaining, taken }: Enabled): void {
    const { step, system } = this;
    const assigned: Writes = new Map();
    const fault = assign(system, step.assignments, this.bindings, 1, assigned);
    const paths = this.avoid(path, fault, taken).flatMap((each) => this.byCounter(each, taken));
    for (const inRange of paths) {
      for (const [moved, slots] of this.movedSlots(inRange, "to", taken)) {
        const writes = new Map([...assigned, ...afterBroadcasts(system, step, remaining)]);
        for (const slot of slots) add(writes, slot, 1);
        this.sendAndWatch(moved, writes, taken);
      }
    }
  }

  /**
   * One case for each counter of an unordered channel that a send may mean. Left to themselves, the
   * counters would each be split on, and every set of them be a case.
   */
  private byCounter(path: Path, taken: readonly Message[]): Path[] {
    const { variables, encoding } = this.system;
    const isCounter = (slot: number): boolean =>
      slot >= (encoding?.declared.variables.length ?? Infinity) &&
      variables[slot].type.kind === "nat";
    const assignments = this.step.assignments.filter(({ place }) => isCounter(place.options[0]));
    const cases = across(path, assignments, (current, assignment) => {
      const { index, options } = assignment.place;
      return this.choices(current, ifItHappens(assignment, index), options.length, taken);
    });
    return cases.map(([current]) => current);
  }

  /** `own` is what the step itself writes, which is all that the monitors see. */
  private sendAndWatch(path: Path, own: Writes, taken: readonly Message[]): void {
    const { step, system, cases } = this;
    const writes = new Map(own);
    const watching: Bindings = { ...this.bindings, after: (slot) => valueAfter(own, slot) };
    const fault = any(...step.monitors.map((lines) => react(system, lines, watching, writes)));

    const sendings = across(path, step.sends, (each, send) => this.transfers(each, send, taken));
    for (const [current, sent] of sendings) {
      for (const complete of this.avoid(current, fault, taken)) {
        for (const effect of effectsOf(system, cases, complete, writes)) {
          this.rules.push({ ...effect, takes: byQueue(taken), appends: byQueue(sent.flat()) });
        }
      }
    }
  }
}

function nonNegative(value: Expression): Expression {
  return operation("atMost", [0, value]);
}

function byQueue(messages: readonly Message[]): Letters[] {
  const queues = [...new Set(messages.map(({ queue }) => queue))].sort((a, b) => a - b);
  return queues.map((queue) => ({
    queue,
    letters: messages.filter((message) => message.queue === queue).map(({ letter }) => letter),
  }));
}
