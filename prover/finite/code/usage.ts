/** What a piece of a theory's code reads and writes, leaving aside the routines that it calls. */
import type { Term, Test } from "../../../logic/finite/theory.js";

export type Item = Test["guard"][number];

export interface Usage {
  /** Registers. */
  readonly read: Set<number>;
  readonly written: Set<number>;
  /** The sorts of which it asks whether they are renamed. */
  readonly asked: Set<number>;
  usesFrame: boolean;
  calls: boolean;
  /** Whether it holds a number to bounds. */
  checks: boolean;
}

export function usageOf(items: readonly Item[]): Usage {
  const usage: Usage = {
    read: new Set(),
    written: new Set(),
    asked: new Set(),
    usesFrame: false,
    calls: false,
    checks: false,
  };
  const waiting: (Item | Term)[] = [...items];
  for (let node = waiting.pop(); node !== undefined; node = waiting.pop()) {
    if (typeof node === "number") continue;
    if (node.kind === "register") usage.read.add(node.register);
    if (node.kind === "set") usage.written.add(node.register);
    if (node.kind === "renamed") usage.asked.add(node.sort);
    if (node.kind === "frame") usage.usesFrame = true;
    if (node.kind === "call") usage.calls = true;
    if (node.kind === "within") usage.checks = true;
    for (const part of partsOf(node)) waiting.push(part);
  }
  return usage;
}

function partsOf(node: Item | Exclude<Term, number>): readonly (Item | Term)[] {
  switch (node.kind) {
    case "register":
    case "frame":
    case "renamed":
    case "fault":
    case "abandon":
      return [];
    case "load":
      return [node.address];
    case "not":
    case "within":
      return [node.operand];
    case "and":
    case "or":
    case "sum":
      return node.operands;
    case "call":
      return node.arguments;
    case "require":
      return [node.condition];
    case "set":
    case "return":
      return [node.value];
    case "store":
      return [node.value, node.address];
    case "copy":
      return [node.from, node.to];
    case "fill":
      return [node.to];
    case "while":
      return [node.condition, ...node.body];
    case "if":
      return [node.condition, node.yes, node.no].flat();
    default:
      return [node.left, node.right];
  }
}
