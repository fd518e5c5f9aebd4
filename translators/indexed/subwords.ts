/** A regular language, under the order in which a word is above those that losses make of it. */
import { type Automaton, isSubword, liveStates } from "../../logic/reachability/automaton.js";
import type { Workspace } from "./workspace.js";

/** Every word of the language is above one of these. None of them passes a state twice. */
export function minimalWords(space: Workspace, language: Automaton): number[][] {
  const { next, accepting } = language;
  const live = liveStates(language);
  const minimal: number[][] = [];
  let paths = live[0] ? [{ word: [] as number[], states: [0] }] : [];
  while (paths.length > 0) {
    paths = paths.flatMap(({ word, states }) => {
      space.spend(next[0].length + minimal.length);
      if (minimal.some((shorter) => isSubword(shorter, word))) return [];
      const state = states[states.length - 1];
      if (accepting[state]) {
        minimal.push(word);
        return [];
      }
      return next[state].flatMap((target, letter) => {
        if (!live[target] || states.includes(target)) return [];
        return { word: [...word, letter], states: [...states, target] };
      });
    });
  }
  return minimal;
}

/** Whether a word stays in the language wherever a letter is put into it. */
export function isClosedUpward(space: Workspace, { next, accepting }: Automaton): boolean {
  // The states after a word, and after the same word with one more letter somewhere.
  const pairs = new Set<number>();
  const add = (without: number, within: number): unknown =>
    pairs.add(without * next.length + within);
  next.forEach((targets, state) => targets.forEach((target) => add(state, target)));

  for (const pair of pairs) {
    const [without, within] = [Math.floor(pair / next.length), pair % next.length];
    if (accepting[without] && !accepting[within]) return false;
    space.spend(next[without].length);
    next[without].forEach((target, letter) => add(target, next[within][letter]));
  }
  return true;
}
