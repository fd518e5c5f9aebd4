/** The accesses of expressions. Each part is taken to be evaluated, whatever the others give. */
import type {
  Alias,
  Call,
  Designator,
  Expression,
  Routine,
  Selection,
  Statement,
  Variable,
} from "../../../../systems/program/program.js";
import { countOf, isCompound } from "../../../../systems/program/types.js";
import { hasEffects } from "../effects.js";
import {
  asKind,
  constantOf,
  dataType,
  limitsOf,
  membersOf,
  type Node,
  type Of,
  sharedArgument,
  simpleType,
  takenArm,
} from "../syntax.js";
import {
  type Fact,
  isSamePath,
  type Name,
  type Path,
  pathThrough,
  type PlaceOf,
} from "./accesses.js";
import { Recorder } from "./recorder.js";

/** Calls that call others can multiply, so no more than this many are followed in one rule. */
const MOST_CALLS = 2000;

export abstract class ValueWalk extends Recorder {
  protected readonly bindings: Map<Variable, Name | Path> = new Map();
  /** What the variables for places are bound to. */
  protected readonly places: Map<Variable, PlaceOf> = new Map();
  /** How many assumptions and calls that were not followed have been met. */
  protected opaque: number = 0;
  private readonly running: Set<Routine> = new Set();
  private calls: number = 0;
  /** How many `for`s it is in. */
  protected depth: number = 0;

  /** Outside loops, a call that is not `ofInterest` only reads its arguments. */
  constructor(private readonly ofInterest: (routine: Routine) => boolean) {
    super();
  }

  protected abstract block(body: readonly Statement[]): void;

  protected value(expression: Expression): Name {
    const known = constantOf(expression);
    if (known !== undefined) return this.constant(known);
    const arm = takenArm(expression);
    if (arm) return this.value(arm);
    switch (expression.kind) {
      case "designator": {
        const bound = this.bindings.get(expression.variable);
        return bound && "id" in bound ? bound : this.read(this.path(expression));
      }
      case "value": {
        const name = this.nameOf(expression.variable);
        this.accesses.values.add(name);
        return name;
      }
      case "undefined":
        return this.derived("undefine", []);
      case "convert":
        return this.converted(expression);
      case "binary":
        return this.derived(expression.operator, this.sides(expression));
      case "conditional":
        return this.derived(
          "?",
          this.values([expression.condition, expression.yes, expression.no]),
        );
      case "not":
      case "is undefined":
        return this.derived(expression.kind, [this.value(expression.operand)]);
      case "member":
        this.value(expression.operand);
        break;
      case "forall":
      case "exists":
        this.values(limitsOf(expression.quantifier));
        this.bindings.set(expression.quantifier.variable, this.freshName());
        this.repeated([expression.body], () => this.value(expression.body));
        break;
      case "count":
        this.selection(expression);
        break;
      case "call":
        this.call(expression);
        break;
      default:
    }
    return this.freshName();
  }

  protected values(expressions: readonly Expression[]): Name[] {
    return expressions.map((expression) => this.value(expression));
  }

  /** Two places of one multiset are equal if they have the same element, so both are read. */
  private sides({ operator, left, right }: Of<"binary">): readonly [Name, Name] {
    const [first, second] = [left, right].map((side) =>
      side.kind === "value" ? this.places.get(side.variable) : undefined,
    );
    if (operator !== "=" || !first || !second || !isSamePath(first.path, second.path)) {
      return [this.value(left), this.value(right)];
    }
    for (const bound of [first, second]) this.read(pathThrough(bound));
    return [first.place, second.place];
  }

  /** What is known if the condition is true, and what if it is false. */
  protected condition(expression: Expression): readonly [readonly Fact[], readonly Fact[]] {
    if (expression.kind === "not") {
      const [ifTrue, ifFalse] = this.condition(expression.operand);
      return [ifFalse, ifTrue];
    }
    if (expression.kind === "binary" && expression.operator === "=") {
      const sides = this.sides(expression);
      return [[{ sides, areEqual: true }], [{ sides, areEqual: false }]];
    }
    if (expression.kind === "binary" && ["&", "|"].includes(expression.operator)) {
      const isAnd = expression.operator === "&";
      const known = this.condition(expression.left)[isAnd ? 0 : 1];
      const facts = [...known];
      this.within({ choice: {}, facts: known }, () => {
        facts.push(...this.condition(expression.right)[isAnd ? 0 : 1]);
      });
      return isAnd ? [facts, []] : [[], facts];
    }
    this.value(expression);
    return [[], []];
  }

