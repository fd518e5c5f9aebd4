/** A `let` is read where it is used, so one that nothing uses needs a check of its own. */
import { constant } from "../../expression.js";
import { numbersAt } from "../../types.js";
import { type Context, contextAt, type Globals } from "../context.js";
import { asMonitor, type Copy, type Process, UnknownName } from "../scope.js";
import type { Declaration, Name, Reference } from "../syntax.js";

/** Notes the errors of every `let`, up to the first parameter of a step that it names. */
export function checkLets(
  declarations: readonly Declaration[],
  processes: readonly Process[],
  globals: Globals,
): void {
  const members = [...declarations, ...processes.flatMap(({ declaration }) => declaration.members)];
  const parameters = members.flatMap((member) => ("parameters" in member ? member.parameters : []));
  const inputs = new Set(parameters.map(({ name }) => name.text));

  for (const self of [undefined, ...processes.map(sampleOf)]) {
    const position = self && asMonitor(self.process) ? "monitor" : "never";
    const context = { ...contextAt(globals, position, self), mayLackInputs: true };
    for (const entity of context.scope.own.values()) {
      if (entity.kind !== "let") continue;
      globals.problems.attempt(entity.name.at, () => checkLet(entity.name, inputs, context));
    }
  }
}

function sampleOf({ crowd, copies }: Process): Copy {
  return crowd ? crowd.copy(numbersAt(crowd.localState, 0).map(constant)) : copies[0];
}

function checkLet(name: Name, inputs: ReadonlySet<string>, context: Context): void {
  const use: Reference = { kind: "reference", at: name.at, owner: null, name, index: null };
  try {
    context.globals.readTerm(use, context);
  } catch (error) {
    if (!(error instanceof UnknownName && inputs.has(error.text))) throw error;
  }
}
