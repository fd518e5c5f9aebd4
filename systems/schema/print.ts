/**
 * The schema of a file in another format as `.fcm` text. That format has arrays and steps, but no
 * processes, channels or monitors.
 */
import { BOOL } from "../types.js";
import { freshNames, Names } from "./print/names.js";
import { TermPrinter } from "./print/terms.js";
import { type Doc, GAP, group, indented, joined, wrap } from "./print/wrapping.js";
import type { Binder, Effect, Schema, SchemaProperty, SchemaStep, Term } from "./schema.js";
import { is } from "./terms.js";

/** With `hasNumbers`, named values are constants, since the text mixes their types. */
export function printSchema(schema: Schema, { hasNumbers = false } = {}): string {
  const names = new Names(schema, hasNumbers);
  const terms = new TermPrinter(schema, names);
  const stepName = freshNames();
  const types = [...names.types].map(([type, name]) => [`type ${name} = `, terms.definition(type)]);
  const hints = schema.hints.map((bad, index) =>
    headed(`hint invariant${index + 1}:`, terms.term(bad)),
  );

  const variables = printVariables(schema, terms);
  const steps = schema.steps.map((step) => [
    printStep(stepName(step.name[0]), step, schema, terms),
  ]);
  const propertyName = freshNames();
  const properties = schema.properties.map((property) =>
    printProperty({ ...property, name: propertyName(property.name) }, terms),
  );

  // The names that were needed are known only now.
  const numbers = names.numbers.map(({ name, value }) => `const ${name} = ${value}`);
  const sections = [
    [`system ${freshNames()(schema.name)}`],
    [...printConstants(schema, names), ...numbers, ...types.map(wrap)],
    [...variables, ...printError(names)],
    ...steps,
    properties,
    hints,
  ];
  const paragraphs = sections.filter(({ length }) => length > 0).map((lines) => lines.join("\n"));
  return `${paragraphs.join("\n\n")}\n`;
}

function headed(heading: string, body: Doc): string {
  return wrap([heading, indented(GAP, body)]);
}

/** The language has no form for a range of sizes that ends. */
function printConstants({ constants }: Schema, names: Names): string[] {
  return constants.map(({ least, most }, index) => {
    const name = names.constants[index];
    if (least === most) return `const ${name} = ${least}`;
    const cap = most < Infinity ? ` // --set ${name}=${least}..${most} stops at ${most}` : "";
    return `const ${name} >= ${least}${cap}`;
  });
}

function printError({ errorNames }: Names): string[] {
  if (!errorNames) return [];
  const { error, zero } = errorNames;
  return [`var ${zero}: 0..0 = 0`, `let ${error} = 1 / ${zero} == 1 // violates in_range`];
}

function printVariables({ arrays, initially }: Schema, terms: TermPrinter): string[] {
  const starts = new Map<number, Term>();
  const conjuncts = initially.kind === "and" ? initially.operands : [initially];
  const rest = conjuncts.filter((conjunct) => {
    const start = startOf(conjunct);
    if (!start || starts.has(start.array)) return !is(conjunct, true);
    starts.set(start.array, start.value);
    return false;
  });

  const declarations = arrays.map(({ indices, type }, array) => {
    const shown = joined(
      indices.map((index) => terms.domain(index)),
      ", ",
    );
    const index = indices.length > 1 ? ["[(", shown, ")]"] : ["[", shown, "]"];
    const start = starts.get(array);
    const place = [terms.names.arrays[array], indices.length > 0 ? index : ""];
    return wrap([
      "var ",
      place,
      ": ",
      terms.domain(type),
      " = ",
      start ? terms.term(start, type) : "any",
    ]);
  });
  return [...declarations, ...rest.map((conjunct) => headed("initially", terms.term(conjunct)))];
}

/** Set if the condition gives every element of an array one constant. */
function startOf(condition: Term): { array: number; value: Term } | undefined {
  const binders = new Set<Binder>();
  let body = condition;
  for (; body.kind === "forall"; body = body.body) binders.add(body.binder);
  if (body.kind !== "binary" || body.operator !== "==") return undefined;

  const { left, right } = body;
  const [place, value] = left.kind === "element" ? [left, right] : [right, left];
  if (place.kind !== "element" || value.kind !== "constant") return undefined;
  const isWhole = place.indices.every(
    (index) => index.kind === "bound" && binders.delete(index.binder),
  );
  return isWhole ? { array: place.of, value } : undefined;
}

function printStep(name: string, step: SchemaStep, schema: Schema, terms: TermPrinter): string {
  const binders = step.parameters.flatMap(({ scalars }) => scalars);
  return terms.names.within(binders, () => {
    const heading = [name, binders.length > 0 ? terms.binders(binders) : "", ":"];
    return wrap(guarded(heading, step.guard, printEffects(step.effects, schema, terms), terms));
  });
}

function guarded(heading: Doc, condition: Term, effects: readonly Doc[], terms: TermPrinter): Doc {
  const isAlways = is(condition, true);
  const when = isAlways ? "" : indented(GAP, "when ", indented(terms.term(condition, BOOL)));
  if (effects.length === 0) return group(heading, when, " {}");
  const body = indented(GAP, joined(effects, [",", GAP]));
  return group(group(heading, when, isAlways ? " " : GAP, "{"), body, GAP, "}");
}

function printEffects(effects: readonly Effect[], schema: Schema, terms: TermPrinter): Doc[] {
  return effects.map((effect) => {
    if (effect.kind === "forall") return printForall(effect, [], schema, terms);
    if (effect.kind !== "assign") throw new Error("no other format has channels in a schema");
    const { place, value } = effect;
    const shown = value === "any" ? value : terms.term(value, schema.arrays[place.of].type);
    return group(terms.access(place), "' =", indented(GAP, shown));
  });
}

/** `outer` are the binders of the `forall`s that hold nothing but this one. */
function printForall(
  { binder, condition, effects }: Effect & { kind: "forall" },
  outer: readonly Binder[],
  schema: Schema,
  terms: TermPrinter,
): Doc {
  const binders = [...outer, binder];
  const [first] = effects;
  if (is(condition, true) && effects.length === 1 && first.kind === "forall") {
    return printForall(first, binders, schema, terms);
  }
  return terms.names.within(binders, () => {
    const heading = ["forall", terms.binders(binders)];
    return guarded(heading, condition, printEffects(effects, schema, terms), terms);
  });
}

/** Each alternative has a line of its own, under its label. */
function printProperty(
  { name, bad, alternatives = [] }: SchemaProperty,
  terms: TermPrinter,
): string {
  if (alternatives.length < 2) return headed(`never ${name}:`, terms.term(bad));
  const lines = alternatives.map((alternative, index) => {
    const tail = index < alternatives.length - 1 ? " or" : "";
    const text = wrap(["  ", indented(terms.term(alternative.bad, BOOL, "not"), tail)]);
    return `  // ${alternative.label}\n${text}`;
  });
  return [`never ${name}:`, ...lines].join("\n");
}
