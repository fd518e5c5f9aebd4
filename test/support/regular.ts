/** The finder for regular invariants, run on the text of a system. */
import { readFileSync } from "node:fs";
import { findRegularInvariants } from "../../finder/regular/search.js";
import { readFcm } from "../../systems/fcm/read.js";
import { translateSchema } from "../../translators/indexed/translate.js";

export const example = (name) => readFileSync(`examples/${name}.fcm`, "utf8");

/** A system of these declarations, on a ring whose size is N. */
export const ring = (declarations) => `system ring
const N = 3
type Seat = 0..N - 1
${declarations}`;

export const ONE_TOKEN = ring(`var token[Seat]: bool = any
initially forall(i: Seat) token[i] == (i == 0)
process Node[i: Seat] {
  states idle, critical
  enter: idle -> critical when token[i]
  leave: critical -> idle
  pass: idle -> idle when token[i] { token[i]' = false, token[(i + 1) % N]' = true }
}
never two_inside: exists(i: Seat) exists(j: Seat) i != j and Node[i].critical and Node[j].critical
never token_lost: forall(i: Seat) not token[i]`);

/** It has a finite variable, and one that holds an index or a value outside the ring. */
export const SWEEP = ring(`var at: 0..N = 0
var done: bool = false
var swept[Seat]: bool = false
sweep: when at < N { swept[at]' = true, at' = at + 1 }
finish: when at == N { done' = true }
never missed: done and exists(i: Seat) not swept[i]`);

/** A regular invariant of it, but for the automaton. */
export const SWEEP_ALPHABET = {
  sort: "Seat",
  shortest: 2,
  globals: ["at", "done"],
  locals: ["at", "swept[]"],
  headers: [
    [true, "false"],
    ["N", "false"],
    ["N", "true"],
  ],
  letters: [
    [false, "false"],
    [false, "true"],
    [true, "false"],
  ],
};

export function theoryOf(text, sizes = "2..") {
  const { system } = readFcm({ name: "test.fcm", text }, { N: sizes });
  return translateSchema(system.family.schema(), { deadlock: false }).theory;
}

/** The findings for these goals, or by default for all. */
export function findingsIn(theory, names) {
  const goals = [...theory.goals.keys()].filter(
    (at) => names?.includes(theory.goals[at].name) ?? true,
  );
  const assignment = { theory, goals, isOpen: () => true, bytes: 2 ** 28, tally: { kept: 0 } };
  return [...findRegularInvariants(assignment)].filter(Boolean);
}

/** The token travels through a channel for each node. */
export const POSTED = ring(`channel link[Seat]: perfect { token, probe }
var held[Seat]: bool = any
initially forall(i: Seat) held[i] == (i == 0)
send(i: Seat): when held[i] { held[i]' = false, link[(i + 1) % N] ! token }
receive(i: Seat): { link[i] ? token, held[i]' = true }
never token_lost: forall(i: Seat) not held[i] and empty(link[i])`);
