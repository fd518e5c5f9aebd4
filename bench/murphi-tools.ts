/**
 * CMurphi and Rumur. Each compiles a model to a program, and that is on the clock. Each gets the
 * better of a build that is quick to make and one that is quick to run.
 */
import { copyFileSync, realpathSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Row } from "./corpus.js";
import { type Measurement, pathOf } from "./measure.js";
import { scratchFile } from "./scratch.js";
import type { Attempt, Tool } from "./tool.js";

/** CMurphi's table has a fixed size, and it takes time to clear a large one. */
const CMURPHI_BUILDS = [
  { flags: ["-O0"], megabytes: 32 },
  { flags: ["-O2"], megabytes: 500 },
];
/** The second is what `rumur-run` passes. */
const RUMUR_BUILDS = [["-O0"], ["-O3", "-march=native", "-flto", "-fwhole-program"]];

function isFixedModel({ path, flags }: Row): boolean {
  return path.endsWith(".m") && flags.length === 0;
}

/** Its headers are in `include`, beside the folder that `mu` was built in. */
function cmurphiAttempts(row: Row): Attempt[] {
  if (!isFixedModel(row)) return [];
  const headers = join(dirname(realpathSync(pathOf("mu") ?? "mu")), "..", "include");
  const [model, code, program] = ["model.m", "model.cpp", "cmurphi"].map(scratchFile);
  copyFileSync(row.path, model);
  return CMURPHI_BUILDS.map(({ flags, megabytes }) => ({
    builds: [
      ["mu", "-b", model],
      ["g++", ...flags, "-w", `-I${headers}`, "-o", program, code],
    ],
    command: [program, "-ndl", "-pn", `-m${megabytes}`],
  }));
}

function rumurAttempts(row: Row): Attempt[] {
  if (!isFixedModel(row)) return [];
  const [code, program] = ["model.c", "rumur"].map(scratchFile);
  const atomics = process.arch === "x64" ? ["-mcx16"] : [];
  return RUMUR_BUILDS.map((flags) => ({
    builds: [
      ["rumur", "--deadlock-detection", "off", "--output", code, row.path],
      ["cc", "-std=c11", ...flags, ...atomics, "-w", "-o", program, code, "-lpthread"],
    ],
    command: [program],
  }));
}

function cmurphiVerdict({ output }: Measurement): string | undefined {
  if (output.includes("No error found")) return "safe";
  const isOutOfRoom = /Internal Error|table full|Too many active states/i.test(output);
  return /^(Result|Error):/m.test(output) && !isOutOfRoom ? "unsafe" : undefined;
}

function rumurVerdict({ output }: Measurement): string | undefined {
  if (output.includes("No error found")) return "safe";
  return /\d+ error\(s\) found/.test(output) ? "unsafe" : undefined;
}

export const CMURPHI: Tool = {
  name: "cmurphi",
  program: "mu",
  attempts: cmurphiAttempts,
  verdict: cmurphiVerdict,
};

export const RUMUR: Tool = { name: "rumur", attempts: rumurAttempts, verdict: rumurVerdict };
