/** `a | b -> c`: a move between the states of a process. */
import { Problem } from "../../../text/problems.js";
import { suggestion } from "../../../text/words.js";
import { constant, type Expr, isOneOf } from "../../expression.js";
import { fixedPlace } from "../../system.js";
import type { Copy, Process } from "../scope.js";
import type { Move, Name } from "../syntax.js";
import type { Draft } from "./draft.js";

type States = Pick<Process, "declaration" | "states">;

export function readMove({ from, to }: Move, process: States): { from: number[]; to: number } {
  const sources =
    from === "*"
      ? [...process.declaration.states.keys()]
      : from.map((name) => stateNamed(name, process));
  return { from: sources, to: stateNamed(to, process) };
}

function stateNamed({ text, at }: Name, { declaration, states }: States): number {
  const state = declaration.states.findIndex((name) => name.text === text);
  if (state >= 0) return state;
  const owner = declaration.name.text;
  throw new Problem(at, `'${owner}' has no state '${text}'${suggestion(text, states)}`);
}

/** Adds the move of `self` to the draft, and gives the state that it leads to. */
export function readOwnMove(move: Move, self: Copy | undefined, draft: Draft): Expr {
  if (!self) throw new Problem(move.at, "only a step inside a process can move between states");
  const { control, process } = self;
  if (!control || process.declaration.states.length === 0) {
    throw new Problem(move.at, `'${self.name}' declares no states to move between`);
  }

  const { from, to } = readMove(move, process);
  if (move.from !== "*") draft.conditions.push(isOneOf(control, from));
  if (control.kind === "variable") {
    draft.assignments.push({ place: fixedPlace(control.slot), value: constant(to) });
  }
  return constant(to);
}
