import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { orbitsFlaw } from "../../../../checker/indexed/orbits.js";
import { huntInstances } from "../../../../prover/indexed/instances/hunt.js";
import { Instance } from "../../../../prover/indexed/instances/instance.js";
import { randomFrom } from "../../../../prover/indexed/instances/random.js";
import { searchInstances } from "../../../../prover/indexed/instances/search.js";
import { shrunk } from "../../../../prover/indexed/instances/shrinking.js";
import { readFcm } from "../../../../systems/fcm/read.js";
import { OutOfRoom } from "../../../../text/limits.js";
import { translateSchema } from "../../../../translators/indexed/translate.js";
import { findingsOf, isDerivation } from "../../../support/random-indexed-theory.js";
import { QUORUM } from "../../../support/systems.js";

const HOP_COUNT = readFileSync("examples/hop-count.fcm", "utf8");

function theoryOf(text, size) {
  const whole = text.includes("system ") ? text : `system s\nconst N = 3\ntype Id = 1..N\n${text}`;
  const { system } = readFcm({ name: "test.fcm", text: whole }, { N: size });
  const { theory } = translateSchema(system.family.schema(), { deadlock: false });
  return { ...theory, goals: theory.goals.slice(0, 1) };
}

/** The size and the length of the run that the search finds. */
function runOf(search, theory) {
  const { derivation } = findingsOf(search, theory, 1e5).find(({ kind }) => kind === "run");
  expect(isDerivation(theory, derivation)).toBe(true);
  return [derivation.sizes[0], derivation.steps.length];
}

describe("breadth first", () => {
  const NEVER = "var bad: bool = false\nnever broken: bad";

  // The counts are those of unlabelled structures, as the OEIS lists them.
  test.each([
    ["mappings", 4, 19, "var f[Id]: Id = any"],
    [
      "relations",
      3,
      104,
      "var r[(Id, Id)]: bool = false\nadd(i: Id, j: Id): { r[(i, j)]' = true }",
    ],
    [
      "graphs",
      5,
      34,
      `var r[(Id, Id)]: bool = false
       add(i: Id, j: Id): when i != j { r[(i, j)]' = true, r[(j, i)]' = true }`,
    ],
    ["multisets", 20, 231, "var x[Id]: 0..2 = any"],
  ])("has one state for each orbit of the %s", (_, size, count, text) => {
    const theory = theoryOf(`${text}\n${NEVER}`, size);
    const [{ orbits }] = findingsOf(searchInstances, theory);
    expect(orbits.count).toBe(count);
    expect(orbitsFlaw(theory, [0], orbits)).toBeUndefined();
  });

  test("shows a quorum safe", () => {
    const theory = theoryOf(QUORUM, 12);
    const [{ orbits }] = findingsOf(searchInstances, theory);
    expect(orbitsFlaw(theory, [0], orbits)).toBeUndefined();
    const lax = theoryOf(QUORUM.replaceAll("> N", ">= N"), 12);
    expect(orbitsFlaw(lax, [0], orbits)).toMatch(/leads to a state that is not listed/);
    expect(runOf(searchInstances, lax)).toEqual([12, 14]);
  });

  test("shows a lossy broadcast safe, without a case for each set of receivers", () => {
    const text = `var sent: bool = false\nchannel post[Id]: lossy bool
      send: when not sent { sent' = true, forall(j: Id) { post[j] ! true } }
      never early: not sent and exists(i: Id) not empty(post[i])`;
    const theory = theoryOf(text, 40);
    const [{ orbits }] = findingsOf(searchInstances, theory);
    expect([orbits.count, orbitsFlaw(theory, [0], orbits)]).toEqual([42, undefined]);
  });

  test("climbs to the first size that is wrong, and shows the others safe", () => {
    const theory = theoryOf(HOP_COUNT, "2..");
    const sizes = findingsOf(searchInstances, theory).map(({ orbits }) => orbits?.sizes[0]);
    expect(sizes).toEqual([2, 3, 4, 5, 6, 7, 8, undefined]);
    expect(runOf(searchInstances, theory)).toEqual([9, 10]);
  });

  test("gets past sizes that are infinite", () => {
    const text = `var clock: nat = 0\ntick: { clock' = clock + 1 }
      process P[i: Id] { states a, b\n go: a -> b }\nnever five: count(P.b) > 4`;
    expect(runOf(searchInstances, theoryOf(text, "1.."))).toEqual([5, 5]);
  });

  test("chooses a free value only when it is read", () => {
    const text = `var a[Id], b[Id], c[Id], d[Id]: 0..9 = any\nvar to[Id]: Id = any\nvar sum: 0..9 = 0
      add(i: Id): when to[i] != i and a[to[i]] == sum and sum < 2 { sum' = sum + 1 }
      never two: sum == 2`;
    expect(runOf(searchInstances, theoryOf(text, "3.."))).toEqual([3, 2]);
  });

  test("gives up when the states do not fit", () => {
    const text = `var x[Id]: nat = 0\nup(i: Id): { x[i]' = x[i] + 1 }\n${NEVER}`;
    expect(() => findingsOf(searchInstances, theoryOf(text, 2), 1e6, 1e4)).toThrow(OutOfRoom);
  });

  test("claims nothing where it has tried only some numbers", () => {
    const text = "var x[Id]: int = any\nnever odd: exists(i: Id) 7 * x[i] == 3 * x[i] + 1";
    expect(findingsOf(searchInstances, theoryOf(text, 2))).toEqual([]);
  });
});

