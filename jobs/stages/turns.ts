/** Ways to make one lane of several. A stage that is cut short starts afresh in its next turn. */
import type { Budget } from "../../race/budget.js";
import type { Lane, Stage } from "../../race/heat.js";

/** Each turn is this many times as long as the last, so that what is done twice costs little. */
const GROWTH = 4;

export type Stages = Generator<Stage, void, boolean>;

export interface Contender {
  readonly lane: Lane;
  /** How long its first turn is. */
  readonly seconds: number;
}

/** A lane that can be interrupted. */
class Paused {
  isOver: boolean = false;
  private readonly stages: Iterator<Stage, unknown, boolean>;
  private interrupted?: Stage;
  private wasCutShort: boolean = false;

  constructor(lane: Lane) {
    this.stages = lane[Symbol.iterator]();
  }

  /** Its stages, for as long as `remaining` gives some seconds. It gives way rather than rest. */
  *during(remaining: () => number): Stages {
    while (remaining() > 0) {
      const stage = this.interrupted ?? this.next();
      if (!stage || (!stage.task && remaining() < Infinity)) return;
      const { seconds: own = Infinity } = stage;
      const seconds = Math.min(own, remaining());
      this.wasCutShort = yield { ...stage, seconds };
      this.interrupted = this.wasCutShort && seconds < own ? stage : undefined;
      if (this.interrupted) return;
    }
  }

  private next(): Stage | undefined {
    const next = this.stages.next(this.wasCutShort);
    this.isOver = next.done === true;
    return next.done ? undefined : next.value;
  }
}

/** The two take turns. Once one has nothing left to do, the other is no longer interrupted. */
export function* inTurns(budget: Budget, first: Contender, second: Contender): Stages {
  const contenders = [first, second];
  const lanes = contenders.map(({ lane }) => new Paused(lane));
  for (let scale = 1; !lanes.every(({ isOver }) => isOver); scale *= GROWTH) {
    for (const [order, lane] of lanes.entries()) {
      const seconds = lanes[1 - order].isOver ? Infinity : scale * contenders[order].seconds;
      const end = budget.elapsedSeconds() + seconds;
      yield* lane.during(() => end - budget.elapsedSeconds());
    }
  }
}

/** The lane, until the budget has this many seconds left. */
export function leaving(budget: Budget, seconds: number, lane: Lane): Stages {
  return new Paused(lane).during(() => budget.seconds - seconds - budget.elapsedSeconds());
}

export function* inOrder(...lanes: readonly Lane[]): Stages {
  for (const lane of lanes) yield* lane;
}
