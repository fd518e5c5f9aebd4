/** Gathers a table's columns for the counters of an unordered channel into one for its content. */
import { counterName } from "../../systems/channels/stores.js";
import type { Channel, System } from "../../systems/system.js";
import { showRank, sizeOf } from "../../systems/types.js";
import type { Statement, Table } from "./rows.js";

export function withBagsGathered(statement: Statement, { encoding }: System): Statement {
  const bags = encoding?.declared.channels.filter(({ unordered }) => unordered) ?? [];
  return statement.table
    ? { ...statement, table: bags.reduce(gathered, statement.table) }
    : statement;
}

function gathered(table: Table, { name, message }: Channel): Table {
  const messages = Array.from({ length: sizeOf(message) }, (_, rank) => showRank(message, rank));
  const first = table.columns.indexOf(counterName(name, messages[0]));
  if (first < 0) return table;

  const contentOf = (counts: readonly string[]): string => {
    const held = messages.flatMap((text, rank) => {
      if (counts[rank] === "0") return [];
      return counts[rank] === "1" ? text : `${counts[rank]} of ${text}`;
    });
    return `[${held.join(", ")}]`;
  };
  const rows = table.rows.map(({ values, facts }) => {
    const content = contentOf(values.slice(first, first + messages.length));
    return { values: values.toSpliced(first, messages.length, content), facts };
  });
  return { columns: table.columns.toSpliced(first, messages.length, name), rows };
}
