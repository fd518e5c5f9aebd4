/** Writes a step of a schema out, once for each copy that takes it. */
import { enforce, LIMITS } from "../../../text/limits.js";
import { distinctNames, placeName } from "../../choices.js";
import { allOf, binary, conditional, constant, type Expr, TRUE, within } from "../../expression.js";
import type { Assignment, Parameter, Place, Reaction, Step, Transfer } from "../../system.js";
import { allNumbers, isEmpty, type Scalar, scalarsOf, sizeOf, type Type } from "../../types.js";
import type { Effect, SchemaReaction, SchemaStep } from "../schema.js";
import { nameAt, typeOf } from "./layout.js";
import { is, rankAmong, type Writer } from "./writer.js";

interface Effects {
  readonly receives: Transfer[];
  readonly assignments: Assignment[];
  readonly sends: Transfer[];
}

export function stepsOf(step: SchemaStep, writer: Writer): Step[] {
  const indices = step.copy.map(({ domain }) => writer.scalarOf(domain));
  if (indices.some(isEmpty)) return [];
  const copies: Type = { kind: "tuple", items: indices };
  enforce(LIMITS.variables, sizeOf(copies));
  return allNumbers(copies).map((values) => {
    step.copy.forEach((binder, at) => writer.bind(binder, constant(values[at])));
    return new StepWriter(writer).step(step, nameAt(step.name, indices, values));
  });
}

class StepWriter {
  private readonly parameters: Parameter[] = [];
  private readonly distinct: (name: string) => string = distinctNames();
  private scalarCount: number = 0;

  constructor(private readonly writer: Writer) {}

  step({ parameters, guard, effects, monitors }: SchemaStep, name: string): Step {
    const { writer } = this;
    const inRanges: Expr[] = [];
    for (const parameter of parameters) {
      const hulls = parameter.scalars.map((binder) => {
        const { hull, has } = writer.rangeOf(binder.domain);
        const value = this.input(hull);
        writer.bind(binder, value);
        inRanges.push(has(value));
        return hull;
      });
      const { implicit = false } = parameter;
      this.parameters.push({ name: parameter.name, type: typeOf(hulls), implicit });
    }
    return {
      name,
      parameters: this.parameters,
      guard: allOf([...inRanges, writer.expr(guard)]),
      migrations: [],
      ...this.effects(effects),
      monitors: monitors.map((lines) => this.reactions(lines)).filter(({ length }) => length > 0),
    };
  }

  private input(range: Scalar): Expr {
    return { kind: "parameter", index: this.scalarCount++, range };
  }

  /** In a `System` the last line always fits. */
  private reactions(lines: readonly SchemaReaction[]): Reaction[] {
    const reactions = lines.flatMap((line) => {
      const guard = this.writer.expr(line.guard);
      return is(guard, false) ? [] : { guard, assignments: this.effects(line.effects).assignments };
    });
    const last = reactions.at(-1);
    if (last && !is(last.guard, true)) reactions.push({ guard: TRUE, assignments: [] });
    return reactions;
  }

  private effects(effects: readonly Effect[]): Effects {
    const into: Effects = { receives: [], assignments: [], sends: [] };
    for (const effect of effects) this.add(effect, TRUE, into);
    return into;
  }

  private add(effect: Effect, condition: Expr, into: Effects): void {
    const { writer } = this;
    const when = is(condition, true) ? {} : { condition };
    if (effect.kind === "forall") {
      writer.forEach(effect.binder, (inRange) => {
        const holds = allOf([condition, inRange, writer.expr(effect.condition)]);
        if (!is(holds, false)) for (const inner of effect.effects) this.add(inner, holds, into);
      });
    } else if (effect.kind === "assign") {
      const block = writer.layout.arrayBlocks[effect.place.of];
      const place = writer.placeIn(block, effect.place.indices);
      const value = effect.value === "any" ? this.choice(place) : writer.expr(effect.value);
      into.assignments.push({ place, value, ...when });
    } else {
      const list = effect.kind === "send" ? into.sends : into.receives;
      list.push({ ...this.transfer(effect), ...when });
    }
  }

  /** The value of an `x' = any`. */
  private choice(place: Place): Expr {
    const { name: first, type } = this.writer.layout.variables[place.options[0]];
    this.parameters.push({ name: this.distinct(placeName(first, place)), type, implicit: true });
    return this.input(type);
  }

  private transfer(effect: Effect & { kind: "send" | "receive" }): Transfer {
    const { writer } = this;
    const block = writer.layout.channelBlocks[effect.place.of];
    const place = writer.placeIn(block, effect.place.indices);
    const types = scalarsOf(writer.layout.channels[block.members[0]].message);
    const scalars = effect.message.map((term) => writer.expr(term));

    if (effect.kind === "send") {
      const subject = `the message on ${block.name[0].replace(/\[$/, "")}`;
      const checked = scalars.map((scalar, at) => within(scalar, types[at], subject));
      return { place, message: rankAmong(types, checked) };
    }
    const inside = types.flatMap(({ low, high }, at) => [
      binary("<=", constant(low), scalars[at]),
      binary("<=", scalars[at], constant(high)),
    ]);
    return { place, message: conditional(allOf(inside), rankAmong(types, scalars), constant(-1)) };
  }
}
