/** Finds the constants that a family keeps as names. It looks at the declarations alone. */
import type { Problems } from "../../text/problems.js";
import type { SizeConstant } from "../schema/schema.js";
import type { Constants } from "./constants.js";
import type {
  Declaration,
  Definition,
  File,
  ProcessDeclaration,
  Term,
  TypeTerm,
} from "./syntax.js";

type Member = Declaration | ProcessDeclaration["members"][number];
type Node = Term | TypeTerm;

/**
 * The open constants, and those that the type of an index depends on, in the file's order. Of
 * `const Last = N - 1` it is `N` that counts, unless `Last` is set.
 */
export function sizeConstantsOf({ declarations }: File, known: Constants): SizeConstant[] {
  if (known.numbers.size === 0) return [];
  const members = declarations.flatMap((item): Member[] =>
    "members" in item ? [item, ...item.members] : [item],
  );
  const definitions = new Definitions(members, known);
  const behindIndices = definitions.numbersBehind(members.flatMap(indexTypesOf));

  return declarations.flatMap((item) => {
    const number = item.kind === "const" && known.numbers.get(item.name.text);
    if (!number) return [];
    const { name, least, most } = number;
    const givesSize = behindIndices.has(name) && !definitions.isDerived(name);
    return least < most || givesSize ? { name, least, most } : [];
  });
}

/** The least value of an open constant is one number, so it may not follow another that is open. */
export function requireFixedLeasts(
  { declarations }: File,
  known: Constants,
  problems: Problems,
): void {
  const open = declarations.filter((item): item is Definition => "open" in item);
  if (open.length === 0) return;
  const definitions = new Definitions(declarations, known);
  for (const { name, value } of open.filter((item) => !known.isSet(item.name.text))) {
    const behind = definitions.numbersBehind([value]);
    const other = known.open().find((constant) => behind.has(constant.name));
    if (!other) continue;
    const advice = `write 'const Extra >= 0' and 'const ${name.text} = ${other.name} + Extra'`;
    const cause = `the least value of '${name.text}' cannot depend on '${other.name}', which is open`;
    problems.note(value.at, `${cause}; ${advice}`);
  }
}

function indexTypesOf(member: Member): TypeTerm[] {
  if ("places" in member) return member.places.flatMap(({ index }) => index ?? []);
  const binder = "copies" in member && member.copies;
  return binder && binder !== "any" ? [binder.type] : [];
}

/**
 * What each name is defined as. Scopes are ignored: at worst, a constant is kept as a name that
 * need not be.
 */
class Definitions {
  private readonly types: Map<string, Node[]> = new Map();
  private readonly values: Map<string, Node[]> = new Map();

  constructor(
    members: readonly Member[],
    private readonly known: Constants,
  ) {
    for (const member of members) {
      if (member.kind === "type") this.types.set(member.name.text, [member.type]);
      if (member.kind !== "const" && member.kind !== "let") continue;
      const { text } = member.name;
      if (member.kind === "const" && (member.open || known.isSet(text))) continue;
      this.values.set(text, [...(this.values.get(text) ?? []), member.value]);
    }
  }

  isDerived(name: string): boolean {
    const behind = this.numbersBehind(this.values.get(name) ?? []);
    return [...behind].some((other) => other !== name);
  }

  /** The whole-number constants that the nodes mention, or that what they mention is made of. */
  numbersBehind(nodes: readonly Node[]): Set<string> {
    const found = new Set<string>();
    const seen = new Set<unknown>();
    const pending: unknown[] = [nodes];
    while (pending.length > 0) {
      const next = pending.pop();
      if (typeof next !== "object" || next === null || seen.has(next)) continue;
      seen.add(next);
      for (const child of Object.values(next)) pending.push(child);

      const node = next as Node;
      if (node.kind === "named") pending.push(this.types.get(node.name.text));
      if (node.kind !== "reference") continue;
      pending.push(this.values.get(node.name.text));
      if (this.known.numbers.has(node.name.text)) found.add(node.name.text);
    }
    return found;
  }
}
