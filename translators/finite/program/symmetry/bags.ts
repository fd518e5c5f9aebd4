/**
 * The multisets in which the order of the places can matter. It cannot as long as a place is only a
 * handle on the element that it was bound to, and each is tested without regard to the others.
 */
import type { MultisetType } from "../../../../systems/program/program.js";
import { widthOf } from "../../../../systems/program/types.js";
import { hasEffects } from "../effects.js";
import {
  type Access,
  type Accesses,
  isSamePath,
  mayFollow,
  mayOverlap,
  type PlaceOf,
} from "./accesses.js";

/** A multiset can be copied only to one of its own shape, so all those share one verdict. */
export function shapeOf(type: MultisetType): string {
  return `${type.capacity.value} ${widthOf(type)}`;
}

/** The uses of places that may show their order. */
export function orderedPlaces(accesses: Accesses): PlaceOf[] {
  const { list, choices, selections, placeUses, values } = accesses;
  const bindings = new Map([...choices, ...selections].map((bound) => [bound.place, bound]));
  const astray = placeUses.flatMap((use) => {
    const bound = bindings.get(use.place);
    if (!bound) return [use];
    return isSamePath(bound.path, use.path) ? [] : [use, bound];
  });

  const unsteady = selections.filter((selection) => {
    const { node, start, end } = selection;
    if (hasEffects([node.condition])) return true;
    const seesOthers = (access: Access): boolean =>
      mayOverlap(access.path, selection.path) && !isThrough(selection, access);
    return node.kind === "remove where" && list.slice(start, end).some(seesOthers);
  });

  return [
    ...[...bindings.values()].filter(({ place }) => values.has(place)),
    ...astray,
    ...unsteady,
    ...choices.filter((choice) => mayOutliveElement(choice, list)),
  ];
}

function isThrough({ path, place }: PlaceOf, access: Access): boolean {
  return access.path.steps[path.steps.length] === place;
}

/** Whether the place may be used when it holds another element, or be written when it is free. */
function mayOutliveElement(choice: PlaceOf, list: readonly Access[]): boolean {
  const depth = choice.path.steps.length;
  const near = list.filter(({ path }) => mayOverlap(path, choice.path));
  const uses = near.filter((access) => isThrough(choice, access));
  const writes = uses.filter(
    ({ kind, path }) => kind !== "read" && !(kind === "remove" && path.steps.length === depth + 1),
  );
  const upTo = (most: number, kind: Access["kind"]): Access[] =>
    near.filter((access) => access.kind === kind && access.path.steps.length <= most);

  const frees = [...upTo(depth + 1, "remove"), ...upTo(depth, "empty")];
  const refills = upTo(depth, "add").filter((add) => frees.some((free) => mayFollow(free, add)));
  const changes = [...refills, ...upTo(depth, "assign")];
  return (
    changes.some((change) => uses.some((use) => mayFollow(change, use))) ||
    frees.some((free) => writes.some((write) => mayFollow(free, write)))
  );
}
