import { expect, test } from "vitest";
import { inTurns, leaving } from "../../jobs/stages/turns.js";
import { Budget } from "../../race/budget.js";

/** Runs a lane on a clock of its own. A task is its name and the seconds that it needs. */
function timeline(laneOf) {
  let now = 0;
  const stages = laneOf(new Budget({ now: () => now * 1000 }, 100, 0));
  const lines = [];
  for (let next = stages.next(); !next.done;) {
    const { task, seconds } = next.value;
    const taken = Math.min(seconds, task?.needs ?? Infinity);
    now += taken;
    lines.push(`${task?.name ?? "rest"} ${taken}`);
    next = stages.next(taken === seconds);
  }
  return lines;
}

const stage = (name, needs, seconds) => ({ task: { name, needs }, seconds });

test("turns grow, and the lane that is left is no longer interrupted", () => {
  const first = { lane: [stage("a", 3)], seconds: 1 };
  const second = { lane: [stage("b", 50)], seconds: 2 };
  expect(timeline((budget) => inTurns(budget, first, second))).toEqual([
    "a 1",
    "b 2",
    "a 3",
    "b 50",
  ]);
});

test("a stage that uses up its own seconds is not taken again, and a rest gives way", () => {
  const first = { lane: [stage("a", 9, 1), { seconds: 5 }, stage("c", 1)], seconds: 4 };
  const second = { lane: [stage("b", 2)], seconds: 4 };
  expect(timeline((budget) => inTurns(budget, first, second))).toEqual(["a 1", "b 2", "c 1"]);
});

test("a lane leaves the last of the time", () => {
  expect(timeline((budget) => leaving(budget, 4, [stage("a", 1000)]))).toEqual(["a 96"]);
});
