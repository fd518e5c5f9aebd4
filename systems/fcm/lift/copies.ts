/** The effects `one a -> b` and `others a -> b`. */
import type { Effect, SchemaStep, Term } from "../../schema/schema.js";
import { conditional, not, TRUE } from "../../schema/terms.js";
import type { CopyEffect, Move } from "../syntax.js";
import { anyCopy, type Context, type Copy, type Process } from "./context.js";
import { canMove, controlOf, destinationOf, forEach, moved, stateOf } from "./effects.js";
import { areEqual } from "./values.js";

/** What the effects add to a step. Each `one` has a parameter, which picks the partner. */
interface Moves {
  readonly parameters: SchemaStep["parameters"][number][];
  readonly conditions: Term[];
  readonly effects: Effect[];
}

interface Partner {
  readonly copy: Copy;
  readonly move: Move;
}

export function moveCopies(effects: readonly CopyEffect[], context: Context): Moves {
  const moves: Moves = { parameters: [], conditions: [], effects: [] };
  const ones = effects.filter(({ kind }) => kind === "one");
  for (const process of new Set(effects.map((effect) => processMoved(effect, context)))) {
    const own = effects.filter((effect) => processMoved(effect, context) === process);
    const busy = context.self?.process === process ? [context.self] : [];

    const partners: Partner[] = [];
    for (const effect of own.filter(({ kind }) => kind === "one")) {
      const { move, at } = effect;
      const name = effect === ones[0] ? "one" : `one${ones.indexOf(effect) + 1}`;
      const { copy, binders } = anyCopy(process, context.globals, name);
      const taken = [...busy, ...partners.map((partner) => partner.copy)];
      moves.parameters.push({ name, scalars: binders, implicit: true });
      moves.conditions.push(
        ...taken.map(({ indices }) => not(areEqual(copy.indices, indices, at))),
      );
      moves.conditions.push(canMove(copy, move));
      partners.push({ copy, move });
    }

    if (partners.length === own.length) {
      moves.effects.push(...partners.map(({ copy, move }) => moved(copy, move)));
    } else {
      moves.effects.push(...moveAll(process, own, partners, context));
    }
  }
  return moves;
}

/** A step of a process with copies moves its own kind, and any other the one with the state. */
function processMoved({ move }: CopyEffect, { self, globals }: Context): Process {
  if (self?.process.index) return self.process;
  const processes = [...globals.names.values()]
    .flatMap((entity) => (entity.kind === "process" ? entity.process() : []))
    .filter(({ index }) => index);
  return processes.find(({ states }) => states.includes(move.to.text)) ?? processes[0];
}

/** Assigns the control state of every copy but the mover. */
function moveAll(
  process: Process,
  effects: readonly CopyEffect[],
  partners: readonly Partner[],
  { self, globals }: Context,
): Effect[] {
  const [{ at }] = effects;
  const { copy, binders } = anyCopy(process, globals, "other");
  const is = ({ indices }: Copy): Term => areEqual(copy.indices, indices, at);

  // From the last case to the first, which takes precedence.
  let value = stateOf(copy);
  for (const { move } of effects.filter(({ kind }) => kind === "others").reverse()) {
    value = conditional(canMove(copy, move), destinationOf(copy, move), value);
  }
  for (const partner of partners.toReversed()) {
    value = conditional(is(partner.copy), destinationOf(copy, partner.move), value);
  }
  const isOther = self?.process === process ? not(is(self)) : TRUE;
  return forEach(binders, isOther, [{ kind: "assign", place: controlOf(copy), value, at }], at);
}
