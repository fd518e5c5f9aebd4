/** `export` for Prover9 and TPTP, where the system has several sizes. */
import { isNever } from "../logic/indexed/build.js";
import { indexedTheoryText } from "../report/indexed-theory-text.js";
import type { Syntax } from "../report/theory-text.js";
import type { Reading } from "../systems/system.js";
import { type Diagnostic, InputError } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import type { ReadOptions } from "./options.js";
import { goalsAsked, systemAsked } from "./subject.js";
import { Theories } from "./theories.js";

export function familyText(
  source: Source,
  reading: Reading,
  options: ReadOptions,
  syntax: Syntax,
): string {
  const system = systemAsked(source, reading, options);
  const theories = new Theories(source, { ...reading, system }, "properties");
  const theory = theories.indexed()?.theory;
  if (!theory) throw new InputError(theories.obstaclesTo([]).map(asRefusal));

  const inRange = theory.goals[theory.goals.length - 1];
  const goals = goalsAsked(system, !isNever(inRange.bad), options);
  const omissions = theories.omissionsOf(goals);
  if (omissions.length > 0) throw new InputError(omissions.map(asRefusal));

  const isExact = theories.obstaclesTo(goals).length === 0;
  return indexedTheoryText({ theory, goals, constants: theories.constants, isExact }, syntax);
}

function asRefusal(obstacle: Diagnostic): Diagnostic {
  const message = `no theory covers every size, since ${obstacle.message}`;
  return { ...obstacle, severity: "error", message };
}
