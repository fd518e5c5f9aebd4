import { expect, test } from "vitest";
import { regularFlaw } from "../../../checker/indexed/regular.js";
import { findRegularInvariants } from "../../../finder/regular/search.js";
import { OutOfRoom } from "../../../text/limits.js";
import {
  example,
  findingsIn,
  ONE_TOKEN,
  POSTED,
  ring,
  SWEEP,
  theoryOf,
} from "../../support/regular.js";

function proved(theory, names) {
  const findings = findingsIn(theory, names);
  for (const { goals, invariant } of findings) {
    expect(regularFlaw(theory, goals, invariant)).toBeUndefined();
  }
  return findings.flatMap(({ goals }) => goals.map((goal) => theory.goals[goal].name)).sort();
}

/** Right on rings of up to four. */
const HOPS = ring(`var at: Seat = 0
var hops: 0..3 = 0
forward: when at != N - 1 { at' = (at + 1) % N, hops' = (hops + 1) % 4 }
never lapped: hops == 0 and at != 0`);

/** Wrong on rings of up to four. */
const CROWDED = ring(`var at: Seat = 0
var hops: 0..4 = 0
var unused[Seat]: bool = false
forward: when hops < 4 { at' = (at + 1) % N, hops' = hops + 1 }
never lapped: hops > 0 and at == 0`);

test.each([
  ["a token ring", ONE_TOKEN, "2..", ["in_range", "token_lost", "two_inside"]],
  ["annihilation", example("annihilation"), "2..", ["in_range", "none_left"]],
  ["philosophers", example("left-handed"), "2..", ["in_range", "neighbours_eat", "stuck"]],
  ["30 philosophers", example("left-handed"), "30", ["in_range", "neighbours_eat", "stuck"]],
  ["a sweep", SWEEP, "2..", ["in_range", "missed"]],
  ["a token in the post", POSTED, "2..", ["in_range", "token_lost"]],
  ["a token in lossy post", POSTED.replace("perfect", "lossy"), "2..", ["in_range"]],
  ["small rings", HOPS, "2..4", ["in_range", "lapped"]],
  ["small rings and a larger one", HOPS, "2..5", ["in_range"]],
  ["large rings", CROWDED, "5..", ["in_range", "lapped"]],
  ["large rings and a smaller one", CROWDED, "4..", ["in_range"]],
])("the finder proves just what holds of %s", (_, text, sizes, expected) => {
  expect(proved(theoryOf(text, sizes))).toEqual(expected);
});

test("an invariant says from which size it holds, and is refused for sizes that it does not cover", () => {
  const [{ goals, invariant }] = findingsIn(theoryOf(CROWDED, "30"), ["lapped"]);
  expect(invariant.shortest).toBe(5);
  expect(regularFlaw(theoryOf(CROWDED, "4.."), goals, invariant)).toBe(
    "the invariant holds only from size 5, not from 4",
  );
  expect(regularFlaw(theoryOf(CROWDED, "4.."), goals, { ...invariant, shortest: 4 })).toMatch(
    /size 4/,
  );

  const [small] = findingsIn(theoryOf(HOPS, "2..4"), ["lapped"]);
  expect(regularFlaw(theoryOf(HOPS, "2..5"), small.goals, small.invariant)).toMatch(/size 5/);
});

test("an invariant is found where the reachable states are not regular", () => {
  const charges = ring(`var c[Seat]: { none, plus, minus } = any
initially forall(i: Seat) c[i] == (if i == 0 then plus else none)
let j = (i + 1) % N
birth(i: Seat): when c[i] == none and c[j] == none { c[i]' = plus, c[j]' = minus }
death(i: Seat): when c[i] == plus and c[j] == minus { c[i]' = none, c[j]' = none }
swap(i: Seat): { c[i]' = c[j], c[j]' = c[i] }
never all_gone: forall(i: Seat) c[i] == none`);
  expect(proved(theoryOf(charges), ["all_gone"])).toEqual(["all_gone"]);
});

test("what does not fit words, or does not matter, is left out", () => {
  const extras = `channel log[Seat]: lossy bool
var steps: nat = 0
var peer[Seat]: Seat = any
note(i: Seat): when token[peer[i]] and steps < 9 { log[i] ! true, steps' = steps + 1 }`;
  const [{ invariant }] = findingsIn(theoryOf(`${ONE_TOKEN}\n${extras}`), ["token_lost"]);
  expect([invariant.globals, invariant.locals.includes("token[]")]).toEqual([[], true]);
});

test("a theory without an index type is refused with the reason", () => {
  const theory = { ...theoryOf(ONE_TOKEN), sorts: [] };
  const search = findRegularInvariants({ theory, goals: [0], isOpen: () => true, bytes: 1e8 });
  expect(() => search.next()).toThrow(new OutOfRoom("it has no index type to write words along"));
});
