/** Which engine takes each kind of task. An engine's code is loaded only where it runs. */
import type { Task } from "../messages.js";
import { findUnused, findUsed, type InvariantTest, restate, surveyGoals } from "./follow-ups.js";
import { findModels, refute } from "./problems.js";
import type { Running } from "./running.js";
import { deriveInPaper, findCountermodels, listAndProve, proveReachability } from "./systems.js";

export async function startEngine(
  task: Task,
  bytes: number,
  loadInvariantTest: () => Promise<InvariantTest>,
): Promise<Running> {
  const isFinder = task.engine === "finder";
  switch (task.kind) {
    case "system":
      if (isFinder) return findCountermodels(task, bytes);
      if (task.encoding === "paper") return deriveInPaper(task, bytes);
      if (task.finite) return listAndProve(task, task.finite, bytes);
      return proveReachability(task, bytes);
    case "finite":
      return (await import("./finite.js")).searchFinite(task.theory, task, bytes);
    case "indexed":
      return (await import("./families.js")).searchFamily(task, bytes);
    case "indexed survey":
      return (await import("./families.js")).surveyFamily(task, bytes);
    case "problem":
      return isFinder ? findModels(task, bytes) : refute(task, bytes);
    case "survey":
      return surveyGoals(task, bytes);
    case "usage":
      return isFinder ? findUnused(task, bytes) : findUsed(task, bytes);
    case "restatement":
      return restate(task, bytes, await loadInvariantTest());
  }
}
