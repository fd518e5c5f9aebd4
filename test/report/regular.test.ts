import fc from "fast-check";
import { expect, test } from "vitest";
import { verify } from "../../index.js";
import { LetterSets } from "../../report/invariant/letter-sets.js";
import { stateRegular } from "../../report/invariant/regular.js";
import { product } from "../support/dice.js";
import { ONE_TOKEN, SWEEP, SWEEP_ALPHABET, theoryOf } from "../support/regular.js";
import { runs } from "../support/runs.js";

test("--explain gives the pattern along the ring", async () => {
  const options = { set: { N: "2.." }, engine: "finder", explain: true, property: "token_lost" };
  const { invariants } = await verify("token-ring", options);
  expect(invariants[0].lines).toContain("along Seat: (not token)* token (not token)*");
});

test("what the header and the letters never are is said apart from the pattern", () => {
  const invariant = {
    ...SWEEP_ALPHABET,
    starts: [0, 1, 1],
    next: [
      [-1, 0, 2],
      [-1, 1, -1],
      [2, -1, -1],
    ],
    accepting: [false, true, true],
  };
  expect(stateRegular(theoryOf(SWEEP), invariant)).toEqual([
    "never: at != N and done",
    "at no Seat: is at and swept",
    "if at != N, along Seat: swept* (is at) (is not at and not swept)*",
    "if at == N, along Seat: swept*",
  ]);
});

test("an automaton with no short pattern is given as a table", () => {
  const next = [0, 1, 2, 3, 4, 5, 6].map((state) => [(2 * state) % 7, (2 * state + 1) % 7]);
  const invariant = {
    sort: "Seat",
    shortest: 2,
    globals: [],
    locals: ["token[]"],
    headers: [[]],
    letters: [["false"], ["true"]],
    starts: [0],
    next,
    accepting: next.map((_, state) => state === 1),
  };
  expect(stateRegular(theoryOf(ONE_TOKEN), invariant).slice(0, 3)).toEqual([
    "along Seat: a walk from 1 to an end",
    "from 1: (not token) -> 1, token -> 2",
    "from 2: (not token) -> 3, token -> 4, end",
  ]);
});

test("the words for a set of letters hold of just those letters", () => {
  const fields = ["a", "b", "c"].map((name) => ({ name: [`${name}[`, "]"] }));
  const entries = [
    ["false", "true"],
    ["0", "1", "2"],
    ["0", "1", "2", "3"],
  ];
  const sets = new LetterSets(
    fields,
    entries.map((own, field) => ({ field, entries: own })),
    true,
  );
  const all = product(entries.map((own) => [...own.keys()]));
  const holds = (text, letter) => {
    const code = text.replaceAll("and", "&&").replaceAll("or", "||").replaceAll("not ", "!");
    return Boolean(new Function("a", "b", "c", `return ${code}`)(...letter));
  };

  const isExact = (letters, others) => {
    const facts = sets.exactly(letters, "+", "-");
    const meets = (letter) =>
      facts.every((fact) => holds(fact.slice(1), letter) === (fact[0] === "+"));
    expect(all.filter(meets)).toEqual(letters);

    const rest = others.filter((letter) => !letters.includes(letter));
    const apart = sets.apart(letters, rest);
    expect([...letters, ...rest].filter((letter) => holds(apart, letter))).toEqual(letters);
  };
  fc.assert(fc.property(fc.subarray(all), fc.subarray(all), isExact), runs(50));
});
