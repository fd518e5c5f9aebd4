/**
 * What a goal says of a channel's content. A theory can only ask whether a queue has some letters
 * in some order, so most of this is approximated, from both sides.
 */
import { and, equal, exists, isSame, not, or, value, variable } from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, NEVER, type Term } from "../../logic/indexed/formula.js";
import type { IndexedQueue, Range, Take } from "../../logic/indexed/theory.js";
import { type Automaton, complement } from "../../logic/reachability/automaton.js";
import type { ContentPattern } from "../../systems/expression.js";
import { automatonOf } from "../patterns.js";
import type { Condition } from "./conditions.js";
import type { Layout, Target } from "./layout.js";
import { isClosedUpward, minimalWords } from "./subwords.js";
import type { Workspace } from "./workspace.js";

type Letter = readonly Term[];

function holds(queue: number, at: readonly Term[], letters: readonly Letter[]): Formula {
  return letters.length === 0 ? ALWAYS : { kind: "holds", queue, at, letters };
}

function someLetter(
  space: Workspace,
  ranges: readonly Range[],
  body: (letter: Letter) => Formula,
  chosen: Letter = [],
): Formula {
  space.spend(1);
  const range = ranges.at(chosen.length);
  if (!range) return body(chosen);
  const given = (part: Term): Formula => someLetter(space, ranges, body, [...chosen, part]);
  if (range.kind === "finite") return or(range.names.map((_, number) => given(value(number))));
  if (range.kind !== "index") throw new Error("a letter has a number in it");

  const bound = space.fresh(range.sort);
  const elements = exists([bound], given(variable(bound.id)));
  return or([elements, ...range.outside.map((outside) => given(value(outside)))]);
}

function isEmpty(space: Workspace, layout: Layout, queue: number, at: readonly Term[]): Formula {
  const { letter } = layout.queues[queue];
  return not(someLetter(space, letter, (any) => holds(queue, at, [any])));
}

export function nothingToLose(space: Workspace, layout: Layout): Formula {
  const losable = layout.queues.map(({ lossy, dimensions }, queue) => {
    if (!lossy) return NEVER;
    const bound = dimensions.map((sort) => space.fresh(sort));
    const at = bound.map(({ id }) => variable(id));
    return exists(bound, not(isEmpty(space, layout, queue, at)));
  });
  return not(or(losable));
}

/** It holds wherever the take can follow the earlier ones. Losses can make that so. */
export function mayTake(take: Take, earlier: readonly Take[]): Formula {
  const isAlike = ({ queue, at }: Take): boolean =>
    queue === take.queue && at.every((index, place) => isSame(index, take.at[place]));
  const letters = [...earlier.filter(isAlike), take].map(({ letter }) => letter);
  return holds(take.queue, take.at, letters);
}

/** It holds only where the take can follow the earlier ones: no other letter precedes its own. */
export function surelyTakes(
  space: Workspace,
  layout: Layout,
  { queue, at, letter }: Take,
  earlier: readonly Take[],
): Formula {
  if (earlier.some((other) => other.queue === queue)) return NEVER;
  const precedes = (other: Letter): Formula => {
    const isOwn = and(other.map((part, place) => equal(part, letter[place])));
    return and([not(isOwn), holds(queue, at, [other, letter])]);
  };
  const ranges = layout.queues[queue].letter;
  return and([holds(queue, at, [letter]), not(someLetter(space, ranges, precedes))]);
}

/** Without a pattern, that the queue is empty. */
export function contentCondition(
  space: Workspace,
  layout: Layout,
  targets: readonly Target[],
  pattern: ContentPattern | undefined,
): Omit<Condition, "fault"> {
  const atTarget = (say: (target: Target) => Formula): Formula =>
    or(targets.map((target) => and([target.condition, say(target)])));
  if (!pattern || targets.length === 0) {
    return { holds: atTarget(({ slice, at }) => isEmpty(space, layout, slice, at)) };
  }

  const queue = layout.queues[targets[0].slice];
  const letters = lettersOf(space, queue);
  const matching = automatonOf(pattern, letters.length);
  const hasPartIn = (language: Automaton): Formula => {
    const words = minimalWords(space, language).map((word) => word.map((rank) => letters[rank]));
    return atTarget(({ slice, at }) => or(words.map((word) => holds(slice, at, word))));
  };
  const failing = complement(matching);
  if (isClosedUpward(space, matching)) return { holds: hasPartIn(matching) };
  if (isClosedUpward(space, failing)) return { holds: not(hasPartIn(failing)) };

  if (!queue.lossy) {
    space.approximate("this pattern is judged as if the channel could lose messages");
  }
  return { holds: hasPartIn(matching), surely: not(hasPartIn(failing)) };
}

/** By rank. */
function lettersOf(space: Workspace, { letter: ranges }: IndexedQueue): Letter[] {
  return ranges.reduce<Letter[]>(
    (starts, range) => {
      if (range.kind !== "finite") {
        throw space.obstacle("a pattern speaks of messages whose type has no fixed size");
      }
      return starts.flatMap((start) => range.names.map((_, part) => [...start, value(part)]));
    },
    [[]],
  );
}
