/**
 * Plans the loops over the parameters of a guard. Each begins only where the guard first needs it,
 * so that a condition which fails skips all the choices that follow.
 */
import type { Instruction, Term, Test } from "../../../logic/finite/theory.js";
import { usageOf, type Item, type Usage } from "./usage.js";

/** Loops over some parameters, and the part of the guard that comes before the next loop. */
interface Stage {
  readonly parameters: readonly number[];
  readonly items: Item[];
  /** Later conditions that can be tried already. If one is false, the inner loops find nothing. */
  previews: readonly Term[];
}

export function stagesOf({ parameters, guard }: Test, body: readonly Instruction[]): Stage[] {
  const all = [...parameters.keys()];
  const whole = [{ parameters: all, items: [...guard], previews: [] }];
  if (all.length === 0) return whole;
  const usages = [...guard.map((item) => usageOf([item])), usageOf(body)];
  if (usages.some(({ written }) => all.some((parameter) => written.has(parameter)))) return whole;

  const stages: Stage[] = [{ parameters: [], items: [], previews: [] }];
  let unbound = all;
  let previewedUntil = 0;
  for (const [first, end] of segmentsOf(usages)) {
    const needed = unbound.filter(
      (one) => end === usages.length || usages.slice(first, end).some(({ read }) => read.has(one)),
    );
    for (const parameter of inOrderOfUse(needed, usages.slice(first))) {
      const places = previewable(guard, usages, first, unbound);
      if (places.some((place) => place >= previewedUntil)) {
        stages[stages.length - 1].previews = conditionsOf(places.map((place) => guard[place]));
        previewedUntil = places[places.length - 1] + 1;
      }
      unbound = unbound.filter((other) => other !== parameter);
      stages.push({ parameters: [parameter], items: [], previews: [] });
    }
    for (const item of guard.slice(first, end)) stages[stages.length - 1].items.push(item);
  }
  return stages;
}

/** Cuts the code wherever nothing after the cut overwrites what was set before it. */
function segmentsOf(usages: readonly Usage[]): [first: number, end: number][] {
  const lastWrites = new Map<number, number>();
  usages.forEach(({ written }, at) => written.forEach((register) => lastWrites.set(register, at)));

  const segments: [number, number][] = [];
  let first = 0;
  let last = 0;
  for (const [at, { written, usesFrame }] of usages.entries()) {
    if (usesFrame) last = usages.length - 1;
    for (const register of written) last = Math.max(last, lastWrites.get(register) ?? at);
    if (last > at) continue;
    segments.push([first, at + 1]);
    first = at + 1;
  }
  return segments;
}

/** Those first that some condition reads without the others. */
function inOrderOfUse(parameters: readonly number[], usages: readonly Usage[]): number[] {
  const firstAlone = (parameter: number): number => {
    const at = usages.findIndex(({ read }) =>
      parameters.every((other) => read.has(other) === (other === parameter)),
    );
    return at < 0 ? usages.length : at;
  };
  return parameters.toSorted((one, other) => firstAlone(one) - firstAlone(other));
}

/** The conditions that read no unbound parameter, as far as no other on the way can fault. */
function previewable(
  guard: readonly Item[],
  usages: readonly Usage[],
  first: number,
  unbound: readonly number[],
): number[] {
  const places: number[] = [];
  for (let at = first; guard[at]?.kind === "require" && !usages[at].calls; at++) {
    if (!unbound.some((parameter) => usages[at].read.has(parameter))) places.push(at);
    else if (usages[at].checks) break;
  }
  return places;
}

function conditionsOf(items: readonly Item[]): Term[] {
  return items.flatMap((item) => (item.kind === "require" ? [item.condition] : []));
}
