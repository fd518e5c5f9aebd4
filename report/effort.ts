/** How far the engines came, and what might take them further. */
import type { EngineName, EngineStatus, Finish, Progress } from "../logic/progress.js";
import { grouped, plural } from "../text/words.js";
import type { Spending } from "./outcomes.js";

const SINGULAR: Partial<Record<string, string>> = {
  cubes: "cube",
  states: "state",
  automata: "automaton",
};

function describeStatus(engine: EngineName, status: EngineStatus): string {
  const { kept, rate, instance } = status;
  const where = instance ? ` with ${instance}` : "";
  if (!kept) return describeClauses(engine, status) + where;
  const counts = Object.entries(kept).map(([what, count]) =>
    plural(count, SINGULAR[what] ?? what, what),
  );
  return counts.join(", ") + where + (rate === undefined ? "" : `, ${grouped(rate)} a second`);
}

function describeClauses(engine: EngineName, { clauses, sizes = {} }: EngineStatus): string {
  if (engine === "prover") return `${plural(clauses, "clause")} kept`;

  const satClauses = `${grouped(clauses)} SAT clauses`;
  const domains = Object.entries(sizes).map(([sort, size]) =>
    sort === "domain" ? size : `${sort.replace("words of ", "")} ${size}`,
  );
  if (domains.length === 0) return satClauses;
  return `domain ${domains.length > 1 ? "sizes" : "size"} ${domains.join(", ")}, ${satClauses}`;
}

export function progressLine(progress: Progress): string {
  const engines = (["prover", "finder"] as const).flatMap((engine) => {
    const status = progress[engine];
    if (!status) return [];
    return `${engine}: ${status.stopped ? "stopped" : describeStatus(engine, status)}`;
  });
  return [`${progress.seconds.toFixed(1)} s`, ...engines].join(" | ");
}

export function triedBy(progress: Progress): string[] {
  return (["finder", "prover"] as const).flatMap((engine) => {
    const status = progress[engine];
    if (!status) return [];
    const ending = status.stopped ? `; stopped: ${status.stopped}` : "";
    const before = status.setback ? `gave up on all sizes at once (${status.setback}); then ` : "";
    return `${engine}: ${before}${describeStatus(engine, status)}${ending}`;
  });
}

export function lackedMemory({ finder, prover }: Progress): boolean {
  return [finder, prover].some((status) => status?.stopped?.includes("memory"));
}

export function moreTime({ timeout }: Spending): string {
  return `allow more time, such as --timeout ${Math.ceil(timeout) * 5}`;
}

export function moreMemory({ megabytes }: Spending): string {
  return `allow more memory, such as --memory ${megabytes * 2}`;
}

export function budgetAdvice(finish: Finish, spending: Spending): string[] {
  const advice: string[] = [];
  if (finish.cause === "timeout") advice.push(moreTime(spending));
  if (lackedMemory(finish)) advice.push(moreMemory(spending));
  return advice;
}
