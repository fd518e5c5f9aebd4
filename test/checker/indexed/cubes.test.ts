/** Invariants that are right, each beside some that are wrong in one way. */
import { describe, expect, test } from "vitest";
import { Undecided } from "../../../checker/cover.js";
import { cubesFlaw } from "../../../checker/indexed/cubes.js";
import * as make from "../../../logic/indexed/build.js";
import { ALWAYS, NEVER } from "../../../logic/indexed/formula.js";

const { and, compare, equal, not, or, read, sum, value, variable } = make;
const FLAG = { kind: "finite", names: ["no", "yes"] };
const ID = { kind: "index", sort: 0, outside: [] };
const [NO, YES, NONE] = [value(0), value(1), value(-1)];
const [p, q, j, k] = [0, 1, 2, 3].map(variable);

const forall = ({ id }, body) => make.forall([{ id, sort: 0 }], body);
const exists = ({ id }, body) => make.exists([{ id, sort: 0 }], body);
const field = (indices, range, position?) => {
  return { name: ["x"], dimensions: Array(indices).fill(0), range, position };
};
const set = (field, at, value) => ({ field, at, value, each: [], condition: ALWAYS });
const rule = (label, guard, writes, more = {}) => {
  return { label, parameters: [ID], guard, writes, takes: [], appends: [], ...more };
};
const theoryOf = (parts, { least = 1, most = Infinity } = {}) => ({
  name: "test",
  sorts: [{ name: "Id", least, most, outside: ["none"] }],
  queues: [],
  initial: NEVER,
  rules: [],
  hints: [],
  ...parts,
  goals: [{ name: "safety", bad: parts.bad ?? NEVER }],
});
const is = (field, at, ...values) => ({ field, at, values, negated: false });
const isNot = (field, at, ...values) => ({ field, at, values, negated: true });
const cube = (count, ...parts) => ({
  elements: [count],
  memberships: parts.filter((part) => "values" in part),
  inequalities: parts.filter((part) => "terms" in part),
  subwords: parts.filter((part) => "letters" in part),
});
const flaw = (theory, ...cubes) => cubesFlaw(theory, [0], cubes);

const INSIDE = 0;
const inside = (who) => equal(read(INSIDE, [who]), YES);
const NOBODY = forall(j, not(inside(j)));
const TWO = exists(j, exists(k, and([not(equal(j, k)), inside(j), inside(k)])));
const NO_TWO = cube(2, is(INSIDE, [0], 1), is(INSIDE, [1], 1));
const UNSAFE = "a state in no cube may violate safety";

describe("a lock with an owner", () => {
  const OWNER = 1;
  const isFree = equal(read(OWNER), NONE);
  const enter = rule("enter", isFree, [set(INSIDE, [p], YES), set(OWNER, [], p)]);
  const leave = rule("leave", not(isFree), [set(INSIDE, [read(OWNER)], NO), set(OWNER, [], NONE)]);
  const lock = theoryOf({
    fields: [field(1, FLAG), field(0, { ...ID, outside: [-1] })],
    initial: and([NOBODY, isFree]),
    rules: [enter, leave],
    bad: TWO,
  });
  const owns = cube(1, is(INSIDE, [0], 1), isNot(OWNER, [], 0));

  test("is safe since whoever is inside owns it", () => {
    expect(flaw(lock, owns)).toBeUndefined();
  });

  test("has each of the three conditions checked", () => {
    expect(flaw(lock)).toBe(UNSAFE);
    expect(flaw(lock, NO_TWO)).toBe("enter may lead into cube 1");
    expect(flaw(lock, owns, cube(0, is(OWNER, [], -1)))).toBe(
      "cube 2 may hold in an initial state",
    );
    expect(flaw(lock, cube(0))).toBe("cube 1 may hold in an initial state");
  });

  test("counts the first of two writes to one place", () => {
    const twice = (writes) => ({ ...lock, rules: [rule("twice", ALWAYS, writes)] });
    const writes = [set(INSIDE, [p], NO), set(INSIDE, [p], YES)];
    expect(flaw(twice(writes), owns)).toBeUndefined();
    expect(flaw(twice(writes.toReversed()), owns)).toBe("twice may lead into cube 1");
  });

  test("knows that a write's condition fails where the place keeps its value", () => {
    const isHeld = and([not(isFree), inside(read(OWNER))]);
    const clear = {
      ...set(INSIDE, [j], NO),
      each: [{ id: j.id, sort: 0 }],
      condition: not(isHeld),
    };
    const rules = [rule("seize", ALWAYS, [clear, set(OWNER, [], p)])];
    const idleOwner = cube(1, is(INSIDE, [0], 1), is(OWNER, [], 0));
    expect(flaw({ ...lock, rules, goals: [{ bad: NEVER }] }, idleOwner)).toBeUndefined();
  });

  test("lets two parameters be one element", () => {
    const rules = [rule("pair", equal(p, q), [set(INSIDE, [q], YES)], { parameters: [ID, ID] })];
    expect(flaw({ ...lock, rules }, owns)).toBe("pair may lead into cube 1");
  });

  test("needs no invariant for one process", () => {
    const sized = (most) => ({ ...lock, sorts: [{ ...lock.sorts[0], most }] });
    expect([flaw(sized(1)), flaw(sized(2))]).toEqual([undefined, UNSAFE]);
  });

  test.each([
    null,
    { ...owns, elements: [] },
    { ...owns, elements: [0.5] },
    { ...owns, elements: [2 ** 40] },
    { ...owns, subwords: undefined },
    { ...owns, memberships: [null] },
    cube(1, is(2, [0], 1)),
    cube(1, is(INSIDE, [], 1)),
    cube(1, is(INSIDE, [1], 1)),
    cube(1, is(INSIDE, [-1], 1)),
    cube(1, is(INSIDE, [0], 2)),
    cube(1, is(INSIDE, [0], "1")),
    cube(1, is(OWNER, [], 1)),
    cube(1, is(OWNER, [], -2)),
    cube(1, { ...is(INSIDE, [0], 1), negated: 0 }),
    cube(1, { terms: [{ field: INSIDE, at: [0], weight: 1 }], constant: 0, strict: false }),
    cube(1, { queue: 0, at: [], letters: [] }),
  ])("refuses the cube %j", (malformed) => {
    expect(flaw(lock, owns, malformed)).toBe("cube 2 does not fit the system");
  });

  test("refuses a goal that it does not have", () => {
    expect(cubesFlaw(lock, [1], [owns])).toMatch(/does not have/);
  });

  test("is undecided about a condition that is too long for the stack", () => {
    const bad = and(Array(100_000).fill(isFree));
    expect(() => flaw({ ...lock, goals: [{ name: "long", bad }] }, owns)).toThrow(Undecided);
  });

  test("is undecided about a cube with more elements than it can name", () => {
    expect(() => flaw(lock, owns, cube(30, is(INSIDE, [0], 1)))).toThrow(Undecided);
  });
});

