import { expect, test } from "vitest";
import { replay } from "../../../checker/replay.js";
import { huntStates } from "../../../prover/finite/hunt.js";
import { lengthsOf, outcomeOf, translated } from "./outcomes.js";

/** One wrong digit resets the lock, and the noise makes the states many. */
const LOCK = `
  type Node: scalarset(6);
  var stage: 0..30; noise: array [Node] of 0..9;
  startstate stage := 0; clear noise end;
  ruleset digit: 0..3 do rule "try" stage < 30 ==>
    stage := digit = stage * 7 % 4 ? stage + 1 : 0
  end end;
  ruleset n: Node do rule "stir" noise[n] := (noise[n] + 1) % 10 end end;
  invariant "shut" stage < 30;`;

test("a hunt finds a deep bug, and leaves the noise out of its run", () => {
  const { system, theory, runOf } = translated(LOCK);
  const hunt = () => outcomeOf(huntStates, theory, { goals: [0], pauses: 20_000 });
  const outcome = hunt();
  expect(lengthsOf(outcome)).toEqual({ shut: 31 });
  expect(replay(system, "shut", runOf(outcome.derivations.get("shut")))).not.toBeTypeOf("string");
  expect(hunt().derivations).toEqual(outcome.derivations);
});

test("a hunt ends once no goal is open", () => {
  const outcome = outcomeOf(huntStates, translated(LOCK).theory, { standing: () => "derived" });
  expect(lengthsOf(outcome)).toEqual({});
});
