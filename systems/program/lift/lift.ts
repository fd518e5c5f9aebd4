/**
 * A program as a schema, for all the values of some constants at once. Each start and rule is run
 * on symbols, and becomes a step of the same name with the same parameters.
 *
 * At every size the schema has each run of the program, and each of its faults. A "safe" rests on
 * that. It has more only where the order of a loop or a quantifier of open size would matter. Its
 * states are its own, so a run comes back by its steps and inputs.
 */
import { InputError } from "../../../text/diagnostic.js";
import { isStackOverflow } from "../../../text/limits.js";
import { Obstacle, type Schema, type SizeConstant } from "../../schema/schema.js";
import type { Constant, Program } from "../program.js";
import { Assembly, type Runs } from "./assembly.js";
import { Runner } from "./runs.js";
import { leavesThatMatter } from "./slice.js";

/** A constant of one value up to this is taken at that value, if another gives a greater size. */
const MOST_MINOR = 8;

/** `program` is that of any one instance. Throws an `Obstacle` at what cannot be said so. */
export function schemaOf(
  name: string,
  program: Program,
  constants: readonly SizeConstant[],
): Schema {
  const named = constants.map((constant, at) => {
    const own = program.constants.find((each) => each.name === constant.name);
    if (!own) throw new Error(`the program has no constant '${constant.name}'`);
    return { ...constant, own, at };
  });
  const open = named.filter(({ least, most, own }) => least < most || least !== own.value);
  const largest = Math.max(...constants.map(({ most }) => most));
  const wanted = named.filter(
    (each) => open.includes(each) || each.most === largest || each.most > MOST_MINOR,
  );

  const keeping = (kept: typeof named): Schema => {
    const runs = runsOf(program, constants, new Map(kept.map(({ own, at }) => [own, at])));
    return withinLimits(runs, () => {
      const leaves = leavesThatMatter(runs.frame.terms, runs.leaves, runs.steps, runs.claims);
      // With the values of a real start, no lemma has to say that one has been taken.
      const like = runs.steps.find(({ isStart, stages }) => isStart && stages.length === 0);
      return new Assembly({ ...runs, leaves }).schema(name, like);
    });
  };
  try {
    return keeping(wanted);
  } catch (error) {
    if (!(error instanceof Obstacle) || open.length === wanted.length) throw error;
    return keeping(open);
  }
}

/** A leaf is taken never to be undefined in a state until some step is seen to leave it so. */
export function runsOf(
  program: Program,
  constants: readonly SizeConstant[],
  kept: ReadonlyMap<Constant, number>,
): Runs {
  const partial = new Set<number>();
  for (let isFirst = true; ; isFirst = false) {
    const runner = new Runner(program, constants, kept, (serial) => partial.has(serial));
    const { frame, leaves } = runner;
    const runs = withinLimits({ frame }, () => {
      const known = partial.size;
      const steps = program.starts.map((rule) => runner.step(rule, true));
      if (!isFirst || steps.every(({ undefines }) => undefines.length === 0)) {
        steps.push(...program.rules.map((rule) => runner.step(rule, false)));
      }
      for (const { serial } of steps.flatMap(({ undefines }) => undefines)) partial.add(serial);
      if (partial.size > known) return undefined;
      return { frame, leaves, steps, claims: program.invariants.map((each) => runner.claim(each)) };
    });
    if (runs) return runs;
  }
}

function withinLimits<T>({ frame: { terms } }: Pick<Runs, "frame">, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) throw terms.obstacle(error.diagnostics[0].message);
    throw isStackOverflow(error) ? terms.obstacle("this is nested too deeply") : error;
  }
}
