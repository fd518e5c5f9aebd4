/** The initial states, with what the ranges and dimensions of the fields leave unsaid. */
import {
  and,
  compare,
  either,
  equal,
  forall,
  read,
  sum,
  value,
  variable,
} from "../../logic/indexed/build.js";
import { ALWAYS, type Formula, type Term } from "../../logic/indexed/formula.js";
import type { Range } from "../../logic/indexed/theory.js";
import { decode } from "./codings.js";
import { succeeds } from "./conditions.js";
import { nth } from "./ring.js";
import type { Scope } from "./scope.js";
import { exactCondition, isInside } from "./terms.js";
import type { Workspace } from "./workspace.js";

export function initialOf(scope: Scope): Formula {
  const { space, layout } = scope;
  const { initially } = space.schema;
  space.begin(initially.at ?? 0, 0);
  const types = layout.fields.map((_, field) => wellTyped(scope, field));
  return and([...types, succeeds(space, exactCondition(scope, initially))]);
}

/** A cell that the array lacks is never read or written. One value for it keeps the states few. */
function wellTyped(scope: Scope, field: number): Formula {
  const { space, layout } = scope;
  const { of, dimensions, range } = layout.fields[field];
  const { indices, content } = layout.arrays[of];
  if (content[0].isTight && indices.every(({ isTight }) => isTight)) return ALWAYS;

  space.at = space.schema.arrays[of].at;
  const bound = dimensions.map((sort) => space.fresh(sort));
  const at = bound.map(({ id }) => variable(id));
  const isThere = indices
    .filter((index) => index.range.kind === "index")
    .map((index, place) => isInside(scope, index, decode(space, index, at[place])));
  const cell = read(field, at);
  const isTyped = isInside(scope, content[0], decode(space, content[0], cell));
  return forall(bound, either(and(isThere), isTyped, isFiller(space, range, cell)));
}

function isFiller(space: Workspace, range: Range, cell: Term): Formula {
  if (range.kind === "finite") return equal(cell, value(0));
  if (range.kind === "index") return equal(cell, nth(space, range.sort, 0));
  return compare("==", sum([[1, cell]], -Math.min(Math.max(range.low, 0), range.high)));
}
