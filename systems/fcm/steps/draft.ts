import { distinctNames } from "../../choices.js";
import type { Expr } from "../../expression.js";
import type { Assignment, Parameter, Step, Transfer } from "../../system.js";
import { scalarsOf, type Type } from "../../types.js";
import type { Process } from "../scope.js";

/** A step as it is declared, before any monitor is attached to it. */
export type UnwatchedStep = Omit<Step, "monitors">;

interface ParameterList {
  readonly parameters: Parameter[];
  /** The index of the next scalar. */
  next: number;
}

/** A step, or a line of a monitor, under construction. */
export class Draft {
  /** The guard is all of these, evaluated in order. */
  readonly conditions: Expr[] = [];
  readonly assignments: Assignment[] = [];
  /** Those to the variables of the crowd's copy that moves. Their "slots" index its local state. */
  readonly localAssignments: Assignment[] = [];
  /** The assignments of a `forall`. Whether one of them repeats another is left to `in_range`. */
  readonly fromForall: Set<Assignment> = new Set();
  /** The processes whose `state` is assigned. */
  readonly steered: Set<Process> = new Set();
  readonly receives: Transfer[] = [];
  readonly sends: Transfer[] = [];
  private readonly declared: ParameterList = { parameters: [], next: 0 };
  private readonly implicit: ParameterList;
  private readonly distinct: (name: string) => string = distinctNames();

  /** The declared parameters come first, but their ranges may read an implicit one. */
  constructor(declaredScalars: number = 0) {
    this.implicit = { parameters: [], next: declaredScalars };
  }

  get parameters(): Parameter[] {
    return [...this.declared.parameters, ...this.implicit.parameters];
  }

  /** Gives the parameter's scalars. */
  addParameter(parameter: Parameter): Expr[] {
    const list = parameter.implicit ? this.implicit : this.declared;
    const first = list.next;
    const scalars = scalarsOf(parameter.type);
    const name = parameter.implicit ? this.distinct(parameter.name) : parameter.name;
    list.parameters.push({ ...parameter, name });
    list.next += scalars.length;
    return scalars.map((range, offset) => ({ kind: "parameter", index: first + offset, range }));
  }

  /** Gives a declared parameter another type, with as many scalars. */
  retype(position: number, type: Type): void {
    const { parameters } = this.declared;
    parameters[position] = { ...parameters[position], type };
  }
}