  /** A value keeps its name in another type, but a constant has another number there. */
  private converted({ operand, type }: Of<"convert">): Name {
    const name = this.value(operand);
    const { constant } = name;
    if (constant === undefined) return name;
    const from = membersOf(simpleType(operand.type)).find(
      ({ member, first }) => constant < first + countOf(member),
    );
    const to = membersOf(simpleType(type)).find(({ member }) => member === from?.member);
    return from && to ? this.constant(constant - from.first + to.first) : this.freshName();
  }

  protected path({ variable, selectors, at }: Designator): Path {
    const bound = this.bindings.get(variable) ?? this.global(variable);
    if ("id" in bound) throw new Error(`'${variable.name}' has no cells`);
    const { root } = bound;
    const steps = [...bound.steps];
    let type = dataType(variable.type);
    for (const selector of selectors) {
      if (selector.kind === "field") {
        steps.push(selector.field);
        type = asKind(type, "record").fields[selector.field].type;
      } else if (selector.kind === "index") {
        steps.push(this.value(selector.index));
        type = asKind(type, "array").element;
      } else {
        const multiset = asKind(type, "multiset");
        const place = this.nameOf(selector.place);
        const path = { root, steps: [...steps] };
        this.accesses.placeUses.push({ place, path, type: multiset, at });
        steps.push(place);
        type = multiset.element;
      }
    }
    return { root, steps };
  }

  protected nameOf(variable: Variable): Name {
    const bound = this.bindings.get(variable);
    if (!bound || !("id" in bound)) throw new Error(`'${variable.name}' is not a value`);
    return bound;
  }

  protected placeOf(multiset: Designator, place: Variable): PlaceOf {
    const type = asKind(multiset.type, "multiset");
    return { path: this.path(multiset), place: this.nameOf(place), type, at: multiset.at };
  }

  /** Gives the path of the place that is tested. */
  protected selection(node: Selection & Node): Path {
    this.bindings.set(node.place, this.freshName());
    const bound = this.placeOf(node.multiset, node.place);
    this.places.set(node.place, bound);
    const tested = pathThrough(bound);
    const { list, selections } = this.accesses;
    const start = list.length;
    this.repeated([node], () => {
      this.read(tested);
      this.value(node.condition);
    });
    selections.push({ ...bound, node, start, end: list.length });
    return tested;
  }

  /** In a later round, a cell may hold what is written further down. */
  protected repeated(body: readonly Node[], visit: () => void): void {
    if (hasEffects(body)) this.forget();
    this.within({ facts: [] }, visit);
  }

  protected alias({ variable, value }: Alias): void {
    if (variable.storage === "value") this.bindings.set(variable, this.value(value));
    else if (value.kind === "designator") this.bindings.set(variable, this.reference(value));
    else {
      this.value(value);
      this.bindings.set(variable, this.freshCells());
    }
  }

  private reference(designator: Designator): Name | Path {
    const bound = this.bindings.get(designator.variable);
    return bound && "id" in bound ? bound : this.path(designator);
  }

  protected call(call: Call): void {
    const { routine } = call;
    const given = routine.parameters.map(({ type }, index) => {
      const shared = sharedArgument(call, index);
      if (shared) return this.reference(shared);
      const name = this.value(call.arguments[index]);
      return isCompound(type) ? this.freshCells() : name;
    });
    const isNeeded = this.depth > 0 || this.ofInterest(routine);
    if (!isNeeded || this.running.has(routine) || ++this.calls > MOST_CALLS) {
      for (const bound of given) if ("root" in bound) this.read(bound);
      if (isNeeded) this.accesses.skipped.add(routine);
      this.opaque++;
      return this.forget();
    }

    routine.parameters.forEach((parameter, index) => this.bindings.set(parameter, given[index]));
    for (const local of routine.locals) this.bindings.set(local, this.freshCells());
    this.running.add(routine);
    this.block(routine.body);
    this.running.delete(routine);
  }
}
