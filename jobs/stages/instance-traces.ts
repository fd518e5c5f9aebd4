/** The derivations that searches find in one instance, as traces of that instance. */
import type { FiniteDerivation } from "../../logic/finite/theory.js";
import type { Derivation } from "../../logic/reachability/theory.js";
import { rerun } from "../../systems/program/rerun.js";
import type { System } from "../../systems/system.js";
import { describeRun, type Run, type Trace } from "../../systems/trace.js";
import { runOfDerivation } from "../../translators/translate.js";
import type { Arena } from "../arena.js";
import { RejectedAnswer } from "./checking.js";

export function traceOfDerivation(
  arena: Arena,
  values: readonly number[],
  derivation: Derivation,
): Trace {
  const translation = arena.flat(values);
  const run = runOfDerivation(translation, derivation);
  const system = arena.instance(values);
  return system.program
    ? traceOn(system, inProgram(system, run))
    : describeRun(translation.system, run);
}

export function traceOfFiniteDerivation(
  arena: Arena,
  values: readonly number[],
  derivation: FiniteDerivation,
): Trace {
  const translation = arena.finite?.(values);
  return traceOn(translation?.system ?? arena.instance(values), translation?.runOf(derivation));
}

/** A program that is written out has other variables, but the same steps. */
function inProgram(system: System, { steps }: Run): Run | undefined {
  const byName = new Map(system.steps.map((step) => [step.name, step]));
  const moves = steps.flatMap(({ step: { name }, inputs }) => {
    const step = byName.get(name);
    return step ? { step, inputs } : [];
  });
  return moves.length === steps.length ? rerun(system, moves) : undefined;
}

function traceOn(system: System, run: Run | undefined): Trace {
  if (!run) throw new RejectedAnswer("the prover's derivation is no run of the system");
  return describeRun(system, run);
}