describe("quantifiers", () => {
  const guarded = (guard, size?) => {
    const rules = [rule("enter", guard, [set(INSIDE, [p], YES)])];
    return theoryOf({ fields: [field(1, FLAG)], initial: NOBODY, rules, bad: TWO }, size);
  };
  const ENTERS = "enter may lead into cube 1";

  test("a universal guard speaks of the cube's elements, and an existential one does not", () => {
    expect(flaw(guarded(NOBODY), NO_TWO)).toBeUndefined();
    expect(flaw(guarded(not(exists(j, inside(j)))), NO_TWO)).toBeUndefined();
    expect(flaw(guarded(exists(j, not(inside(j)))), NO_TWO)).toBe(ENTERS);
  });

  test("a witness may differ for each element of a universal around it", () => {
    const fields = [field(1, FLAG)];
    const bad = forall(j, exists(k, not(equal(j, k))));
    expect(flaw(theoryOf({ fields, bad }))).toBe(UNSAFE);
    expect(flaw(theoryOf({ fields, bad }, { most: 1 }))).toBeUndefined();
  });

  test("the witnesses of many alternatives are not all named at once", () => {
    const alternatives = Array.from({ length: 40 }, () => JSON.parse(JSON.stringify(TWO)));
    const theory = (last) =>
      theoryOf({ fields: [field(1, FLAG)], bad: or([...alternatives, last]) });
    expect(flaw(theory(NEVER), NO_TWO)).toBeUndefined();
    expect(flaw(theory(exists(j, inside(j))), NO_TWO)).toBe(UNSAFE);
  });

  test("a count may be anything", () => {
    const few = compare("<=", make.count({ id: j.id, sort: 0 }, inside(j)));
    expect([few, not(few)].map((guard) => flaw(guarded(guard), NO_TWO))).toEqual([ENTERS, ENTERS]);
  });

  test("there are as many elements as the least size says", () => {
    const alone = (least) => guarded(forall(j, equal(j, p)), { least });
    const nobody = cube(1, is(INSIDE, [0], 1));
    expect([flaw(alone(2), nobody), flaw(alone(1), nobody)]).toEqual([undefined, ENTERS]);
  });
});

