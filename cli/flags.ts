/** Every flag, once. Commands pick from this table, and their help is made from it. */
import { InvalidArgumentError, Option } from "commander";
import type { Shard } from "../batch/interface.js";
import { MOST_JOBS, shardIn } from "../batch/shares.js";
import { DEFAULT_TIMEOUT_SECONDS, type Limits } from "../jobs/context.js";
import type { ExportOptions } from "../jobs/export.js";
import type { EngineOptions, ExplainOptions, ModelOptions } from "../jobs/options.js";

export interface Flags extends ExportOptions, EngineOptions, ExplainOptions, ModelOptions, Limits {
  readonly property?: string[];
  readonly json?: boolean;
  readonly certificate?: string;
  readonly trace?: string;
  readonly itf?: string;
  readonly report?: string;
  readonly bundled?: boolean;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly queue?: string;
  readonly out?: string;
  readonly resume?: boolean;
  readonly junit?: string;
  readonly csv?: string;
  readonly certificates?: string;
}

interface Flag {
  /** What follows the flag, if anything does. */
  readonly operand?: string;
  readonly help: string;
  /** `earlier` is the value so far of a flag that may be repeated. */
  readonly parse?: (text: string, earlier: never) => unknown;
  readonly choices?: readonly string[];
  readonly byDefault?: string | number;
}

const FLAGS: Readonly<Record<keyof Flags, Flag>> = {
  property: {
    operand: "name",
    help: "take only this property, or the built-in 'deadlock'; may be repeated",
    parse: (name: string, earlier: string[] = []) => [...earlier, name.normalize("NFC")],
  },
  set: {
    operand: "name=value",
    help: "give a constant a value, or the range 2..6, 2.. or any; may be repeated",
    parse: setting,
  },
  lossy: { help: "treat every channel as lossy" },
  engine: {
    operand: "engine",
    help: "which engines run",
    choices: ["race", "finder", "prover"],
    byDefault: "race",
  },
  timeout: {
    operand: "seconds",
    help: "give up after this long",
    parse: seconds,
    byDefault: DEFAULT_TIMEOUT_SECONDS,
  },
  memory: {
    operand: "megabytes",
    help: "the memory for the whole run (default: 4096, or half of the machine's)",
    parse: megabytes,
  },
  json: { help: "print one JSON object" },
  certificate: {
    operand: "file",
    help: "the certificate to write; for export, the one whose proof obligations to print",
  },
  explain: { help: "state the invariant that makes each safe property safe" },
  trace: { operand: "file", help: "write the first trace in the Informal Trace Format" },
  itf: { operand: "file", help: "as --trace, in the strict form that Rust's itf crate reads" },
  report: { operand: "file", help: "write a self-contained HTML page" },
  format: {
    operand: "format",
    help: "the language of the theory",
    choices: ["prover9", "tptp", "smtlib"],
    byDefault: "prover9",
  },
  encoding: {
    operand: "encoding",
    help: "how a system is written as a theory",
    choices: ["default", "paper"],
    byDefault: "default",
  },
  size: { operand: "n", help: "look only for models with this many elements", parse: count },
  models: {
    operand: "n|all",
    help: "with --size, list models of which no two are isomorphic",
    parse: (text) => (text === "all" ? text : count(text)),
  },
  tables: { help: "print models as readable tables" },
  bundled: { help: "add every bundled system" },
  jobs: {
    operand: "n",
    help: "how many jobs run at once (default: one for each core)",
    parse: jobs,
  },
  shard: { operand: "i/n", help: "take only the i-th of n shares of the jobs", parse: shard },
  queue: { operand: "url", help: "the Redis server through which jobs reach workers" },
  out: { operand: "file", help: "append each result to this file, as a line of JSON" },
  resume: { help: "skip the jobs that the --out file has already" },
  junit: { operand: "file", help: "write the results as JUnit XML" },
  csv: { operand: "file", help: "write the results for a spreadsheet" },
  certificates: { operand: "folder", help: "write each job's certificate into this folder" },
};

export function optionOf(name: keyof Flags): Option {
  const { operand, help, parse, choices, byDefault } = FLAGS[name];
  const option = new Option(operand ? `--${name} <${operand}>` : `--${name}`, help);
  if (parse) option.argParser(parse as (text: string, earlier: unknown) => unknown);
  if (choices) option.choices(choices);
  if (byDefault !== undefined) option.default(byDefault);
  return option;
}

function setting(text: string, earlier: Flags["set"] = {}): Flags["set"] {
  const [, name, value] = /^\s*([^=\s]+)\s*=(.+)$/.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError("Write NAME=VALUE, such as N=3.");
  return { ...earlier, [name.normalize("NFC")]: value };
}

function seconds(text: string): number {
  if (!/^(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/.test(text) || Number(text) <= 0) {
    throw new InvalidArgumentError("Write a number of seconds above 0.");
  }
  return Number(text);
}

function count(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Write a whole number above 0.");
  return Number(text);
}

function jobs(text: string): number {
  if (count(text) > MOST_JOBS) throw new InvalidArgumentError(`Write at most ${MOST_JOBS}.`);
  return count(text);
}

function shard(text: string): Shard {
  const share = shardIn(text);
  if (!share) throw new InvalidArgumentError("Write I/N with I from 1 to N, such as 2/3.");
  return share;
}

function megabytes(text: string): number {
  const [, amount, unit = ""] = /^(\d+\.?\d*)\s*(?:([mg])i?b?)?$/i.exec(text) ?? [];
  if (!amount) {
    throw new InvalidArgumentError("Write megabytes, such as 512, or gigabytes, such as 2G.");
  }
  return Number(amount) * (unit.toLowerCase() === "g" ? 1024 : 1);
}
