/** The moves that a step's `P[j].state' = name` stand for, as far as its text shows them. */
import type { Effect, Indexed, Move, Name, ProcessDeclaration, Term } from "../syntax.js";

/** `known` are the conditions on the way to the effects. They may say which state a copy leaves. */
export function steeredMoves(
  effects: readonly Effect[],
  known: readonly (Term | null)[],
  process: ProcessDeclaration,
): Move[] {
  return effects.flatMap((effect) => {
    if (effect.kind === "forall") {
      return steeredMoves(effect.effects, [...known, effect.condition], process);
    }
    if (effect.kind !== "assign" || effect.value.kind !== "reference") return [];
    const { owner, name } = effect.place;
    const to = effect.value.name;
    if (owner?.name.text !== process.name.text || name.text !== "state") return [];
    if (effect.place.fields || effect.value.owner || !isState(to, process)) return [];

    const tests = known.flatMap((term) => (term?.kind === "and" ? term.operands : (term ?? [])));
    const from = tests.map((test) => statesTested(test, owner, process)).find(Boolean);
    return { at: effect.at, from: from ?? "*", to };
  });
}

/** The states of a test such as `P[j].a or P[j].b`. Undefined for any other test. */
function statesTested(test: Term, copy: Indexed, process: ProcessDeclaration): Name[] | undefined {
  const alternatives = test.kind === "or" ? test.operands : [test];
  const states = alternatives.flatMap((term) => {
    const isOfCopy = term.kind === "reference" && term.owner && isSameCopy(term.owner, copy);
    return isOfCopy && isState(term.name, process) ? term.name : [];
  });
  return states.length === alternatives.length ? states : undefined;
}

function isSameCopy(a: Indexed, b: Indexed): boolean {
  const withoutOffsets = (key: string, value: unknown): unknown =>
    key === "at" || key === "operatorAt" ? undefined : value;
  return JSON.stringify(a, withoutOffsets) === JSON.stringify(b, withoutOffsets);
}

function isState({ text }: Name, { states }: ProcessDeclaration): boolean {
  return states.some((state) => state.text === text);
}
