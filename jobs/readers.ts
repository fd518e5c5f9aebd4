/** Every format that can be read. A new reader is one row here. */
import type { Problem } from "../logic/first-order/problem.js";
import { readProver9 } from "../logic/prover9/read.js";
import { type Includer, readTptp } from "../logic/tptp/read.js";
import { readCub } from "../systems/cub/read.js";
import { readFcm } from "../systems/fcm/read.js";
import { readMurphi } from "../systems/murphi/read.js";
import { readScm } from "../systems/scm/read.js";
import { readSpec } from "../systems/spec/read.js";
import type { Reading } from "../systems/system.js";
import type { Source } from "../text/source.js";
import type { ReadOptions } from "./options.js";

interface Recognition {
  readonly format: string;
  readonly extensions: readonly string[];
  /** Of files that are there only to be included, and that a batch passes over. */
  readonly partExtensions?: readonly string[];
  /** How a file begins, after its comments. The first row that fits is taken. */
  readonly opening: RegExp;
  /** What gives the format away anywhere in a file, where no row's opening fits. */
  readonly telltale?: RegExp;
}

interface SystemReader extends Recognition {
  readonly gives: "system";
  /** Whether the format has constants for `--set`. */
  readonly hasConstants?: boolean;
  /** `mayStandIn` allows a small instance as the system, where the one asked for is large. */
  readonly read: (
    source: Source,
    set: NonNullable<ReadOptions["set"]>,
    mayStandIn?: boolean,
  ) => Reading;
}

interface TheoryReader extends Recognition {
  readonly gives: "theory";
  readonly read: (source: Source, include: Includer) => Problem;
}

export type Reader = SystemReader | TheoryReader;

/** Our own language. It is also what a text is taken for, where nothing tells its format. */
export const FCM: SystemReader = {
  format: "fcm",
  extensions: ["fcm"],
  opening: /^system\s/,
  gives: "system",
  hasConstants: true,
  read: readFcm,
};

/** What such a text is taken for where only a theory will do. */
export const PROVER9: TheoryReader = {
  format: "prover9",
  extensions: ["in", "p9"],
  opening: /^\w+\s*\(/,
  gives: "theory",
  read: readProver9,
};

export const READERS: readonly Reader[] = [
  FCM,
  {
    format: "spec",
    extensions: ["spec"],
    opening: /^vars\b/,
    gives: "system",
    read: readSpec,
  },
  {
    format: "scm",
    extensions: ["scm"],
    opening: /^scm\b/,
    // McScM's comments nest, so its opening may not be where they seem to end.
    telltale: /\bnb_channels\s*=/,
    gives: "system",
    read: readScm,
  },
  {
    format: "cub",
    extensions: ["cub"],
    opening: /^(\(\*|number_procs\b)/,
    // It may also begin as an `.fcm` file that lacks its first line does.
    telltale: /\btransition\s+\w+\s*\(|\bunsafe\s*[({]/,
    gives: "system",
    hasConstants: true,
    read: readCub,
  },
  {
    format: "murphi",
    extensions: ["m", "mur", "murphi"],
    opening: /^--/,
    // Its declarations may begin as those of an `.fcm` or a `.cub` file do.
    telltale: /\bstartstate\b(?!\s*:)/i,
    gives: "system",
    hasConstants: true,
    read: readMurphi,
  },
  {
    format: "tptp",
    extensions: ["p", "tptp"],
    partExtensions: ["ax"],
    opening: /^(fof|cnf|tff|thf|tcf|include)\s*\(/,
    gives: "theory",
    read: readTptp,
  },
  PROVER9,
];
