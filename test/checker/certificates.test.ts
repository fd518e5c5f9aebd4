import { expect, test } from "vitest";
import { check, InputError, verify } from "../../index.js";

async function certificateFor(input, options) {
  return JSON.parse(JSON.stringify((await verify(input, options)).certificate));
}

test.each(["finder", "prover"])(
  "the %s's certificate for abp does not pass for abp-any-ack",
  async (engine) => {
    expect(check("abp-any-ack", await certificateFor("abp", { engine }))).toMatchObject({
      accepted: false,
      reason: expect.stringContaining("made for the system abp"),
    });
  },
);

test("the flags in a certificate are not applied", async () => {
  const certificate = await certificateFor("sliding-window", { set: { N: 3, W: 2 } });
  expect(check("sliding-window", certificate, { set: { N: 3, W: 2 } }).accepted).toBe(true);
  expect(check("sliding-window", certificate, { set: { N: 3, W: 3 } })).toMatchObject({
    accepted: false,
    reason: expect.stringContaining("--set N=3 --set W=2"),
  });
});

test("a property that the certificate leaves out is not called safe", async () => {
  const certificate = await certificateFor("philosophers", { property: "neighbours_eat" });
  expect(check("philosophers", certificate)).toMatchObject({
    accepted: true,
    verdict: "unknown",
    properties: [{ verdict: "safe" }, { name: "stuck", verdict: "unknown" }],
  });
  expect(check("philosophers", certificate, { property: "stuck" }).accepted).toBe(false);
  certificate.claims[0].properties.push("stuck");
  expect(check("philosophers", certificate).reason).toContain("violates stuck");
});

test.each([
  [
    "illinois",
    {},
    (claim) => claim.countermodel.cells[0].excluded.pop(),
    "leads out of the invariant",
  ],
  [
    "illinois",
    {},
    (claim) => claim.countermodel.cells[0].excluded.push({ bounds: [[0, 7]] }),
    "leaves out an initial state",
  ],
  ["illinois", {}, (claim) => (claim.countermodel.cells[0].excluded = []), "violates two_writers"],
  ["illinois", {}, (claim) => (claim.countermodel.cells = []), "leaves out an initial state"],
  [
    "illinois",
    {},
    (claim) => claim.countermodel.cells[0].excluded.push({ bounds: [[99, 1]] }),
    "does not fit",
  ],
  ["abp", {}, (claim) => claim.countermodel.cells.pop(), "leads out of the invariant"],
  ["abp", {}, (claim) => claim.countermodel.cells.push(claim.countermodel.cells[0]), "twice"],
  [
    "abp",
    {},
    (claim) => delete claim.countermodel.tracking,
    "damaged at claims.0.countermodel.tracking",
  ],
  [
    "mesi",
    { engine: "finder" },
    (claim) => claim.countermodel.symbols[0].tuples.pop(),
    "breaks a clause",
  ],
  ["mesi", { engine: "finder" }, (claim) => claim.countermodel.symbols.pop(), "gives no meaning"],
  ["mesi", { engine: "finder" }, (claim) => (claim.countermodel.sorts[0].size = 0), "no elements"],
  [
    "mesi",
    { engine: "finder" },
    (claim) => (claim.countermodel.symbols[1].table[0] = 9),
    "does not fit",
  ],
  ["abp-any-ack", {}, (claim) => claim.trace.steps.pop(), "does not end in a violation"],
  ["abp-any-ack", {}, (claim) => claim.trace.steps.shift(), "leads to another state"],
  ["abp-any-ack", {}, (claim) => (claim.trace.steps[2].arguments.b = 0), "is not enabled"],
  [
    "abp-any-ack",
    {},
    (claim) => (claim.trace.initial.acks = [1]),
    "does not start in an initial state",
  ],
  ["abp-any-ack", {}, (claim) => (claim.trace.steps[0].step = "Sender.nothing"), "has no step"],
  [
    "disconnect",
    {},
    (claim) => (claim.trace.steps[3].state.notices = []),
    "leads to another state",
  ],
])("%s, damage %#: rejected", async (name, options, damage, reason) => {
  const certificate = await certificateFor(name, { engine: "prover", ...options });
  damage(certificate.claims[0]);
  expect(check(name, certificate)).toMatchObject({
    accepted: false,
    reason: expect.stringContaining(reason),
  });
});

test("what is no certificate, or is one of a later version, is bad input", async () => {
  expect(() => check("abp", { hello: 1 })).toThrow(InputError);
  const later = { ...(await certificateFor("abp")), version: 3 };
  expect(() => check("abp", later)).toThrow("format version 3");
});
