/**
 * A program as a schema, for all the values of some constants at once. Each start and rule is run
 * on symbols, and becomes a step of the same name with the same parameters.
 *
 * At every size the schema has each run of the program, and each of its faults. A "safe" rests on
 * that. It has more only where the order of a loop or a quantifier of open size would matter. Its
 * states are its own, so a run comes back by its steps and inputs.
 */
import { isOpenFamily, standInFor } from "../../instances.js";
import { Obstacle, type Schema, type SizeConstant } from "../../schema/schema.js";
import type { Constant, Program } from "../program.js";
import { Assembly, type Runs } from "./assembly.js";
import { Runner, type StepRun } from "./runs.js";
import { leavesThatMatter } from "./slice.js";
import { type Allowance, Terms } from "./terms.js";

/** A constant of one value up to this is taken at that value, if another gives a greater size. */
const MOST_MINOR = 8;
/** A few seconds. */
const MOST_WORK = 10_000_000;
/**
 * One small instance has its states listed meanwhile, and that must not be kept waiting. This is
 * three times what the FLASH protocol needs.
 */
const MOST_WORK_BESIDE_LISTING = 300_000;

/** `program` is that of any one instance. Throws an `Obstacle` at what cannot be said so. */
export function schemaOf(
  name: string,
  program: Program,
  constants: readonly SizeConstant[],
): Schema {
  const isListed = !isOpenFamily(constants) && !standInFor(constants);
  const allowance = { left: isListed ? MOST_WORK_BESIDE_LISTING : MOST_WORK };
  const keeping = (kept: readonly SizeConstant[]): Schema => {
    const runs = runsOf(program, constants, kept, allowance);
    const { terms } = runs.frame;
    return terms.withinLimits(() => {
      const leaves = leavesThatMatter(terms, runs.leaves, runs.steps, runs.claims);
      // With the values of a real start, no lemma has to say that one has been taken.
      const like = runs.steps.find(({ isStart, stages }) => isStart && stages.length === 0);
      return new Assembly({ ...runs, leaves }).schema(name, like);
    });
  };

  const needed = constants.filter(
    (each) => each.least < each.most || each.least !== declared(program, each).value,
  );
  const largest = Math.max(...constants.map(({ most }) => most));
  const wanted = constants.filter(
    (each) => needed.includes(each) || each.most === largest || each.most > MOST_MINOR,
  );
  try {
    return keeping(wanted);
  } catch (error) {
    if (!(error instanceof Obstacle) || needed.length === wanted.length) throw error;
    return keeping(needed);
  }
}

function declared({ constants }: Program, { name }: SizeConstant): Constant {
  const constant = constants.find((each) => each.name === name);
  if (!constant) throw new Error(`the program has no constant '${name}'`);
  return constant;
}

/**
 * The constants in `kept` stay names. A leaf is taken never to be undefined in a state until some
 * step is seen to leave it so, and then all is run again.
 */
export function runsOf(
  program: Program,
  constants: readonly SizeConstant[],
  kept: readonly SizeConstant[],
  allowance: Allowance = { left: MOST_WORK },
): Runs {
  const numbers = new Map(kept.map((each) => [declared(program, each), constants.indexOf(each)]));
  const partial = new Set<number>();
  for (;;) {
    const terms = new Terms(constants, allowance);
    const runs = terms.withinLimits(() =>
      attempt(program, new Runner(program, terms, numbers, partial), partial),
    );
    if (runs) return runs;
  }
}

/** Undefined if it has added to the leaves that are `partial`. */
function attempt(program: Program, runner: Runner, partial: Set<number>): Runs | undefined {
  const known = partial.size;
  const steps: StepRun[] = [];
  for (const rules of [program.starts, program.rules]) {
    steps.push(...rules.map((rule) => runner.step(rule, rules === program.starts)));
    for (const { serial } of steps.flatMap(({ undefines }) => undefines)) partial.add(serial);
    if (partial.size > known) return undefined;
  }
  const claims = program.invariants.map((invariant) => runner.claim(invariant));
  return { frame: runner.frame, leaves: runner.leaves, steps, claims };
}
