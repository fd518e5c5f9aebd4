/** Lays variables, channels and processes out as the arrays of a schema. */
import { type Binder, Obstacle, type Term } from "../../schema/schema.js";
import { rewritten } from "../../schema/rewrite.js";
import {
  binary,
  bound,
  constant,
  element,
  equal,
  located,
  quantified,
  somePart,
} from "../../schema/terms.js";
import { enumType } from "../../types.js";
import { stateNamesOf } from "../declarations/processes.js";
import { append } from "../declarations/storage.js";
import { holdsRecord, scalarSuffixes } from "../records.js";
import type {
  ChannelDeclaration,
  Declared,
  ProcessDeclaration,
  Term as Syntax,
  TypeTerm,
  VarDeclaration,
} from "../syntax.js";
import { canFault, isInside, varies } from "./bounds.js";
import {
  anyCopy,
  asConstant,
  type Context,
  contextOf,
  type Globals,
  type Layout,
  type Process,
} from "./context.js";
import { liftAs, liftNumber } from "./operands.js";
import { liftStoredType } from "./types.js";
import {
  boundOver,
  domainsOf,
  joined,
  type LiftedType,
  piecesOf,
  shapeOf,
  subscripted,
  termsOf,
} from "./values.js";

/** The process whose variable is laid out, and the index of its copy. */
interface Owner {
  readonly process: Process;
  readonly binders: readonly Binder[];
}

export function layVariable(
  declaration: VarDeclaration,
  place: Declared,
  context: Context,
  owner?: Owner,
): Layout {
  const { text, at } = place.name;
  const type = typeInAllCopies(declaration.type, context, owner);
  const index = place.index ? typeInAllCopies(place.index, context, owner) : undefined;
  const binders = [...(owner?.binders ?? []), ...(index ? boundOver("k", index).binders : [])];
  const prefix = owner ? joined(owner.process.name, ["."]) : [""];

  const suffixes = scalarSuffixes(type);
  const arrays = domainsOf(type).map((domain, scalar) =>
    append(context.globals.arrays, {
      name: joined(prefix, subscripted(text, index), [suffixes[scalar]]),
      indices: binders.map((binder) => binder.domain),
      type: domain,
      observer: owner?.process.declaration.kind === "monitor",
      at,
    }),
  );
  const layout = { index, type, arrays };
  addInitialValues(declaration, layout, binders, context);
  return layout;
}

function typeInAllCopies(term: TypeTerm, context: Context, owner?: Owner): LiftedType {
  const type = liftStoredType(term, context);
  const ends = domainsOf(type).flatMap((it) => (it.kind === "span" ? [it.low, it.high] : []));
  const isIndex = (part: Term): boolean =>
    part.kind === "bound" && Boolean(owner?.binders.includes(part.binder));
  if (ends.some((end) => somePart(end, isIndex))) {
    throw new Obstacle(term.at, "this type differs from one copy of the process to the next");
  }
  return type;
}

/** No verdict may cover a size that puts the value outside its type: the file is wrong there. */
function addInitialValues(
  { initial }: VarDeclaration,
  { type, arrays }: Layout,
  binders: readonly Binder[],
  context: Context,
): void {
  if (initial.kind === "any") return;
  const { globals } = context;
  const { at } = initial.value;
  const values = termsOf(liftAs(initial.value, shapeOf(type), asConstant(context)));
  domainsOf(type).forEach((domain, scalar) => {
    const value = values[scalar];
    const ends = domain.kind === "span" ? [domain.low, domain.high] : [];
    const fits = !canFault(value, globals) && isInside(value, domain, globals);
    if (!fits && varies([value, ...ends], globals)) {
      throw new Obstacle(at, "this value may be outside the variable's type at some size");
    }
    const start = located(element(arrays[scalar], binders.map(bound)), at);
    const holds = initial.kind === "exactly" ? equal(start, value) : binary("<=", value, start);
    globals.initially.push(located(quantified("forall", binders, located(holds, at)), at));
  });
}

export function layChannel(
  declaration: ChannelDeclaration,
  place: Declared,
  context: Context,
): Layout {
  const type = liftStoredType(declaration.type, context);
  const index = place.index ? liftStoredType(place.index, context) : undefined;
  const channel = append(context.globals.channels, {
    name: subscripted(place.name.text, index),
    indices: domainsOf(index),
    lossy: declaration.lossy,
    ...(declaration.unordered && { unordered: true }),
    ...(declaration.capacity && { capacity: liftCapacity(declaration.capacity, context) }),
    message: domainsOf(type),
    ...(type.kind === "tuple" && { suffixes: scalarSuffixes(type) }),
    ...(holdsRecord(type) && { written: piecesOf(type) }),
    at: place.name.at,
  });
  return { index, type, arrays: [channel] };
}

function liftCapacity(term: Syntax, context: Context): number {
  const { constants } = context.globals;
  const capacity = rewritten(liftNumber(term, asConstant(context)), (part) => {
    if (part.kind !== "size") return undefined;
    const { least, most } = constants[part.constant];
    return least === most ? constant(least) : undefined;
  });
  if (capacity.kind === "constant" && capacity.value >= 1) return capacity.value;
  throw new Obstacle(term.at, "this capacity depends on the size");
}

export function layProcess(declaration: ProcessDeclaration, globals: Globals): Process {
  const { copies, members, kind } = declaration;
  const { text, at } = declaration.name;
  if (copies === "any") {
    throw new Obstacle(at, `the copies of '${text}' have no index, so they can only be counted`);
  }
  const outside = contextOf(globals);
  const index = copies ? liftStoredType(copies.type, outside) : undefined;
  const name = subscripted(text, index);
  const states = stateNamesOf(declaration);
  const type = enumType(states);
  const observer = kind === "monitor";
  const array = { name, indices: domainsOf(index), type, control: true, observer, at };
  const control = states.length > 0 ? append(globals.arrays, array) : undefined;
  const variables = new Map<string, Layout>();
  const process: Process = { declaration, name, states, index, control, variables };

  if (control !== undefined) {
    const { binders } = anyCopy(process, globals);
    const isFirst = equal(element(control, binders.map(bound)), constant(0));
    globals.initially.push(located(quantified("forall", binders, isFirst), at));
  }
  for (const member of members.filter((item) => item.kind === "var")) {
    for (const place of member.places) {
      const { copy, binders } = anyCopy(process, globals);
      const inside = { ...outside, scope: copy.scope };
      variables.set(place.name.text, layVariable(member, place, inside, { process, binders }));
    }
  }
  return process;
}
