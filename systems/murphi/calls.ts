/** Reads a call of a procedure or a function. */
import { Problem } from "../../text/problems.js";
import { plural } from "../../text/words.js";
import type { Call, Expression, Variable } from "../program/program.js";
import { isSameType } from "./compatibility.js";
import { readCopied } from "./operands.js";
import { accessTo, readWritable } from "./paths.js";
import { NO_REALS } from "./refusals.js";
import type { Scope } from "./scope.js";
import type { CallTerm, Term } from "./syntax/tree.js";
import { asArgument } from "./undefined.js";

const ON_REALS = /^(log|log10|exp|a?(sin|cos|tan)h?|fabs|floor|ceil|sqrt|fmod|pow)$/i;

export function readCall({ name, arguments: terms, at }: CallTerm, scope: Scope): Call {
  const { text } = name;
  if (!scope.find(text) && ON_REALS.test(text)) throw new Problem(at, NO_REALS);
  const meaning = scope.lookUp(name, "procedure or function");
  if (meaning.kind !== "routine") throw new Problem(at, `'${text}' is no procedure or function`);

  const { routine, byReference, effects } = meaning;
  const { parameters } = routine;
  if (terms.length !== parameters.length) {
    const expected = plural(parameters.length, "argument");
    throw new Problem(at, `'${text}' takes ${expected}, and is given ${terms.length}`);
  }
  const values = terms.map((term, index) =>
    byReference[index]
      ? readReference(term, parameters[index], scope)
      : readCopied(term, parameters[index].type, scope, asArgument),
  );

  const owners = terms.map((term) => accessTo(term, scope).owner);
  scope.frame.effects.calls.push({ name: text, callee: effects, owners, at });
  return { routine, arguments: values };
}

function readReference(term: Term, { name, type }: Variable, scope: Scope): Expression {
  const what = `the var parameter '${name}'`;
  if (term.kind !== "path") throw new Problem(term.at, `${what} needs a variable`);
  const cells = readWritable(term, scope);
  if (type.kind !== "integer" && isSameType(cells.type, type, scope.context, term.at)) {
    return { ...cells, type };
  }
  throw new Problem(term.at, `${what} needs a variable of its very type`);
}
