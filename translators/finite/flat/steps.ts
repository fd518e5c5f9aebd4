/**
 * A step as a rule. All its effects read the state before it. So where one would see what another
 * has stored, they store to a copy in the frame, which becomes the state at the end.
 */
import {
  type FiniteRule,
  type Instruction,
  operandsOf,
  type Term,
  type Test,
} from "../../../logic/finite/theory.js";
import { constant, type Expr, sum as added, TRUE, within } from "../../../systems/expression.js";
import {
  type Assignment,
  parameterTuple,
  type Reaction,
  type Step,
  type Variable,
} from "../../../systems/system.js";
import { type Interval, scalarsOf } from "../../../systems/types.js";
import { OutOfRoom } from "../../../text/limits.js";
import { binary, isPure, load, register, sum } from "../terms.js";
import type { Expressions } from "./expressions.js";
import { slotsRead } from "./reads.js";
import type { Routines } from "./routines.js";

/** What all the code of one system is written with. */
export interface Workshop {
  readonly variables: readonly Variable[];
  readonly expressions: Expressions;
  readonly routines: Routines;
}

/** Fewer cells are quicker to move one by one. */
const WORTH_A_COPY = 16;

export function rangesOf(step: Pick<Step, "parameters">): Interval[] {
  return scalarsOf(parameterTuple(step)).map(({ low, high }) => ({ low, high }));
}

export function testOf(shop: Workshop, parameters: readonly Interval[], condition: Expr): Test {
  const term = shop.expressions.term(condition);
  const conditions = typeof term !== "number" && term.kind === "and" ? operandsOf(term) : [term];
  return {
    parameters,
    registers: shop.routines.registers,
    frame: 0,
    guard: fewestInputsFirst(shop.routines, conditions).map((each) => {
      return { kind: "require", condition: each };
    }),
    ordered: [],
  };
}

/**
 * A search tests a condition before it chooses the parameters that come later. Only those before
 * the first that may fault can be reordered.
 */
function fewestInputsFirst(routines: Routines, conditions: readonly Term[]): Term[] {
  const firstImpure = conditions.findIndex((condition) => !isPure(condition));
  const free = firstImpure < 0 ? conditions : conditions.slice(0, firstImpure);
  const sorted = free.toSorted((a, b) => routines.countInputs(a) - routines.countInputs(b));
  return [...sorted, ...conditions.slice(free.length)].filter((condition) => condition !== 1);
}

export function ruleOf(shop: Workshop, step: Step): FiniteRule {
  const test = testOf(shop, rangesOf(step), step.guard);
  return { ...test, ...new BodyWriter(shop, step).body() };
}

/** The value, with the fault of one that its place cannot hold. */
export function checkedValue(variables: readonly Variable[], { place, value }: Assignment): Expr {
  const { name, type } = variables[place.options[0]];
  const differs = (slot: number): boolean =>
    variables[slot].type.low !== type.low || variables[slot].type.high !== type.high;
  if (place.options.some(differs)) throw new OutOfRoom("an array has several types");
  return within(value, type, name);
}

/** The slots that more than one of the assignments may pick. */
function contestedSlots(assignments: readonly Assignment[]): Set<number> {
  const picked = new Set<number>();
  const contested = new Set<number>();
  for (const { place } of assignments) {
    for (const slot of place.options) (picked.has(slot) ? contested : picked).add(slot);
  }
  return contested;
}

/** The frame has a cell for each slot's new value, and then one that marks it as assigned. */
class BodyWriter {
  private readonly frame: Term;
  private readonly isStaged: boolean;
  private hasMarks: boolean = false;

  constructor(
    private readonly shop: Workshop,
    private readonly step: Step,
  ) {
    this.frame = register(shop.routines.frameRegister);
    this.isStaged = step.monitors.length > 0 || readsWhatItStores(step.assignments);
  }

  body(): Pick<FiniteRule, "body" | "frame"> {
    const { variables, routines } = this.shop;
    const effects = [
      ...this.assignments(this.step.assignments),
      ...this.step.monitors.flatMap((reactions) => this.monitor(reactions)),
    ];
    const body = routines.block(this.isStaged ? this.staged(effects) : effects);
    if (!this.isStaged && !this.hasMarks) return { frame: 0, body };

    const register = routines.frameRegister;
    const opening: Instruction = { kind: "set", register, value: { kind: "frame" } };
    return { frame: 2 * variables.length, body: [opening, ...body] };
  }

