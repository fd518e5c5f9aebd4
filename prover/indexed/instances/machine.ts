/**
 * The rules of a theory, compiled to JavaScript once for all its sizes. Each rule has functions of
 * its own, which the runtime optimises one by one as they grow hot.
 *
 * A move has its rule as the lowest digit. The others say, from the first parameter on, which of
 * that parameter's values it takes.
 */
import type { Formula } from "../../../logic/indexed/formula.js";
import type { IndexedRule, IndexedTheory, Places } from "../../../logic/indexed/theory.js";
import { OutOfRoom } from "../../../text/limits.js";
import { isNumber, type Cells, type Layout } from "./layout.js";
import { conjunctsOf, visit, withNarrowScopes } from "./parts.js";
import { loopOver, Source } from "./source.js";
import type { Words } from "./words.js";

/** A listing stops at this many, since an array that outgrows the heap ends the process. */
export const MOST_MOVES = 2 ** 22;

export interface Machine {
  /** Puts the enabled moves into `moves`, and gives their number. */
  readonly enabled: (state: Cells, moves: number[]) => number;
  /** By rule: puts its enabled moves after the first `count`, and gives the new count. */
  readonly listers: readonly ((state: Cells, moves: number[], count: number) => number)[];
  readonly guards: readonly ((state: Cells, inputs: readonly number[]) => boolean)[];
  /** `next` starts as a copy of the state. False if a number leaves the safe integers. */
  readonly effects: readonly ((state: Cells, next: Cells, inputs: readonly number[]) => boolean)[];
}

export type Reader = (state: Cells, slot: number) => number;

/** By rule and parameter, the values that it takes. */
export type Choices = readonly (readonly (readonly number[])[])[];

export type Program<Result> = (
  layout: Layout,
  words: Words,
  read?: Reader,
  choices?: Choices,
) => Result;

function load<Result>(source: Source, lines: readonly string[]): Program<Result> {
  const text = source.program(lines);
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- `Source` writes only numbers
    return new Function("layout", "words", "read", "choices", text) as Program<Result>;
  } catch (error) {
    if (error instanceof EvalError) throw new OutOfRoom("code may not be compiled here");
    throw error instanceof RangeError ? new OutOfRoom("a step is nested too deeply") : error;
  }
}

export function compileTest(
  theory: IndexedTheory,
  watched: ReadonlySet<number>,
  formula: Formula,
): Program<(state: Cells) => boolean> {
  const source = new Source(theory, watched);
  return load(source, [`return (s) => ${source.formula(withNarrowScopes(formula))};`]);
}

export function compileRules(
  theory: IndexedTheory,
  watched: ReadonlySet<number>,
): Program<Machine> {
  const source = new Source(theory, watched);
  const numbers = [...theory.rules.keys()];
  const all = (prefix: string): string => numbers.map((rule) => `${prefix}${rule}`).join();
  return load(source, [
    "var scratch = layout.blank();",
    ...numbers.flatMap((rule) => functionsOf(source, rule)),
    "function enabled(s, moves) { let count = 0;",
    ...numbers.map((rule) => `count = list${rule}(s, moves, count);`),
    "return count; }",
    `return { enabled, listers: [${all("list")}], guards: [${all("guard")}],`,
    `effects: [${all("effect")}] };`,
  ]);
}

function functionsOf(source: Source, number: number): string[] {
  const rule = source.theory.rules[number];
  const { parameters } = rule;
  const tests = testsOf(source, rule);
  const inputs = parameters.map((_, id) => `const v${id} = inputs[${id}];`).join(" ");
  const valuesOf = (id: number): string => `c${number}_${id}`;

  const digits = parameters.reduceRight(
    (higher, _, id) => `(${higher} * ${valuesOf(id)}.length + d${id})`,
    "0",
  );
  const move = `${number} + ${source.theory.rules.length} * ${digits}`;
  const record = `if (count === ${MOST_MOVES}) return count; moves[count++] = ${move};`;
  const loops = parameters.reduceRight((inner, range, id) => {
    const isPlain = range.kind === "finite" || (range.kind === "index" && !range.outside.length);
    const value = isPlain ? `d${id}` : `${valuesOf(id)}[d${id}]`;
    const loop = `for (let d${id} = 0; d${id} < ${valuesOf(id)}.length; d${id}++)`;
    return `${loop} { const v${id} = ${value}; if (${tests[id + 1]}) { ${inner} } }`;
  }, record);

  return [
    ...parameters.map((_, id) => `var ${valuesOf(id)} = choices[${number}][${id}];`),
    `function list${number}(s, moves, count) { if (${tests[0]}) { ${loops} } return count; }`,
    `function guard${number}(s, inputs) { ${inputs} return ${tests.join(" && ")}; }`,
    `function effect${number}(s, t, inputs) { ${inputs} ${effectOf(source, rule)} return true; }`,
  ];
}

/**
 * By number of parameters, what can be tested once so many have values. A conjunct may so come
 * before one that keeps it from reading at an outside value. It then gives anything, without harm,
 * since that other one is false.
 */
function testsOf(source: Source, { parameters, guard, takes }: IndexedRule): string[] {
  const tests: string[][] = Array.from({ length: parameters.length + 1 }, () => []);
  for (const conjunct of conjunctsOf(withNarrowScopes(guard))) {
    let depth = 0;
    visit(conjunct, (part) => {
      if (part.kind !== "variable" || part.id >= parameters.length) return;
      depth = Math.max(depth, part.id + 1);
    });
    tests[depth].push(source.formula(conjunct));
  }

  const last = tests[parameters.length];
  const slots = takes.map(({ queue, at }) => source.queueSlot(queue, at));
  const wanted = takes.map(({ queue, letter }) => {
    return `${source.letter(queue, letter)}, ${source.theory.queues[queue].lossy}`;
  });
  if (takes.length === 1) {
    last.push(`words.canTake(s[${slots[0]}], ${wanted[0]})`);
  } else {
    // Two takes may be from one queue, so they are tried out.
    last.push(...slots.map((slot) => `(scratch[${slot}] = s[${slot}]) !== 0`));
    last.push(...slots.map((slot, take) => `words.take(scratch, ${slot}, ${wanted[take]})`));
  }
  return tests.map((conjuncts) => conjuncts.join(" && ") || "true");
}

function effectOf(source: Source, { writes, takes, appends }: IndexedRule): string {
  const { fields, queues } = source.theory;
  const everywhere = ({ each, condition }: Places, statements: string): string =>
    `${each.map(loopOver).join(" ")} if (${source.formula(condition)}) { ${statements} }`;

  // The first write of a place counts, so it is done last.
  const written = writes.toReversed().map((write) => {
    const store = `t[${source.slot(write.field, write.at)}] = ${source.written(write, write.value)}`;
    const checked = `if (Math.abs(${store}) > ${Number.MAX_SAFE_INTEGER}) return false;`;
    return everywhere(write, isNumber(fields[write.field].range) ? checked : `${store};`);
  });
  const taken = takes.map(({ queue, at, letter }) => {
    const slot = source.queueSlot(queue, at);
    return `words.take(t, ${slot}, ${source.letter(queue, letter)}, ${queues[queue].lossy});`;
  });
  const appended = appends.map((append) => {
    const slot = source.queueSlot(append.queue, append.at);
    const code = source.letter(append.queue, append.letter);
    return everywhere(append, `const slot = ${slot}; t[slot] = words.append(t[slot], ${code});`);
  });
  return [...written, ...taken, ...appended].join(" ");
}
