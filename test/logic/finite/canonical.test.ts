import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { suggesterFor } from "../../../logic/finite/canonical.js";
import { diceOf, generated, product } from "../../support/dice.js";
import {
  array,
  bag,
  layoutOf,
  plain,
  pointer,
  randomLayout,
  record,
  renamedBy,
  withBagsArranged,
  withBagsSorted,
} from "../../support/random-layouts.js";
import { runs } from "../../support/runs.js";

function canonicaliser(layout, renamed = [...layout.sorts.keys()], Kind = Uint8Array) {
  const suggester = suggesterFor(layout, renamed);
  const cells = new Kind(layout.cells.length);
  return (state) => {
    cells.set(state);
    suggester.suggest(cells);
    return withBagsSorted(layout, renamedBy(layout, suggester.renamings, state)).join();
  };
}

function scrambled(layout, renamed, state, { shuffled }) {
  const identities = layout.sorts.map(({ size }) => [...Array(size).keys()]);
  const renamings = identities.map((all, sort) => (renamed.includes(sort) ? shuffled(all) : all));
  return withBagsArranged(layout, renamedBy(layout, renamings, state), shuffled);
}

/** Pointers that form cycles of these lengths, which no refinement of colours tells apart. */
function cycles(lengths) {
  const state = [];
  for (const length of lengths) {
    const first = state.length;
    for (let at = 0; at < length; at++) state.push(1 + first + ((at + 1) % length));
  }
  return { layout: layoutOf([state.length], array(0, pointer(0))), state };
}

describe("a suggested renaming", () => {
  it("is a permutation that takes a whole orbit to one state", () => {
    const cases = generated((dice) => ({ dice, layout: randomLayout(dice) }));
    const property = fc.property(cases, ({ dice, layout }) => {
      const renamed = [...layout.sorts.keys()].filter(() => !dice.maybe(6));
      const suggester = suggesterFor(layout, renamed);
      const canonical = canonicaliser(layout, renamed);
      const wide = canonicaliser(layout, renamed, Int32Array);
      for (const odds of [1, 2, 4, 10]) {
        const state = layout.cells.map(({ size }) => (dice.maybe(odds) ? dice.below(size) : 0));
        const moves = suggester.suggest(Uint8Array.from(state));
        const identities = layout.sorts.map(({ size }) => [...Array(size).keys()]);
        const sorted = suggester.renamings.map((names, sort) =>
          renamed.includes(sort) ? [...names].sort() : [...names],
        );
        expect(sorted).toEqual(identities);
        expect(moves).toBe(suggester.renaming.join() !== identities.join());
        expect(wide(scrambled(layout, renamed, state, dice))).toBe(canonical(state));
      }
    });
    fc.assert(property, runs(200));
  });

  it.each([
    ["relations on 3 elements", [3], array(0, array(0, plain(2))), 104],
    ["partial functions on 4 elements", [4], array(0, pointer(0)), 45],
    ["binary matrices of 3 by 3", [3, 3], array(0, array(1, plain(2))), 36],
    ["bags of 3 subsets of 3 elements", [3], bag(3, array(0, plain(2))), 36],
  ])("leaves the known number of %s", (_, sizes, type, count) => {
    const layout = layoutOf(sizes, type);
    const states = product(layout.cells.map(({ size }) => [...Array(size).keys()]));
    expect(new Set(states.map(canonicaliser(layout))).size).toBe(count);
  });

  it.each([[[3, 3, 6]], [[2, 2, 2, 2, 2, 2, 2, 2]], [[2, 3, 4]], [[1, 1, 1, 12]]])(
    "is canonical on cycles of lengths %j",
    (lengths) => {
      const { layout, state } = cycles(lengths);
      const dice = diceOf(1);
      const orbit = dice.some(10, 10, () => scrambled(layout, [0], state, dice));
      expect(new Set(orbit.map(canonicaliser(layout))).size).toBe(1);
    },
  );

  it("does not depend on the order in a bag, even past its cap", () => {
    const { state: targets } = cycles([2, 3, 4, 5, 6, 7, 8, 9]);
    const { length } = targets;
    const layout = layoutOf([length], bag(length, record(pointer(0), pointer(0))));
    const state = targets.flatMap((target, source) => [1 + source, target]);
    const canonical = canonicaliser(layout);
    expect(canonical(withBagsArranged(layout, state, diceOf(1).shuffled))).toBe(canonical(state));
  });
});
