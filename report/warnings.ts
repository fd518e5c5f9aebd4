/** What a reader of a system's verdicts should be wary of. */
import { IN_RANGE, type System } from "../systems/system.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { grouped, listed, plural } from "../text/words.js";
import type { Question, Survey } from "./outcomes.js";
import type { PropertyResult, Unused } from "./results.js";

/** A warning names this many steps or states, and counts the rest. */
const MOST_NAMED = 20;

function warning(message: string): Diagnostic {
  return { severity: "warning", message };
}

export function warningsOf(
  question: Question,
  properties: readonly PropertyResult[],
  survey?: Survey,
): Diagnostic[] {
  const { system, flat, mayLeaveRange } = question;
  const warnings = [...question.warnings];
  if (system.properties.length === 0) {
    const lack = system.program
      ? `the model has no invariant, so only its errors are looked for, as ${IN_RANGE}`
      : `the system declares no property, so only ${IN_RANGE} is checked`;
    warnings.push(warning(lack));
  }

  const range = properties.find(({ name }) => name === IN_RANGE)?.verdict;
  const hasSafe = properties.some(({ verdict }) => verdict === "safe");
  if (hasSafe && mayLeaveRange && range !== "safe") {
    const state = range === "unsafe" ? "is violated" : "is not established";
    const mishap = system.program ? "an error of the model" : "a value leaves its type";
    const caveat = `"safe" says nothing of what happens after ${mishap}`;
    warnings.push(warning(`${IN_RANGE} ${state}, and ${caveat}`));
  }

  if (flat?.theory.initial.length === 0 || survey?.neverStarts) {
    warnings.push(warning("the system has no initial state, so nothing can go wrong"));
  }
  if (!survey) return warnings;
  return [...warnings, ...unusedWarnings(system, survey.unused, range === "safe")];
}

function unusedWarnings(
  system: System,
  { steps, states }: Unused,
  isInRange: boolean,
): Diagnostic[] {
  const messages: string[] = [];
  if (steps.length > 0 && system.program) {
    // A rule that always has an error is never taken either. Its name may have commas.
    const how = isInRange ? "" : " without an error";
    const names = named(steps.map((name) => `"${name}"`));
    messages.push(`${plural(steps.length, "rule")} can never fire${how}: ${names}`);
  } else if (steps.length > 0) {
    messages.push(`${plural(steps.length, "step")} can never fire: ${named(steps)}`);
  }
  if (states.length > 0) {
    const subject = plural(states.length, "state is", "states are");
    messages.push(`${subject} never entered: ${named(states)}`);
  }
  return messages.map(warning);
}

function named(names: readonly string[]): string {
  if (names.length <= MOST_NAMED) return listed(names);
  return listed([...names.slice(0, MOST_NAMED), `${grouped(names.length - MOST_NAMED)} more`]);
}
