/**
 * Runs the manual. A block marked `file=NAME` is written to that file. In a `console` block each
 * `$` line is run in the same folder, and must print the lines under it, where `...` stands for any
 * lines and times are not compared.
 */
import { spawnSync } from "node:child_process";
import {
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { LIMITS } from "../../text/limits.js";
import { grouped } from "../../text/words.js";
import { CLI, cli, ROOT, scratch } from "../support/cli.js";

const page = (name) => readFileSync(join(ROOT, name), "utf8");
const PAGES = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const timeless = (text) => text.replace(/\d+\.\d+ s\b/g, "0 s").trimEnd();

test.each(PAGES.filter((name) => page(name).includes("```console")))(
  "the commands in %s print what it shows",
  (name) => {
    const [cwd, bin] = [scratch(), scratch()];
    symlinkSync(CLI, join(bin, "countermodel"));
    symlinkSync(join(ROOT, "examples"), join(cwd, "examples"));
    for (const [, info, body] of page(name).matchAll(/^```(.*)\n([^]*?)^```$/gm)) {
      const file = /file=(\S+)/.exec(info)?.[1];
      if (file) writeFileSync(join(cwd, file), body);
      for (const [, command, shown] of info === "console"
        ? body.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm)
        : []) {
        const { stdout } = spawnSync("sh", ["-c", `exec 2>&1; ${command}`], {
          cwd,
          encoding: "utf8",
          env: { ...process.env, PATH: bin + delimiter + process.env.PATH },
        });
        const pieces = timeless(shown)
          .split(/\n? *\.\.\.$\n?/m)
          .map((piece) => piece.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"));
        expect(timeless(stdout), command).toMatch(new RegExp(`^${pieces.join("[^]*")}$`));
      }
    }
  },
);

test("the manual has every flag, and every example in the help runs", () => {
  const cwd = scratch();
  symlinkSync(join(ROOT, "examples"), join(cwd, "examples"));
  const commands = [
    ...cli(["--help"])
      .stdout.split("Commands:")[1]
      .split("Examples:")[0]
      .matchAll(/^ {2}(\w+)/gm),
  ]
    .map(([, command]) => command)
    .filter((command) => command !== "help");
  for (const command of commands) {
    const help = cli([command, "--help"]).stdout;
    for (const [flag] of help.matchAll(/--[a-z]+/g)) {
      expect(
        PAGES.some((name) => page(name).includes(`\`${flag}`)),
        flag,
      ).toBe(true);
    }
    for (const [, example] of help.matchAll(/^ {2}countermodel (.*)/gm)) {
      // A worker never ends by itself, and `test/batch/batch.test.ts` runs the whole bundle.
      if (command === "worker" || example === "batch --bundled") continue;
      expect(cli(example.split(" "), { cwd }).status, example).toBeLessThan(2);
    }
  }
});

test("the manual states every limit", () => {
  for (const { most } of Object.values(LIMITS)) {
    expect(page("docs/limits.md")).toContain(
      most % 2 ** 20 === 0 ? `${most / 2 ** 20} MiB` : `| ${grouped(most)} |`,
    );
  }
});

test.each(PAGES)("every path of the project that %s names exists", (name) => {
  const folders = readdirSync(ROOT).filter((entry) => statSync(join(ROOT, entry)).isDirectory());
  const isOurs = (path) => folders.includes(path.split("/")[0]) || /\.(ts|peggy)$/.test(path);
  const words = page(name).match(/(?<![\w./-])[\w.-]+(\/[\w.-]*)*(?<!\.)/g);
  const paths = words.filter((word) => /\/|\.ts$/.test(word) && isOurs(word));
  const links = [...page(name).matchAll(/\]\((?!https?:)([^)#]+)/g)];
  const linked = links.map(([, target]) => join(dirname(name), target));

  expect([...paths, ...linked].filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