describe("positions", () => {
  const [NEXT, FIRST, BEFORE] = [1, 2, 3];
  const fields = [
    field(1, FLAG),
    field(1, ID, "next"),
    field(0, ID, "first"),
    field(2, FLAG, "before"),
  ];
  const next = (who) => read(NEXT, [who]);

  test("a token that starts at the first node and is passed on stays single", () => {
    const initial = forall(j, or([not(inside(j)), equal(j, read(FIRST))]));
    const ring = (writes) =>
      theoryOf({ fields, initial, rules: [rule("pass", inside(p), writes)], bad: TWO });
    const gives = set(INSIDE, [next(p)], YES);
    expect(flaw(ring([gives, set(INSIDE, [p], NO)]), NO_TWO)).toBeUndefined();
    expect(flaw(ring([gives]), NO_TWO)).toBe("pass may lead into cube 1");
  });

  test("a ring of two is ruled out only by the least size", () => {
    const bad = exists(j, equal(next(next(j)), j));
    const flaws = [2, 3].map((least) => flaw(theoryOf({ fields, bad }, { least })));
    expect(flaws).toEqual([UNSAFE, undefined]);
  });

  test("an element that no formula reads is named where a cube needs it", () => {
    const behind = cube(2, is(INSIDE, [0], 1), is(BEFORE, [1, 0], 1));
    const ahead = cube(2, is(INSIDE, [0], 1), is(BEFORE, [0, 1], 1));
    const theory = theoryOf({
      fields,
      bad: exists(j, and([inside(j), not(equal(j, read(FIRST)))])),
    });
    expect([flaw(theory, behind), flaw(theory, ahead)]).toEqual([undefined, UNSAFE]);
  });
});

describe("numbers", () => {
  const numbers = (kind, parts, low = -Infinity) => {
    const range = { kind, low, high: Infinity };
    return theoryOf({ fields: [field(0, range), field(1, range)], ...parts });
  };
  const [x, y] = [read(0), read(1, [j])];
  const less = (left, right, constant = 0) =>
    compare(
      "<",
      sum(
        [left, right].map((term, at) => [at === 0 ? 1 : -1, term]),
        constant,
      ),
    );

  test("there is a real between two neighbouring integers", () => {
    const bad = exists(j, and([less(x, y), less(y, x, -1)]));
    expect(["integer", "real"].map((kind) => flaw(numbers(kind, { bad })))).toEqual([
      undefined,
      UNSAFE,
    ]);
  });

  test("a range is known", () => {
    const bad = compare("<", x);
    expect([0, -1].map((low) => flaw(numbers("integer", { bad }, low)))).toEqual([
      undefined,
      UNSAFE,
    ]);
  });

  test.each(["integer", "real"])("tickets of %s stay below the counter", (kind) => {
    const draw = (step) => rule("draw", ALWAYS, [set(1, [p], x), set(0, [], sum([[1, x]], step))]);
    const tickets = (step) =>
      numbers(kind, { initial: forall(j, less(y, x)), rules: [draw(step)] });
    const terms = [
      { field: 0, at: [], weight: 1 },
      { field: 1, at: [0], weight: -1 },
    ];
    const reached = (strict) => cube(1, { terms, constant: 0, strict });
    expect(flaw(tickets(1), reached(false))).toBeUndefined();
    expect(flaw(tickets(0), reached(false))).toBe("draw may lead into cube 1");
    expect(flaw(tickets(0), reached(true))).toBeUndefined();
  });

  test("a sum that passes 2^53 is undecided", () => {
    const rules = [rule("grow", ALWAYS, [set(0, [], sum([[2 ** 30, x]], 1))])];
    const terms = [{ field: 0, at: [], weight: 2 ** 30 }];
    const large = cube(0, { terms, constant: 1, strict: false });
    expect(() => flaw(numbers("integer", { rules }), large)).toThrow(Undecided);
  });
});

describe("queues", () => {
  const queues = [{ name: ["q"], dimensions: [0], letter: [FLAG], lossy: true }];
  const sends = (letter) => ({ queue: 0, at: [p], each: [], condition: ALWAYS, letter: [letter] });
  const has = (...letters) => ({ queue: 0, at: [0], letters: letters.map((one) => [one]) });
  const channel = (...rules) =>
    theoryOf({ fields: [field(1, FLAG)], queues, initial: NOBODY, rules });
  const send = rule("send", ALWAYS, [], { appends: [sends(read(INSIDE, [p]))] });
  const enter = rule("enter", ALWAYS, [set(INSIDE, [p], YES)]);
  const sorted = [cube(1, has(1, 0)), cube(1, has(1), is(INSIDE, [0], 0))];

  test("a letter is appended at the end", () => {
    expect(flaw(channel(send, enter), ...sorted)).toBeUndefined();
    expect(flaw(channel(send, enter), sorted[0])).toBe("send may lead into cube 1");
    expect(flaw(channel(send, enter), ...sorted, cube(1, has(0, 1)))).toBe(
      "send may lead into cube 3",
    );
  });

  test("a letter is taken from the front", () => {
    const taking = (letter) =>
      rule("take", ALWAYS, [set(INSIDE, [p], YES)], {
        takes: [{ queue: 0, at: [p], letter: [letter] }],
      });
    const cubes = [cube(1, has(1, 0)), cube(1, has(0), is(INSIDE, [0], 1))];
    expect(flaw(channel(taking(YES)), ...cubes)).toBeUndefined();
    expect(flaw(channel(taking(NO)), ...cubes)).toBe("take may lead into cube 2");
  });
});