describe("the hunt", () => {
  const LOCK = `var noise[Id]: 0..7 = 0\nvar stage[Id]: 0..6 = 0
    stir(i: Id, to: 0..7): { noise[i]' = to }
    climb(i: Id): when stage[i] < 6 and noise[i] == stage[i] % 8 { stage[i]' = stage[i] + 1 }
    fall(i: Id): { stage[i]' = 0 }
    never both: exists(i: Id) exists(j: Id) i != j and stage[i] == 6 and stage[j] == 6`;

  test("finds a deep bug, with no needless step or process", () => {
    expect(runOf(huntInstances, theoryOf(LOCK, "2.."))).toEqual([2, 22]);
  });

  test("comes down to the fewest processes from a size that it tries", () => {
    expect(runOf(huntInstances, theoryOf(HOP_COUNT, "2.."))).toEqual([9, 10]);
  });

  test("shrinks a run of another search", () => {
    const [{ derivation }] = findingsOf(
      huntInstances,
      theoryOf(QUORUM.replaceAll("> N", ">= N"), 6),
    );
    const shrinking = shrunk(theoryOf(QUORUM.replaceAll("> N", "> 0"), "1.."), derivation);
    let result = shrinking.next();
    while (!result.done) result = shrinking.next();
    expect([result.value.sizes, result.value.steps.length]).toEqual([[2], 4]);
  });
});

test("an initial state has numbers that lie between the constants, and meets demands", () => {
  const text = `var low, high: real = any\nvar x[Id]: bool = false
    initially 0.0 < low and low < high and high < 1.5\nnever b: exists(i: Id) x[i]`;
  const instance = new Instance(theoryOf(text, 2), [2]);
  const random = randomFrom(1);
  const [low, high] = instance.initialState(random, [{ slot: 1, values: [1_400_000] }]);
  expect([0 < low, low < high, high]).toEqual([true, true, 1_400_000]);
  expect(instance.initialState(random, [{ slot: 0, values: [0] }])).toBeUndefined();
});

describe("an instance", () => {
  const startOf = (text, size) => {
    const instance = new Instance(theoryOf(text, "2.."), [size]);
    return { instance, state: instance.initialState(randomFrom(0)) };
  };

  test("gives up on moves that would fill the heap", () => {
    const text = `var x[Id]: bool = false  never all: forall(i: Id) x[i]
      go(i: Id, j: Id, k: Id): { x[i]' = x[j] or not x[k] }`;
    const { instance, state } = startOf(text, 1000);
    expect(() => instance.enabled(state)).toThrow("a state has too many steps to list");
  });

  test("gives up on an initial condition that would", () => {
    const text = `var x[Id]: bool = any  never all: forall(i: Id) x[i]
      initially forall(i: Id) forall(j: Id) i == j or not x[i] or not x[j]`;
    expect(() => startOf(text, 2000)).toThrow("the initial condition has too many cases");
  });

  test("adds exactly, though a part of the sum passes 2^53", () => {
    const text = `var on[Id]: bool = false  var r: int = 7  never off: r < 0
      var x, y: int = 4000000000000001  var z: int = 8000000000000001
      go: { r' = 3 * x - y - z }`;
    const { instance, state } = startOf(text, 2);
    const next = instance.blank();
    instance.apply(instance.moveOf(0, []), state, next);
    expect(next[state.indexOf(7)]).toBe(1);
  });
});
