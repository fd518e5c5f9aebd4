/**
 * A JavaScript function for each routine, move and test. The loop over a parameter begins only where
 * the guard first needs it, so that a condition which fails skips all the choices that follow.
 */
import type { FiniteRule, Instruction, Routine, Test } from "../../../logic/finite/theory.js";
import { usageOf, type Item } from "./usage.js";
import { FAULTED, TAKEN, Writer } from "./writer.js";

/** Loops over some parameters, and the part of the guard that comes before the next loop. */
interface Stage {
  readonly parameters: number[];
  readonly items: Item[];
}

/** What a function does where its guard holds, and where it has failed with these inputs. */
interface Outcomes {
  passed(writer: Writer, inputs: readonly string[]): void;
  failed(writer: Writer, inputs: readonly string[]): void;
}

export function routineSource(routine: Routine, number: number, memoryEnd: number): string {
  const { parameters, registers, frame, body } = routine;
  const writer = new Writer("frame", `frame + ${frame}`);
  if (frame > 0) writer.line(`if (frame > ${memoryEnd - frame}) overflow();`);
  writer.line(declarations(parameters, registers));
  writer.block((leave) => {
    writer.failure = leave;
    writer.run(body);
    writer.line("return 0;");
  });
  writer.line(`if (status === ${TAKEN}) status = ${FAULTED}; return 0;`);
  const names = Array.from({ length: parameters }, (_, register) => `, r${register}`);
  return `function routine${number}(frame${names.join("")}) { ${writer.text} }`;
}

/** It calls `ended` after each choice of the inputs, unless the guard is false. */
export function moveSource(rule: FiniteRule, move: number, frame: number): string {
  const noting = (inputs: readonly string[]): string =>
    inputs.map((input, at) => `inputs[${at}] = ${input};`).join(" ");
  const text = loopsSource(rule, rule.body, frame, {
    passed(writer, inputs) {
      writer.block((leave) => {
        writer.returning = () => leave;
        writer.run(rule.body);
      });
      writer.line(`${noting(inputs)} ended(${move}, ${TAKEN});`);
    },
    failed: (writer, inputs) => writer.line(`${noting(inputs)} failed(${move});`),
  });
  return `function move${move}() { ${text} }`;
}

/** It gives true if the guard holds or faults for some choice of the inputs. */
export function testSource(test: Test, goal: number, frame: number): string {
  const text = loopsSource(test, [], frame, {
    passed: (writer) => writer.line("return true;"),
    failed: (writer) => writer.line(`status = ${TAKEN}; return true;`),
  });
  return `function test${goal}() { ${text} return false; }`;
}

function loopsSource(
  test: Test,
  body: readonly Instruction[],
  frame: number,
  outcomes: Outcomes,
): string {
  const writer = new Writer(`${frame}`, `${frame + test.frame}`);
  const stages = stagesOf(test, body);
  const write = (depth: number, outer: readonly string[]): void => {
    const { parameters, items } = stages[depth];
    const inputs = outer.map((input, at) => (parameters.includes(at) ? `p${at}` : input));
    for (const at of parameters) {
      const { low, high } = test.parameters[at];
      writer.line(`for (let p${at} = ${low}; p${at} <= ${high}; p${at}++)`);
    }
    writer.block((next) => {
      for (const at of parameters) writer.line(`r${at} = p${at};`);
      writer.block((failure) => {
        writer.failure = failure;
        for (const item of items) {
          if (item.kind === "require") writer.jump(item.condition, false, next);
          else writer.run([item]);
        }
        if (depth + 1 < stages.length) write(depth + 1, inputs);
        else outcomes.passed(writer, inputs);
        writer.line(next);
      });
      outcomes.failed(writer, inputs);
    });
  };

  if (test.parameters.some(({ low, high }) => low > high)) return "";
  writer.line(declarations(0, test.registers));
  const lowest = test.parameters.map(({ low }) => `${low}`);
  write(0, lowest);
  return writer.text;
}

/** A loop may begin only where nothing inside it overwrites what was set before it. */
function stagesOf({ parameters, guard }: Test, body: readonly Instruction[]): Stage[] {
  const all = [...parameters.keys()];
  if (all.length === 0) return [{ parameters: [], items: [...guard] }];
  const usages = [...guard.map((item) => usageOf([item])), usageOf(body)];
  const lastWrites = new Map<number, number>();
  usages.forEach(({ written }, at) => written.forEach((register) => lastWrites.set(register, at)));
  if (all.some((at) => lastWrites.has(at))) return [{ parameters: all, items: [...guard] }];

  const stages: Stage[] = [];
  let unbound = all;
  let joinedUntil = -1;
  for (const [at, { read, written, usesFrame }] of usages.entries()) {
    if (at > joinedUntil) stages.push({ parameters: [], items: [] });
    const stage = stages[stages.length - 1];
    const needed = unbound.filter((parameter) => at === guard.length || read.has(parameter));
    unbound = unbound.filter((parameter) => !needed.includes(parameter));
    stage.parameters.push(...needed);
    if (at < guard.length) stage.items.push(guard[at]);

    if (usesFrame) joinedUntil = guard.length;
    for (const register of written) {
      joinedUntil = Math.max(joinedUntil, lastWrites.get(register) ?? at);
    }
  }
  return merged(stages);
}

/** Only the first stage is left without a loop. */
function merged(stages: readonly Stage[]): Stage[] {
  const kept: Stage[] = [];
  for (const stage of stages) {
    if (kept.length === 0 || stage.parameters.length > 0) kept.push(stage);
    else for (const item of stage.items) kept[kept.length - 1].items.push(item);
  }
  return kept;
}

function declarations(first: number, end: number): string {
  const names = Array.from({ length: end - first }, (_, at) => `r${first + at} = 0`);
  return names.length > 0 ? `let ${names.join(", ")};` : "";
}
