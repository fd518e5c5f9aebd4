/** The race on a first-order problem: from its statements to a checked proof, or checked models. */
import { checkSolution, type Solved } from "../../checker/solution.js";
import type { Problem } from "../../logic/first-order/problem.js";
import type { EngineName } from "../../logic/progress.js";
import type { Budget } from "../../race/budget.js";
import type { Referee, Stage } from "../../race/heat.js";
import type { Answer, ProblemTask } from "../../race/messages.js";
import type { Lanes, Track } from "../../race/track.js";
import type { Solutions } from "../../report/outcomes.js";
import { refusal } from "../../text/diagnostic.js";
import type { SolveOptions } from "../options.js";
import { checkedInTime } from "./checking.js";

/**
 * The share of the time for the size that a file asks for. After it any size will do, since the
 * status is the same.
 */
const REQUESTED_SIZE_SHARE = 0.3;

export async function raceOnProblem(
  track: Track,
  problem: Problem,
  options: SolveOptions,
  budget: Budget,
): Promise<Solutions> {
  track.prepare(problem.statements);

  const wanted = options.models === "all" ? Infinity : (options.models ?? 1);
  const referee = new ProblemReferee(problem, wanted, budget);
  const finish = await track.run(lanesFor(problem, options, budget), referee);
  return { solutions: referee.solutions, unchecked: referee.unchecked, finish };
}

function lanesFor(problem: Problem, options: SolveOptions, budget: Budget): Lanes {
  const { size, models, engine = "race" } = options;
  const stage = (details: Omit<ProblemTask, "kind" | "problem">, seconds?: number): Stage => ({
    task: { kind: "problem", problem, ...details },
    seconds,
  });
  const prover = [stage({ engine: "prover" })];
  const sizes = size === undefined ? problem.sizes : { least: size, most: size };
  const enumerate = models !== undefined;
  if (enumerate && (!sizes || sizes.least !== sizes.most)) {
    throw refusal("--models lists the models of one size, so it needs --size");
  }
  if (size !== undefined || enumerate) {
    return { prover, finder: [stage({ engine: "finder", sizes, enumerate })] };
  }

  const finder: Stage[] = [];
  const forRequest = REQUESTED_SIZE_SHARE * budget.seconds - budget.elapsedSeconds();
  if (sizes) finder.push(stage({ engine: "finder", sizes }, forRequest));
  finder.push(stage({ engine: "finder" }));
  if (engine === "race") finder.push(stage({ engine: "prover", reserve: true }));
  return { prover, finder };
}

class ProblemReferee implements Referee {
  readonly solutions: Solved[] = [];
  unchecked?: string;

  constructor(
    private readonly problem: Problem,
    private readonly wanted: number,
    private readonly budget: Budget,
  ) {}

  judge(answer: Answer, engine: EngineName): void {
    if (answer.kind !== "model" && answer.kind !== "proof") return;
    const result = checkedInTime(this.budget, engine, () => checkSolution(this.problem, answer));
    if (typeof result === "string") this.unchecked = result;
    else this.solutions.push(result);
  }

  patience(): number {
    return this.solutions.length < this.wanted ? Infinity : 0;
  }

  needs(): boolean {
    return true;
  }
}
