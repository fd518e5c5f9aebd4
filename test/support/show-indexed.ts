/** An indexed theory in few words, so that a test can say what it expects. */
import type { Node } from "../../logic/indexed/build.js";
import type { IndexedRule, IndexedTheory, Places } from "../../logic/indexed/theory.js";

export function showNode(theory: IndexedTheory, node: Node): string {
  const show = (inner: Node): string => showNode(theory, inner);
  switch (node.kind) {
    case "value":
      return String(node.value);
    case "variable":
      return `v${node.id}`;
    case "read":
      return named(theory.fields[node.field].name, node.at.map(show));
    case "if":
      return `(if ${show(node.condition)} then ${show(node.yes)} else ${show(node.no)})`;
    case "sum": {
      const parts = node.parts.map(([weight, part]) => `${weight}*${show(part)}`);
      return `(${[...parts, node.constant].join(" + ")})`;
    }
    case "and":
    case "or":
      if (node.operands.length === 0) return String(node.kind === "and");
      return `(${node.operands.map(show).join(` ${node.kind} `)})`;
    case "not":
      return `not ${show(node.operand)}`;
    case "equal":
      return `${show(node.left)}=${show(node.right)}`;
    case "compare":
      return `${show(node.term)} ${node.relation} 0`;
    case "holds": {
      const word = node.letters.map((letter) => letter.map(show).join(",")).join(" ");
      return `${named(theory.queues[node.queue].name, node.at.map(show))} has <${word}>`;
    }
    default:
      return `${node.kind} v${node.variable.id}. ${show(node.body)}`;
  }
}

function named(pieces: readonly string[], indices: readonly string[]): string {
  return pieces[0] + indices.map((index, at) => index + pieces[at + 1]).join("");
}

export function showRule(theory: IndexedTheory, rule: IndexedRule): string {
  const show = (node: Node): string => showNode(theory, node);
  const around = ({ each, condition }: Places): string =>
    each.map(({ id }) => `each v${id} `).join("") +
    (show(condition) === "true" ? "" : `when ${show(condition)} `);
  const queue = ({ queue, at }: IndexedRule["takes"][number]): string =>
    named(theory.queues[queue].name, at.map(show));
  const effects = [
    ...rule.takes.map((take) => `${queue(take)} ? ${take.letter.map(show)}`),
    ...rule.writes.map((write) => {
      const cell = named(theory.fields[write.field].name, write.at.map(show));
      return `${around(write)}${cell} := ${show(write.value)}`;
    }),
    ...rule.appends.map((send) => `${around(send)}${queue(send)} ! ${send.letter.map(show)}`),
  ];
  return `${rule.label}: ${show(rule.guard)} { ${effects.join(", ")} }`;
}
