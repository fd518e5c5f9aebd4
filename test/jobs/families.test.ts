import { expect, test } from "vitest";
import { check, cover, exportTheory, read, verify } from "../../index.js";
import { formatVerification } from "../../report/terminal/verification.js";
import { itfOf } from "../../report/trace/itf.js";

const stored = (certificate) => JSON.parse(JSON.stringify(certificate));
const shown = (result) => formatVerification(result, (_, text) => text);

const LOCK = {
  text: `system lock const N = 3 type Id = 1..N var held: bool = false
    process P[i: Id] {
      states idle, critical, lost
      enter: idle -> critical when not held { held' = true }
      leave: critical -> idle { held' = false }
      panic: critical -> lost when not held
    }
    never two: exists(i: Id) exists(j: Id) i != j and P[i].critical and P[j].critical`,
};

/** Squaring an index stands in the way of a proof. With `LAP` at 3, only sizes above 3 go wrong. */
const SQUARES = {
  name: "squares.fcm",
  text: `system squares const N = 3 const LAP = 1000 type Id = 0..N - 1
    var at: Id = 0 var seen[Id]: bool = false
    jump: { at' = (at * at + 1) % N }
    mark(i: Id): { seen[i]' = true }
    idle: when at > N { at' = 0 }
    never far: exists(i: Id) seen[i] and i >= LAP`,
};

const CUB = {
  name: "pair.cub",
  text: `type state = Idle | Busy | Done
    array A[proc] : state
    init (z) { A[z] = Idle }
    unsafe (x) { A[x] = Done }
    unsafe (x y) { A[x] = Busy && A[y] = Busy }
    transition start (x) requires { A[x] = Idle } { A[x] := Busy }`,
};

test("a lock is safe for every size, with its facts, its dead step and a certificate", async () => {
  const set = { N: "2.." };
  const result = await verify(LOCK, { set, engine: "prover", explain: true });
  expect(result.properties).toMatchObject([
    {
      name: "two",
      covers: ["every N >= 2"],
      sizes: [{ name: "N", least: 2 }],
      countermodel: { kind: "invariant", form: "cubes" },
    },
  ]);
  expect(result.invariants[0].facts.join("\n")).toMatch(/^no i: not held and .*P\[i\]\./m);
  // A busy machine may cut the survey short, and it then says so.
  if (result.unused.complete) {
    expect(result.unused).toMatchObject({ steps: ["P.panic"], states: ["P.lost"] });
  }

  const certificate = stored(result.certificate);
  expect(certificate.version).toBe(2);
  expect(check(LOCK, certificate, { set }).verdict).toBe("safe");
  expect(check(LOCK, certificate, { set: { N: 5000 } }).verdict).toBe("safe");
  const careless = { text: LOCK.text.replace("when not held {", "{") };
  expect(check(careless, certificate, { set }).accepted).toBe(false);

  const renamed = JSON.parse(JSON.stringify(certificate).replaceAll('["held"', '["taken"'));
  expect(check(LOCK, renamed, { set }).reason).toBe("the system has no 'taken'");
});

test("a size that is past the limits has the verdict of its family", async () => {
  const { verdict, properties } = await verify(LOCK, { set: { N: 200_000 }, engine: "prover" });
  expect([verdict, properties[0].countermodel.form]).toEqual(["safe", "cubes"]);
});

test("a small size is verified and certified as a system with no family is", async () => {
  const { certificate, properties } = await verify(LOCK, { set: { N: 2 } });
  expect(properties[0]).not.toHaveProperty("sizes");
  expect(properties[0].covers).toEqual(["runs of any length"]);
  expect(certificate.version).toBe(properties[0].countermodel.form ? 2 : 1);
});

test("past an obstacle a range is safe size by size, and no size may be left out", async () => {
  const set = { N: "2..4" };
  const result = await verify(SQUARES, { set, property: "far" });
  expect(result.properties[0]).toMatchObject({
    covers: ["every N from 2 to 4"],
    countermodel: { size: "an invariant for each of 3 sizes", form: "size by size" },
  });
  expect(result.unused.steps).toEqual(["idle"]);

  const certificate = stored(result.certificate);
  expect(check(SQUARES, certificate, { set }).properties[0].verdict).toBe("safe");
  const wider = check(SQUARES, certificate, { set: { N: "2..5" } });
  expect(wider.properties[0]).toMatchObject({
    verdict: "unknown",
    safeSizes: [{ N: 2 }, { N: 3 }, { N: 4 }],
  });

  const [first] = certificate.claims;
  const repeated = { ...certificate, claims: [first, first, first] };
  expect(check(SQUARES, repeated, { set, property: "far" }).reason).toBe(
    "it leaves out some sizes of far",
  );
  const unsized = { ...certificate, claims: [{ ...first, sizes: undefined }] };
  expect(check(SQUARES, unsized, { set }).reason).toBe("it does not say for which N it holds");
});

test("an error that only a greater size has is the reason for an unknown", async () => {
  const text = "system late const N >= 1\nvar x: 0..1 = N\nnever far: x > N";
  const { properties } = await verify({ text }, { set: { N: "1..2" }, property: "far" });
  expect(properties[0].reason).toContain("refused at line 2: 2 is outside 0..1 (with N = 2)");
});

