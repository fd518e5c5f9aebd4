/** The code of one rule, test or routine while it is being written. */
import {
  type Instruction,
  operandsOf,
  type Routine as Code,
  STACK_CELLS,
  type Term,
} from "../../../../logic/finite/theory.js";
import type {
  DataType,
  Expression,
  Routine,
  Statement,
  Variable,
} from "../../../../systems/program/program.js";
import { widthOf } from "../../../../systems/program/types.js";
import type { Interval } from "../../../../systems/types.js";
import { diagnosticAt, InputError } from "../../../../text/diagnostic.js";
import { type Limit, pastLimit } from "../../../../text/limits.js";
import type { Source } from "../../../../text/source.js";
import { isPure, register, split, sum } from "../../terms.js";
import { largestIn } from "../cells.js";
import type { Gathering } from "../gathering.js";
import type { Sorts } from "../symmetry/sorts.js";

/** A simple value as the program has it, and bounds on it where it is defined. */
export interface Value extends Interval {
  readonly term: Term;
  /** If so, `low` is that of its type, and one less stands for undefined. */
  readonly mayBeUndefined?: boolean;
}

export type Place =
  | { readonly kind: "memory"; readonly address: Term }
  /** It holds what a cell would. */
  | { readonly kind: "register"; readonly register: number }
  /** It is never assigned. */
  | { readonly kind: "fixed"; readonly value: Value };

/** A `return` sets the flag, and what follows it is run only where that is 0. */
export interface Exit {
  readonly flag: number;
  readonly result?: { readonly place: Place; readonly type: DataType };
}

/** What all the units of a theory share. */
export interface Workshop {
  readonly source: Source;
  readonly globals: ReadonlyMap<Variable, Place>;
  readonly sorts: Sorts;
  readonly routines: Code[];
  /** Each one's number, and the cells of its frame and of all below it, but for recursion. */
  readonly written: Map<Routine, { readonly routine: number; stack: number }>;
  largest: number;
  /** Expressions, calls and statements lie in each other, so they meet here. */
  readonly valueOf: (unit: Unit, expression: Expression) => Value;
  readonly run: (unit: Unit, body: readonly Statement[]) => void;
}

const STACK: Limit = { most: STACK_CELLS, of: "cells in the local variables of a step" };

export class Unit {
  readonly bindings: Map<Variable, Place> = new Map();
  /** The variables that have been looked up. */
  readonly used: Set<Variable> = new Set();
  /** Those of the loops that it is in, each with when a sort of such a loop is renamed. */
  gatherings: readonly (Gathering & { readonly isRenamed: Term })[] = [];
  code: Instruction[] = [];
  exit?: Exit;
  frame: number = 0;
  /** The cells that the routines it calls need. */
  below: number = 0;
  /** How many expressions and statements have been written. */
  spent: number = 0;
  private nextCell: number = 0;
  /** The registers of local variables. Any other keeps its value for as long as it is needed. */
  private readonly assignable: Set<number> = new Set();

  constructor(
    readonly workshop: Workshop,
    public registers: number,
  ) {}

  placeOf(variable: Variable): Place {
    this.used.add(variable);
    const place = this.bindings.get(variable) ?? this.workshop.globals.get(variable);
    if (!place) throw new Error(`'${variable.name}' is not bound`);
    return place;
  }

  emit(instruction: Instruction): void {
    this.code.push(instruction);
  }

  set(register: number, value: Term): void {
    this.emit({ kind: "set", register, value });
  }

  /** A new register. None is used twice. */
  holding(value: Term): number {
    this.set(this.registers, value);
    return this.registers++;
  }

  newVariable(value: Term): Place {
    this.assignable.add(this.registers);
    return { kind: "register", register: this.holding(value) };
  }

  /** The address of cells in the frame, which last until the end of the statement. */
  newCells(type: DataType, at: number): Term {
    const address = sum([{ kind: "frame" }, this.nextCell]);
    this.nextCell += widthOf(type);
    this.frame = Math.max(this.frame, this.nextCell);
    this.checkStack(at);
    this.admit(type, at);
    return address;
  }

  /** Says that values of this type are kept as cells. */
  admit(type: DataType, at: number): void {
    const { workshop } = this;
    workshop.largest = Math.max(workshop.largest, largestIn(type, workshop.source, at));
  }

  checkStack(at: number): void {
    if (this.frame + this.below > STACK.most) this.refuse(at, `this is ${pastLimit(STACK)}`);
  }

  statement(write: () => void): void {
    const { nextCell } = this;
    this.spent++;
    write();
    this.nextCell = nextCell;
  }

  /** Gives the instructions to the caller, in place of emitting them. */
  aside<Result>(write: () => Result): readonly [Instruction[], Result] {
    const outer = this.code;
    const inner: Instruction[] = [];
    this.code = inner;
    const result = write();
    this.code = outer;
    return [inner, result];
  }

  branch(condition: Term, writeYes: () => void, writeNo?: () => void): void {
    if (typeof condition === "number") return condition ? writeYes() : writeNo?.();
    const [yes] = this.aside(writeYes);
    const [no] = this.aside(() => writeNo?.());
    this.emit({ kind: "if", condition, yes, no });
  }

  /** Evaluates a term now. What it gives can be used later, any number of times or not at all. */
  pinned(term: Term): Term {
    if (this.isSteady(term)) return term;
    const [rest, constant] = split(term);
    return sum([register(this.holding(rest)), constant]);
  }

  /** A term that can be evaluated again, if nothing is changed in between. */
  repeatable(term: Term): Term {
    return isPure(term) && depthOf(term) <= 4 ? term : this.pinned(term);
  }

  /**
   * A term is evaluated only where it is put into an instruction. So if what comes `next` emits
   * any, the earlier term is evaluated before them.
   */
  before<Result>(term: Term, next: () => Result): readonly [Term, Result] {
    const [code, result] = this.aside(next);
    const earlier = code.length > 0 ? this.pinned(term) : term;
    for (const instruction of code) this.emit(instruction);
    return [earlier, result];
  }

  refuse(at: number, message: string): never {
    throw new InputError([diagnosticAt(this.workshop.source, at, message)]);
  }

  /** Whether it is cheap, and nothing can change it. */
  private isSteady(term: Term): boolean {
    if (typeof term === "number" || term.kind === "frame") return true;
    if (term.kind === "register") return !this.assignable.has(term.register);
    if (term.kind !== "sum" && term.kind !== "*") return false;
    return depthOf(term) <= 2 && operandsOf(term).every((operand) => this.isSteady(operand));
  }
}

function depthOf(term: Term): number {
  return operandsOf(term).reduce<number>((depth, part) => Math.max(depth, depthOf(part) + 1), 0);
}
