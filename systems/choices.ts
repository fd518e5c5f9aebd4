/** The names under which a trace gives a step's implicit parameters. Every reader uses the same. */
import type { Place } from "./system.js";

/** For an `x' = any`. `first` names the first option, and a computed index is shown as `_`. */
export function placeName(first: string, { index }: Place): string {
  return index.kind === "constant" ? first : first.replace(/\[.*?\]/g, "[_]");
}

/** Gives each name back, and numbers it from its second time on. */
export function distinctNames(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  };
}
