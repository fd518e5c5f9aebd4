/** Runs a command as a whole process, and measures it. Peak memory needs GNU time. */
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export interface Measurement {
  readonly seconds: number;
  /** NaN without GNU time. */
  readonly megabytes: number;
  /** Null if the command ran out of time. */
  readonly status: number | null;
  readonly output: string;
}

export const COUNTERMODEL = [process.execPath, "dist/cli.cjs"];

export function pathOf(program: string): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, program)).find((path) => existsSync(path));
}

export function onPath(program: string): boolean {
  return pathOf(program) !== undefined;
}

const HAS_GNU_TIME =
  spawnSync("/usr/bin/time", ["-f", "%M", "true"]).status === 0 && onPath("timeout");

function underGnuTime(command: readonly string[], limitSeconds: number): string[] {
  const limited = ["timeout", "--foreground", "-s", "KILL", String(limitSeconds), ...command];
  return ["/usr/bin/time", "-f", "\npeak %M", ...limited];
}

export function measure(command: readonly string[], limitSeconds: number = 60): Measurement {
  // Node reads extra certificates at every start, which would pad the baseline and flatter each
  // ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const [program, ...args] = HAS_GNU_TIME ? underGnuTime(command, limitSeconds) : command;
  const start = performance.now();
  const run = spawnSync(program, args, {
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    input: "",
    timeout: HAS_GNU_TIME ? undefined : Math.ceil(limitSeconds * 1000),
    killSignal: "SIGKILL",
  });
  const seconds = (performance.now() - start) / 1000;
  return {
    seconds,
    megabytes: Number(/peak (\d+)\s*$/.exec(run.stderr)?.[1]) / 1024,
    status: seconds >= limitSeconds ? null : run.status,
    output: run.stdout,
  };
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function printTable(heading: readonly string[], rows: readonly (readonly string[])[]): void {
  const rule = heading.map((_, column) => (column > 0 ? "---:" : "---"));
  const lines = [heading, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |\n`);
  console.log(lines.join(""));
}
