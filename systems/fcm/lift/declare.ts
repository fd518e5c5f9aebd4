/** Gives every name that a file declares its meaning in the schema. */
import { lazily } from "../../../text/problems.js";
import { Obstacle } from "../../schema/schema.js";
import { constant } from "../../schema/terms.js";
import { type Settings, valueSetTo } from "../constants.js";
import type { Declaration, Definition, Name, TypeDeclaration } from "../syntax.js";
import { canFault, varies } from "./bounds.js";
import { asConstant, contextOf, type Globals } from "./context.js";
import { layChannel, layProcess, layVariable } from "./storage.js";
import { liftType } from "./types.js";
import { type LiftedType, termsOf, type Value } from "./values.js";

/** Names come first, so that a declaration may use a later one. Arrays are in the file's order. */
export function declareAll(
  declarations: readonly Declaration[],
  settings: Settings,
  globals: Globals,
): void {
  const { names, types } = globals;
  const context = contextOf(globals);
  const pending: (() => unknown)[] = [];
  const defer = <T>(name: Name, compute: () => T): (() => T) => {
    const once = lazily(name, compute);
    pending.push(once);
    return once;
  };

  for (const item of declarations) {
    if (item.kind === "const") {
      const value = defer(item.name, () => liftConst(item, settings, globals));
      names.set(item.name.text, { kind: "constant", value });
    } else if (item.kind === "let") {
      names.set(item.name.text, { kind: "let", definition: item });
    } else if (item.kind === "type") {
      types.set(
        item.name.text,
        defer(item.name, () => liftNamedType(item, globals)),
      );
    } else if (item.kind === "process" || item.kind === "monitor") {
      const process = defer(item.name, () => layProcess(item, globals));
      names.set(item.name.text, { kind: "process", process });
    } else if (item.kind === "var") {
      for (const place of item.places) {
        const layout = defer(place.name, () => layVariable(item, place, context));
        names.set(place.name.text, { kind: "variable", layout });
      }
    } else if (item.kind === "channel") {
      for (const place of item.places) {
        const layout = defer(place.name, () => layChannel(item, place, context));
        names.set(place.name.text, { kind: "channel", layout });
      }
    }
  }
  for (const compute of pending) compute();
}

function liftConst({ name, value }: Definition, settings: Settings, globals: Globals): Value {
  const declared = globals.liftTerm(value, asConstant(contextOf(globals)));
  const terms = termsOf(declared);
  const isSet = Object.hasOwn(settings, name.text);
  const size = globals.constants.findIndex((each) => each.name === name.text);
  if (size >= 0) {
    if (!isSet && varies(terms, globals)) {
      throw new Obstacle(value.at, `the values of '${name.text}' depend on another open constant`);
    }
    return { kind: "range", term: { kind: "size", constant: size } };
  }
  if (isSet && declared.kind !== "tuple") {
    const text = String(settings[name.text]).trim();
    return { ...declared, term: constant(valueSetTo(name.text, text, declared)) };
  }

  globals.budget.enforce(name.at, terms);
  if (terms.some((term) => varies([term], globals) && canFault(term, globals))) {
    throw new Obstacle(value.at, "this may divide by 0 at some size");
  }
  return declared;
}

function liftNamedType({ name, type: term }: TypeDeclaration, globals: Globals): LiftedType {
  const type = liftType(term, asConstant(contextOf(globals)));
  return type.kind === "span" && !type.name ? { ...type, name: name.text } : type;
}
