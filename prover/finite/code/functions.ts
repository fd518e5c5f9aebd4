/** A JavaScript function for each routine, move and test. */
import type { FiniteRule, Instruction, Routine, Term, Test } from "../../../logic/finite/theory.js";
import { stagesOf } from "./stages.js";
import { FAULTED, TAKEN, Writer } from "./writer.js";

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
    const { parameters, items, previews } = stages[depth];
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
        if (previews.length > 0) preview(writer, previews, next);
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

/** A fault is left for the condition's own place, which may never be reached. */
function preview(writer: Writer, conditions: readonly Term[], exit: string): void {
  writer.block((leave) => {
    writer.failure = leave;
    for (const condition of conditions) writer.jump(condition, false, exit);
  });
}

function declarations(first: number, end: number): string {
  const names = Array.from({ length: end - first }, (_, at) => `r${first + at} = 0`);
  return names.length > 0 ? `let ${names.join(", ")};` : "";
}
