/** The properties, `deadlock` and `in_range` as goals, and the hints. */
import { and, isNever, not, or } from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, NEVER } from "../../logic/indexed/formula.js";
import type { IndexedGoal, Take } from "../../logic/indexed/theory.js";
import { Obstacle, type Term } from "../../systems/schema/schema.js";
import { DEADLOCK, IN_RANGE } from "../../systems/system.js";
import { forSomeValues } from "./closing.js";
import { type Condition, junction, plain, succeeds } from "./conditions.js";
import { reaches, takesOf } from "./enabling.js";
import { mayTake, nothingToLose, surelyTakes } from "./queues.js";
import type { Scope } from "./scope.js";
import { simplify } from "./simplify.js";
import type { TranslatedStep } from "./steps.js";
import { conditionOf, exactCondition, quantify } from "./terms.js";
import type { Workspace } from "./workspace.js";

export function goalsOf(
  outer: Scope,
  steps: readonly TranslatedStep[],
  withDeadlock: boolean,
): IndexedGoal[] {
  const { space } = outer;
  let stuck: Condition | undefined;
  const deadlock = (): Condition => {
    stuck ??= deadlockOf(outer, steps);
    if (stuck.surely) space.approximate(STUCK);
    return stuck;
  };
  const scope = { ...outer, deadlock };

  const properties = [...space.schema.properties];
  if (withDeadlock && !properties.some(({ name }) => name === DEADLOCK)) {
    properties.push({ name: DEADLOCK, bad: { kind: "deadlock" } });
  }
  const goals = properties.map(({ name, bad }) => {
    space.begin(bad.at ?? 0);
    space.goal = name;
    return { name, bad: violation(scope, bad) };
  });

  space.goal = IN_RANGE;
  const faults = steps.map((step) => {
    const isTaking = step.ways.some((way) => takesOf(way).some((take) => !isLossy(scope, take)));
    space.at = step.at;
    if (isTaking && !isNever(step.fault)) space.approximate(FRONT);
    return forSomeParameters(space, step, step.fault);
  });
  space.goal = undefined;
  return [...goals, { name: IN_RANGE, bad: or(faults) }];
}

const STUCK = "'deadlock' is judged without always knowing which message is first";
const FRONT = "whether this step can receive is judged without knowing which message is first";

function isLossy({ layout }: Scope, { queue }: Take): boolean {
  return layout.queues[queue].lossy;
}

/** Where the term holds or faults. For these two outcomes together, no order of trying matters. */
function violation(scope: Scope, term: Term): Formula {
  const inner = (part: Term): Condition => plain(violation(scope, part));
  const condition = ((): Condition => {
    if (term.kind === "or") return junction("or", term.operands.map(inner));
    return term.kind === "exists" ? quantify(scope, term, inner) : conditionOf(scope, term);
  })();
  const { fault, holds } = condition;
  return isNever(fault) ? holds : or([simplify(scope.space, fault), holds]);
}

function forSomeParameters(space: Workspace, step: TranslatedStep, formula: Formula): Formula {
  const ranges = step.parameters.map(({ range }) => range);
  return forSomeValues(
    ranges,
    formula,
    (copied) => space.spendOn(copied),
    () => {
      throw new Obstacle(step.at, "a value that this step chooses has too many cases to list");
    },
  );
}

/** No step is enabled or faults, and no lossy channel has a message. */
function deadlockOf(scope: Scope, steps: readonly TranslatedStep[]): Condition {
  const { space, layout } = scope;
  const calm = nothingToLose(space, layout);
  const noStep = (atFront: (take: Take, earlier: readonly Take[]) => Formula): Formula => {
    const front = (take: Take, earlier: readonly Take[]): Formula =>
      isLossy(scope, take) ? NEVER : atFront(take, earlier);
    const active = steps.map((step) => {
      const ways = or(step.ways.map((way) => reaches(way, ALWAYS, front)));
      const canFault = step.ways.some((way) => way.some(({ fault }) => !isNever(fault)));
      return forSomeParameters(space, step, canFault ? simplifyStep(space, step, ways) : ways);
    });
    return and([calm, ...active.map(not)]);
  };

  const holds = noStep((take, earlier) => surelyTakes(space, layout, take, earlier));
  const takes = steps.flatMap(({ ways }) => ways.flatMap(takesOf));
  if (takes.every((take) => isLossy(scope, take))) return plain(holds);
  return { fault: NEVER, holds, surely: noStep(mayTake) };
}

function simplifyStep(space: Workspace, step: TranslatedStep, formula: Formula): Formula {
  space.loosen(step.parameters);
  const simple = simplify(space, formula);
  space.loosen([]);
  return simple;
}

/** Nothing rests on a hint, so one that cannot be said exactly is left out. */
export function hintsOf(scope: Scope): Formula[] {
  const { space } = scope;
  const { approximations } = space;
  const known = approximations.length;
  return space.schema.hints.flatMap((hint) => {
    space.begin(hint.at ?? 0, 0);
    try {
      const formula = succeeds(space, exactCondition(scope, hint));
      return approximations.length > known || isNever(formula) ? [] : formula;
    } catch (error) {
      if (error instanceof Obstacle) return [];
      throw error;
    } finally {
      approximations.length = known;
    }
  });
}
