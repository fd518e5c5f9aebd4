/** A process as it would be drawn: its states, and the moves that its steps name. */
import type { Arrow, Process as Outline } from "../../system.js";
import type { Process } from "../scope.js";
import type { Move, Name, StepDeclaration, WatchDeclaration } from "../syntax.js";
import { steeredMoves } from "./steering.js";

type Line = StepDeclaration | WatchDeclaration;

export function outlineOf(process: Process): Outline {
  const { declaration, states, copies, crowd } = process;
  const lines = declaration.members.filter(
    (member) => member.kind === "step" || member.kind === "watch",
  );
  const stationary = hasOneState(process) ? [] : lines.filter(({ move }) => !move);
  return {
    name: declaration.name.text,
    isMonitor: declaration.kind === "monitor",
    states,
    copies: copies.map(({ name, control }) => ({
      name,
      slot: control?.kind === "variable" ? control.slot : undefined,
    })),
    crowd: crowd?.number,
    arrows: lines.flatMap((line) => [...ownArrows(line, process), ...passiveArrows(line, process)]),
    stationary: [...new Set(stationary.map(nameOf))],
  };
}

function hasOneState({ declaration }: Process): boolean {
  return declaration.states.length <= 1;
}

function nameOf(line: Line): string {
  const owner = line.kind === "watch" ? line.owner : null;
  return owner ? `${owner.name.text}.${line.name.text}` : line.name.text;
}

function ownArrows(line: Line, process: Process): Arrow[] {
  if (line.move) return arrowsOf(nameOf(line), line.move, false, process);
  return hasOneState(process) ? [{ step: nameOf(line), from: 0, to: 0, passive: false }] : [];
}

/** The moves that `one`, `others` and assignments make the process's other copies take. */
function passiveArrows(line: Line, process: Process): Arrow[] {
  if (!process.declaration.copies) return [];
  const named = line.effects.flatMap((effect) => ("move" in effect ? effect.move : []));
  return [...named, ...steeredMoves(line.effects, [line.guard], process.declaration)]
    .flatMap((move) => arrowsOf(nameOf(line), move, true, process))
    .filter(({ from, to }) => from !== to);
}

function arrowsOf(step: string, { from, to }: Move, passive: boolean, process: Process): Arrow[] {
  const number = ({ text }: Name): number => process.states.indexOf(text);
  const sources = from === "*" ? [...process.declaration.states.keys()] : from.map(number);
  return sources.map((source) => ({ step, from: source, to: number(to), passive }));
}
