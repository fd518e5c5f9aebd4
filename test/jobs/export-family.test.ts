/** `export` of a system at all its sizes, and of a regular invariant at one. */
import { expect, test } from "vitest";
import { exportTheory, solve, verify } from "../../index.js";
import { lacks } from "../support/cli.js";
import { example, ONE_TOKEN, POSTED, ring, SWEEP } from "../support/regular.js";
import { expectReadByPeers, run } from "../support/tptp.js";

const source = (text) => ({ name: "test.fcm", text });
const exported = (text, options) =>
  exportTheory(source(text), { set: { N: "2.." }, format: "tptp", ...options });

const COPIED_TOKEN = ONE_TOKEN.replace("token[i]' = false, ", "");
const LAPS = ring(`var at: Seat = 0
var hops: 0..2 = 0
forward: when at != N - 1 { at' = (at + 1) % N, hops' = (hops + 1) % 3 }
never lapped: hops == 0 and at != 0`);
const CALLS = ring(`var peer[Seat]: Seat = any
var busy[Seat]: bool = false
initially forall(i: Seat) peer[i] == i
call(i: Seat, j: Seat): when not busy[i] { peer[i]' = j, busy[i]' = true }
never foreign: exists(i: Seat) busy[i] and peer[i] != i`);
const MAIL = ring(`channel box[Seat]: lossy bool
var got: bool = false
post: { forall(j: Seat) { box[j] ! true } }
take(i: Seat): { box[i] ? true, got' = true }
never received: got`);

test.each([
  ["a token ring", ONE_TOKEN, "2..", "prover9", "CounterSatisfiable"],
  ["annihilation", example("annihilation"), "2..", "tptp", "CounterSatisfiable"],
  ["a ring that copies its token", COPIED_TOKEN, "2..", "prover9", "Theorem"],
  ["rings too small for a bug", LAPS, "2..3", "tptp", "CounterSatisfiable"],
  ["rings large enough for it", LAPS, "2..4", "tptp", "Theorem"],
])("the clauses over words decide %s", async (_, text, N, format, status) => {
  const theory = exported(text, { set: { N }, format });
  expect(theory).toContain("% A finite countermodel is a regular invariant.");
  const name = format === "tptp" ? "ring.p" : "ring.in";
  expect((await solve({ name, text: theory })).status).toBe(status);
});

test.skipIf(lacks("eprover")).each([
  ["an array of indices", CALLS],
  ["channels", MAIL],
])("E finds the bug of a system with %s", (_, text) => {
  const theory = exported(text);
  expect(theory).toContain("% Every countermodel is infinite");
  expectReadByPeers(theory);
  expect(run("eprover", ["--auto", "--silent"], theory).stdout).toContain("SZS status Theorem");
});

test("the paper's encoding is refused for open sizes", () => {
  const options = { set: { N: "2.." }, encoding: "paper" };
  expect(() => exportTheory({ text: ONE_TOKEN }, options)).toThrow("for one size at a time");
});

test("numbers are refused, and so is a size that is used as one", () => {
  expect(() => exported(`${CALLS}\nvar calls: nat = 0`)).toThrow(
    /since it has an int, a real, a nat/,
  );
  expect(() => exported(`${ONE_TOKEN}\nnever odd: token[N / 2]`)).toThrow(
    /no theory covers every size/,
  );
});

test.skipIf(lacks("z3")).each([
  ["philosophers", example("left-handed")],
  ["a sweep", SWEEP],
  ["a token in the post", POSTED],
])(
  "z3 confirms a regular invariant of %s at one size, and refutes a damaged one",
  async (_, text) => {
    const result = await verify(source(text), {
      set: { N: "2.." },
      engine: "finder",
      verdictsOnly: true,
    });
    const certificate = JSON.parse(JSON.stringify(result.certificate));
    const answers = (N) => {
      const smtlib = exported(text, { set: { N }, format: "smtlib", certificate });
      return [...new Set(run("z3", ["-in"], smtlib).stdout.trim().split("\n"))].sort();
    };
    expect(answers("5")).toEqual(["unsat"]);
    expect(() => answers("2..")).toThrow(/for one size at a time/);

    const { countermodel } = certificate.claims.find(
      (claim) => claim.countermodel.letters.length > 1,
    );
    countermodel.next = countermodel.next.map((row) => row.with(0, -1));
    expect(answers("5")).toEqual(["sat", "unsat"]);
  },
);
