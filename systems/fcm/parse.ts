import { type Diagnostic, diagnosticAt, InputError } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { asciiAdvice } from "../../text/pasted.js";
import type { Source } from "../../text/source.js";
import {
  keywordAdvice,
  requireFew,
  requireModest,
  syntaxDiagnostic,
  type SyntaxProblem,
  syntaxProblem,
} from "../../text/syntax-error.js";
import { suggestion } from "../../text/words.js";
import { parse } from "./grammar.peggy";
import type { File } from "./syntax.js";

/** The words that begin a declaration. */
const OPENINGS = [
  "const",
  "type",
  "let",
  "var",
  "channel",
  "process",
  "monitor",
  "never",
  "hint",
  "initially",
];
const KEYWORDS = [...OPENINGS, "states", "when", "others", "capacity"];
const MOST_ERRORS = 20;

/** What people bring from other languages, and what to write here. */
const HABITS = new Map([
  ["&&", "write 'and'"],
  ["&", "write 'and'"],
  ["||", "write 'or'"],
  ["!", "write 'not'"],
  ["<>", "write '!='"],
  [";", "nothing ends a declaration, and commas separate effects"],
  ["#", "a comment starts with '//'"],
  [":=", "an assignment is written x' = value"],
  ["=>", "a move is written a -> b, and 'a implies b' is 'not a or b'"],
]);

export function parseFcm(source: Source): File {
  if (source.text.trim() === "") {
    const cause = "the file is empty; a system starts with 'system NAME'";
    throw new InputError([diagnosticAt(source, 0, cause)]);
  }
  requireFew(source, /^[ \t]*var\s/, LIMITS.variables);
  requireFew(source, /^[ \t]*\w+:/, LIMITS.groundSteps);
  requireModest(source, /\/\/.*/);
  try {
    return parse(source.text) as File;
  } catch (error) {
    throw new InputError(syntaxErrors(error, source));
  }
}

/**
 * After an error, reading starts again at the next declaration that begins a line, so that one
 * error causes no others.
 */
function syntaxErrors(first: unknown, source: Source): Diagnostic[] {
  const nextDeclaration = new RegExp(`^(?:${OPENINGS.join("|")})\\s`, "gm");
  const diagnostics: Diagnostic[] = [];
  let start = 0;
  let error = first;
  while (error && diagnostics.length < MOST_ERRORS) {
    const problem = syntaxProblem(error, source, start);
    const summary = { ...problem, expected: summarise(problem.expected) };
    diagnostics.push(syntaxDiagnostic(source, summary, hint(source, problem)));

    nextDeclaration.lastIndex = problem.offset + 1;
    const next = nextDeclaration.exec(source.text);
    if (!next || error instanceof RangeError) break;
    start = next.index;
    error = errorInRest(source.text.slice(start));
  }
  return diagnostics;
}

function errorInRest(text: string): unknown {
  try {
    parse(text, { startRule: "Rest" });
    return undefined;
  } catch (error) {
    return error;
  }
}

/** Replaces the many ways to begin an expression, a type or a declaration by that one word. */
function summarise(expected: readonly string[]): string[] {
  const without = (...names: string[]): string[] =>
    expected.filter((name) => name !== "an operator" && !names.includes(name));
  if (expected.includes("an expression")) {
    return expected.includes("'{'") ? ["a type"] : without("a number", "a name", "'('", "'-'");
  }
  return expected.includes("a declaration") ? [...without("a name"), "a step"] : without();
}

function hint({ text }: Source, problem: SyntaxProblem): string {
  const { offset, found, expected } = problem;
  if (found === "=") {
    if (expected.includes("a prime (')")) return "; an assignment is written x' = value";
    if (expected.includes("an operator")) return "; to compare, write '=='";
  }
  if (found === "ordered" && expected.includes("'perfect'")) {
    return "; a channel that keeps order is 'perfect' or 'lossy'";
  }
  const habit = HABITS.get(found);
  if (habit) return `; ${habit}`;
  const ascii = asciiAdvice(found, "fcm");
  if (ascii) return ascii;

  // A misspelt keyword reads as the name of a step, so the error falls on the word after it.
  const previous = /(\p{L}+)\s+$/u.exec(text.slice(Math.max(0, offset - 40), offset))?.[1];
  if (previous && expected.includes("':'")) {
    return suggestion(previous, KEYWORDS).replace("?", ` for '${previous}'?`);
  }
  return keywordAdvice(problem);
}
