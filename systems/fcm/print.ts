/**
 * A system from another format as `.fcm` text. Those formats have only counters, control states and
 * fixed channels, so a step has no parameters, and a place or a message is never computed.
 */
import type { Assignment, Property, Step, System, Transfer, Variable } from "../system.js";
import { type Names, printCondition, printValueFor } from "./print-expression.js";

const RESERVED = [
  ...["and", "or", "not", "if", "then", "else", "true", "false", "when", "exists", "forall"],
  ...["any", "deadlock", "_", "one", "others"],
];

/** Turns any text into a legal name that is neither reserved nor given out before. */
export type Namer = (wanted: string) => string;

export function namer(): Namer {
  const taken = new Set(RESERVED);
  return (wanted) => {
    let name = wanted.replace(/[^\p{L}\p{M}\p{N}_]/gu, "_").replace(/^(?=\p{N}|$)/u, "_");
    while (taken.has(name)) name += "_";
    taken.add(name);
    return name;
  };
}

export function printFcm(system: System): string {
  const names = namesFor(system);
  const stepName = namer();
  const sections = [
    [`system ${namer()(system.name)}`],
    printChannels(system, names),
    printVariables(system, names),
    system.steps.map((step) => `${stepName(step.name)}: ${printBody(step, names)}`),
    system.properties.map((property) => printProperty(property, names)),
  ];
  const paragraphs = sections.filter(({ length }) => length > 0).map((lines) => lines.join("\n"));
  return `${paragraphs.join("\n\n")}\n`;
}

function namesFor(system: System): Names {
  const fresh = namer();
  const variables = system.variables.map(({ name }) => fresh(name));
  const channels = system.channels.map(({ name }) => fresh(name));
  const message = system.channels.at(0)?.message;
  const messages = message?.kind === "enum" ? (message.names ?? []).map(fresh) : [];

  const allStates = new Set(system.variables.flatMap(({ type }) => type.names ?? []));
  const states = new Map([...allStates].map((name) => [name, fresh(name)]));
  const value = (slot: number, number: number): string =>
    states.get(system.variables[slot].type.names?.[number] ?? "") ?? String(number);
  return { variables, channels, messages, value };
}

function printChannels({ channels }: System, names: Names): string[] {
  if (channels.length === 0) return [];
  const declarations = channels.map(({ lossy }, channel) => {
    return `channel ${names.channels[channel]}: ${lossy ? "lossy" : "perfect"} Message`;
  });
  return [`type Message = { ${names.messages.join(", ")} }`, ...declarations];
}

function printVariables({ variables, initially }: System, names: Names): string[] {
  const lines = variables.map((variable, slot) => printVariable(variable, slot, names));
  if (initially.kind !== "constant") lines.push(`initially ${printCondition(initially, names)}`);
  return lines;
}

function printVariable({ type, initial }: Variable, slot: number, names: Names): string {
  const { low, high } = initial;
  const name = names.variables[slot];
  if (type.names) {
    const states = type.names.map((_, value) => names.value(slot, value));
    return `var ${name}: { ${states.join(", ")} } = ${low === high ? states[low] : "any"}`;
  }
  if (low === high) return `var ${name}: nat = ${low}`;
  const cap = high < Infinity ? `\ninitially ${name} <= ${high}` : "";
  return `var ${name}: nat >= ${low}${cap}`;
}

function printBody({ guard, receives, sends, assignments }: Step, names: Names): string {
  const condition = `when ${printCondition(guard, names)}`;
  const effects = [
    ...receives.map((transfer) => printTransfer(transfer, "?", names)),
    ...sends.map((transfer) => printTransfer(transfer, "!", names)),
    ...assignments.map((assignment) => printAssignment(assignment, names)),
  ];
  return effects.length > 0 ? `${condition} { ${effects.join(", ")} }` : condition;
}

function printTransfer({ place, message }: Transfer, sign: "?" | "!", names: Names): string {
  if (message.kind !== "constant") throw new Error("no other format computes a message");
  return `${names.channels[place.options[0]]} ${sign} ${names.messages[message.value]}`;
}

function printAssignment({ place, value }: Assignment, names: Names): string {
  const [slot] = place.options;
  return `${names.variables[slot]}' = ${printValueFor(slot, value, names)}`;
}

/** Each alternative has a line of its own. */
function printProperty({ name, bad }: Property, names: Names): string {
  if (bad.kind !== "or") return `never ${name}: ${printCondition(bad, names)}`;
  const alternatives = bad.operands.map((operand) => printCondition(operand, names, true));
  return `never ${name}:\n  ${alternatives.join(" or\n  ")}`;
}