  private staged(effects: readonly Instruction[]): Instruction[] {
    const reactions = this.step.monitors.flat();
    const watching = reactions.flatMap(({ assignments }) => assignments);
    const guards = reactions.map(({ guard }) => guard);
    const watched = slotsRead([...guards, ...watching.flatMap(exprsOf)], "after");
    // The copy serves as the state after the step too, so no monitor may change what one reads.
    if (slotsOf(watching).some((slot) => watched.has(slot))) {
      throw new OutOfRoom("a monitor reads a monitor after the step");
    }

    const written = slotsOf([...this.step.assignments, ...watching]);
    return [
      ...copies([...written, ...watched], 0, this.frame),
      ...effects,
      ...copies(written, this.frame, 0),
    ];
  }

  private monitor(reactions: readonly Reaction[]): readonly Instruction[] {
    const { expressions, routines } = this.shop;
    let otherwise: readonly Instruction[] = [];
    for (const { guard, assignments } of reactions.toReversed()) {
      const yes = routines.block(this.assignments(assignments));
      otherwise = routines.block(branch(expressions.term(guard), yes, otherwise));
    }
    return otherwise;
  }

  private assignments(assignments: readonly Assignment[]): Instruction[] {
    const contested = contestedSlots(assignments);
    const isContested = ({ place }: Assignment): boolean =>
      place.options.some((slot) => contested.has(slot));
    const marked = slotsOf(assignments.filter(isContested));
    this.hasMarks ||= marked.length > 0;

    const unmarking = stretchesOf(marked).map(({ start, length }): Instruction => {
      const to = this.markOf(start);
      return length > 1 ? { kind: "fill", value: 0, to, length } : store(to, 0);
    });
    return [...unmarking, ...assignments.flatMap((each) => this.assign(each, isContested(each)))];
  }

  private assign(assignment: Assignment, isContested: boolean): readonly Instruction[] {
    const { variables, expressions, routines } = this.shop;
    const { place, condition = TRUE } = assignment;
    const { low } = variables[place.options[0]].type;
    const slot = expressions.lookUp(place.options, place.index);
    const value = expressions.term(added([checkedValue(variables, assignment), constant(0 - low)]));

    const mark = this.markOf(slot);
    const marking = [...branch(binary("==", load(mark), 1), [{ kind: "fault" }]), store(mark, 1)];
    const storing = store(this.isStaged ? sum([this.frame, slot]) : slot, value);
    const effect = isContested ? [...marking, storing] : [storing];
    return routines.block(branch(expressions.term(condition), effect));
  }

  private markOf(slot: Term): Term {
    return sum([this.frame, slot, this.shop.variables.length]);
  }
}

function exprsOf({ condition = TRUE, place, value }: Assignment): Expr[] {
  return [condition, place.index, value];
}

function slotsOf(assignments: readonly Assignment[]): number[] {
  return assignments.flatMap(({ place }) => place.options);
}

function readsWhatItStores(assignments: readonly Assignment[]): boolean {
  const stored = new Set<number>();
  return assignments.some((assignment) => {
    const reads = stored.size > 0 ? [...slotsRead(exprsOf(assignment), "variable")] : [];
    if (reads.some((slot) => stored.has(slot))) return true;
    for (const slot of assignment.place.options) stored.add(slot);
    return false;
  });
}

interface Stretch {
  readonly start: number;
  length: number;
}

/** Each slot once, in stretches that are long or of one cell. */
function stretchesOf(slots: readonly number[]): Stretch[] {
  const stretches: Stretch[] = [];
  for (const slot of [...new Set(slots)].sort((a, b) => a - b)) {
    const last = stretches.at(-1);
    if (last && last.start + last.length === slot) last.length++;
    else stretches.push({ start: slot, length: 1 });
  }
  return stretches.flatMap(({ start, length }) =>
    length >= WORTH_A_COPY
      ? { start, length }
      : Array.from({ length }, (_, at) => ({ start: start + at, length: 1 })),
  );
}

function copies(slots: readonly number[], source: Term, target: Term): Instruction[] {
  return stretchesOf(slots).map(({ start, length }) => {
    const [from, to] = [sum([source, start]), sum([target, start])];
    return length > 1 ? { kind: "copy", from, to, length } : store(to, load(from));
  });
}

function store(address: Term, value: Term): Instruction {
  return { kind: "store", address, value };
}

export function branch(
  condition: Term,
  yes: readonly Instruction[],
  no: readonly Instruction[] = [],
): readonly Instruction[] {
  if (typeof condition === "number") return condition ? yes : no;
  return [{ kind: "if", condition, yes, no }];
}
