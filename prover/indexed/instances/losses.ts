/**
 * An instance loses a letter only when it is in the way of a take. So a state also stands for those
 * with fewer letters in its lossy queues, and a goal that wants a letter absent must try them.
 */
import { partsOf, type Node } from "../../../logic/indexed/build.js";
import type { Formula } from "../../../logic/indexed/formula.js";
import type { IndexedTheory } from "../../../logic/indexed/theory.js";
import type { Cells, Layout } from "./layout.js";
import type { Words } from "./words.js";

const MOST_VARIANTS = 256;

/** The lossy queues in which a loss may make the formula true. */
export function queuesHelpedByLoss({ queues }: IndexedTheory, formula: Formula): Set<number> {
  const found = new Set<number>();
  const scan = (part: Node, sign: number): void => {
    if (part.kind === "holds" && sign <= 0 && queues[part.queue].lossy) found.add(part.queue);
    const keepsSign = ["and", "or", "forall", "exists"].includes(part.kind);
    const inner = part.kind === "not" ? -sign : Number(keepsSign) * sign;
    for (const child of partsOf(part)) scan(child, inner);
  };
  scan(formula, 1);
  return found;
}

export function slotsOfQueues({ slots }: Layout, queues: ReadonlySet<number>): number[] {
  return [...slots.keys()].filter((slot) => !slots[slot].range && queues.has(slots[slot].of));
}

/** The words with one letter less. */
export function shorterWords(words: Words, word: number): number[] {
  const codes = words.codesOf(word);
  return [...new Set(codes.map((_, lost) => words.wordOf(codes.toSpliced(lost, 1))))];
}

/** The state after some losses in these slots, such that it passes. Not all losses are tried. */
export function passingAfterLosses(
  words: Words,
  slots: readonly number[],
  state: Cells,
  passes: (state: Cells) => boolean,
): Cells | undefined {
  if (passes(state)) return state;
  const filled = slots.filter((slot) => state[slot] !== 0);
  if (filled.length === 0) return undefined;

  const variant = state.slice();
  let left = MOST_VARIANTS;
  const choose = (from: number): boolean => {
    if (from === filled.length) return left-- > 0 && passes(variant);
    const subwords = new Set([0]);
    for (const code of words.codesOf(state[filled[from]])) {
      if (subwords.size > MOST_VARIANTS) break;
      for (const subword of [...subwords]) subwords.add(words.append(subword, code));
    }
    return [...subwords.add(state[filled[from]])].some((subword) => {
      variant[filled[from]] = subword;
      return left > 0 && choose(from + 1);
    });
  };
  return choose(0) ? variant : undefined;
}