test("past an obstacle a bug is a verdict, but only for a range that has its size", async () => {
  const set = { N: "2..", LAP: 3 };
  const result = await verify(SQUARES, { set, engine: "prover" });
  const [far, range] = result.properties;
  expect([result.verdict, far.trace.sizes]).toEqual(["unsafe", { N: 4 }]);
  expect(range).toMatchObject({ verdict: "unknown", obstacle: { file: "squares.fcm", line: 3 } });
  expect(shown(result)).toContain("it is safe for N = 2..");

  const certificate = stored(result.certificate);
  expect(check(SQUARES, certificate, { set }).verdict).toBe("unsafe");
  expect(check(SQUARES, certificate, { set: { N: "2..3", LAP: 3 } }).reason).toContain(
    "it is for N = 4, which is not asked for",
  );
});

test("a trace of a .cub file has a lane for each process, and names its unsafe", async () => {
  const result = await verify(CUB, { engine: "prover" });
  const { trace } = result.properties[0];
  expect(trace).toMatchObject({
    sizes: { N: 2 },
    actors: ["proc 1", "proc 2"],
    violated: "the unsafe at line 5",
  });
  expect(trace.steps.map(({ actor }) => actor).sort()).toEqual(["proc 1", "proc 2"]);
  expect(shown(result)).toMatch(
    /^safety: unsafe with N = 2, in 2 steps\n {2}start: A\[_\] = Idle\n {5}proc 1 {2}proc 2\n/,
  );
  expect(itfOf(trace, "pair.cub", "safety", "plain")["#meta"].sizes).toEqual({ N: 2 });
});

test("the copies of an open family share the steps that are covered", async () => {
  const options = { set: { N: "2.." }, engine: "prover" };
  const { steps, certificate } = await cover(LOCK, options);
  const verdicts = ["P.enter covered", "P.leave covered", "P.panic never"];
  const listed = (all) => all.map(({ step, verdict }) => `${step} ${verdict}`);
  expect(listed(steps)).toEqual(verdicts);
  expect(listed(check(LOCK, stored(certificate), options).steps)).toEqual(verdicts);
});

test("a system with numbers and no sizes is judged by the same searches", async () => {
  const text = `system t var x: int = 0 var y: real = 0.5 up: { x' = x + 1, y' = y + 0.25 }
    never low: y < 0.5 never high: x > 2`;
  const { properties, invariants } = await verify({ text }, { engine: "prover", explain: true });
  expect(properties[1].trace.steps.at(-1).state).toEqual({ x: 3, y: 1.25 });
  expect(invariants[0].facts).toEqual(["never: y < 0.5"]);
});

test("an outline has the open sizes", () => {
  expect(read(LOCK, { set: { N: "2..6" } })).toMatchObject({
    sizes: [{ name: "N", least: 2, most: 6 }],
    properties: ["two"],
  });
});

test("a bug that needs two processes is found among sixty", async () => {
  const result = await verify("lossy-directory-stale", { set: { N: 60 }, engine: "prover" });
  const { trace } = result.properties[0];
  expect(Object.keys(trace.initial)).toContain("Client[60]");
  expect(shown(result)).toContain("Client[_] = invalid");
});

test("a fixed size with too many states has the family's proof raced beside it", async () => {
  const { properties } = await verify("two-phase-commit", { set: { N: 14 } });
  expect(properties[0].countermodel.form).toMatch(/^(cubes|regular|orbits)$/);
});

test("a .cub file of one size has its lanes too", async () => {
  const { trace } = (await verify(CUB, { set: { N: 3 } })).properties[0];
  expect(trace).toMatchObject({ sizes: { N: 3 }, actors: ["proc 1", "proc 2", "proc 3"] });
});

test("an obstacle is shown only with the properties that it concerns", async () => {
  const text = `system pairs const N >= 2 type Id = 1..N
    var x[Id], y[Id]: bool = false var n: nat = 0
    go(i: Id, j: Id): when not x[i] and not y[j] { x[i]' = true, y[j]' = true }
    never uneven: (forall(i: Id) x[i]) and (exists(i: Id) not y[i])
    never big: n > N`;
  const { properties } = await verify({ text }, { engine: "prover", timeout: 0.5 });
  const lines = properties.map(({ name, obstacle }) => `${name} ${obstacle?.line}`);
  expect(lines).toEqual(["uneven undefined", "big 5"]);
});

test("with an int, nothing is searched past an obstacle, and the answer says so", async () => {
  const open = await verify({ text: `${SQUARES.text} var n: int = 0` }, { set: { N: "2.." } });
  expect(open.properties[0]).toMatchObject({
    reason: "it cannot be translated",
    obstacle: { line: 3 },
    advice: ["rewrite that place, or give the numbers finite types"],
  });
});

test("a property that cannot be kept open leaves the others their proofs", async () => {
  const text = `${LOCK.text}
    never square: exists(i: Id) P[i].critical and i * i == 2 * N + 1`;
  const set = { N: "2.." };
  const { properties } = await verify({ text }, { set });
  const [two, square] = properties;
  expect([two.name, two.verdict]).toEqual(["two", "safe"]);
  expect([square.name, square.verdict, square.trace.sizes]).toEqual(["square", "unsafe", { N: 4 }]);

  expect(() => exportTheory({ text }, { set })).toThrow("no theory covers every size");
  expect(exportTheory({ text }, { set, property: "two" })).toContain("every N >= 2");
});
