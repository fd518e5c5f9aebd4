/** Gives each rule and each invariant a name that no other has. */
import { linesOf, type Source } from "../../text/source.js";
import { withoutCopy } from "../instances.js";
import { DEADLOCK, IN_RANGE, STEP_PROBE } from "../system.js";

interface Labelled {
  readonly kind: string;
  readonly label?: string;
  readonly at: number;
}

/** The items are in the order of the text. */
export function namesOf(items: readonly Labelled[], source: Source): string[] {
  const lines = linesOf(items, source);
  const wanted = items.map(
    (item, index) => ownName(item) ?? `${item.kind} at line ${lines[index]}`,
  );

  // A name is looked up without its brackets too, so it must differ from the others in the rest.
  const counts = new Map<string, number>();
  for (const key of wanted.map(withoutCopy)) counts.set(key, (counts.get(key) ?? 0) + 1);
  const isFree = (index: number): boolean => {
    const key = withoutCopy(wanted[index]);
    const isBuiltIn = items[index].kind === "invariant" && (key === IN_RANGE || key === DEADLOCK);
    return counts.get(key) === 1 && !isBuiltIn;
  };

  const taken = new Set(wanted.filter((_, index) => isFree(index)).map(withoutCopy));
  const copies = new Map<string, number>();
  return wanted.map((name, index) => {
    if (isFree(index)) return name;
    const placed = ownName(items[index]) ? `${name} (line ${lines[index]})` : name;
    const key = withoutCopy(placed);
    let copy = (copies.get(key) ?? 0) + 1;
    while (taken.has(numbered(key, copy))) copy++;
    copies.set(key, copy);
    taken.add(numbered(key, copy));
    return numbered(placed, copy);
  });
}

function numbered(name: string, copy: number): string {
  return copy > 1 ? `${name} #${copy}` : name;
}

function ownName({ kind, label }: Labelled): string | undefined {
  const name = label?.replace(/\s+/g, " ").trim();
  if (!name) return undefined;
  const looksLikeProbe = kind === "invariant" && `${withoutCopy(name)} `.startsWith(STEP_PROBE);
  return looksLikeProbe ? `invariant ${name}` : name;
}

/** What a scalarset may not be called, since one of its values would look like an enum's. */
export function stemsOf(enumValues: readonly string[]): Set<string> {
  return new Set(enumValues.flatMap((value) => /^(.*)_\d+$/.exec(value)?.[1] ?? []));
}
