/** The effects `one a -> b` and `others a -> b`, on a crowd or on an indexed process. */
import { Problem } from "../../../text/problems.js";
import {
  binary,
  conditional,
  constant,
  type Expr,
  isOneOf,
  not,
  select,
} from "../../expression.js";
import { fixedPlace, type Migration } from "../../system.js";
import { allNumbers, rankOf, sizeOf } from "../../types.js";
import { type Context, spend } from "../context.js";
import type { Copy, Crowd, Process } from "../scope.js";
import type { CopyEffect } from "../syntax.js";
import { rankExpr } from "../typed.js";
import type { Draft } from "./draft.js";
import type { Mover } from "./mover.js";
import { readMove } from "./moves.js";

interface Movement {
  readonly kind: CopyEffect["kind"];
  readonly from: readonly number[];
  readonly to: number;
  /** The name of the implicit parameter that picks the partner of a `one`. */
  readonly partner: string;
}

/** Gives what happens to each crowd. An indexed process has its moves added to the draft. */
export function moveCopies(
  effects: readonly CopyEffect[],
  mover: Mover | undefined,
  context: Context,
  draft: Draft,
): Migration[] {
  const ownMoves = mover ? [mover.move()] : [];
  const migrations: Migration[] = [];
  for (const [process, movements] of movementsByProcess(effects, mover, context, draft)) {
    if (process.crowd) {
      const own = process === mover?.self.process ? ownMoves : [];
      migrations.push(migrate(process.crowd, movements, own, draft));
    } else {
      moveIndexed(process, movements, context.self, draft);
    }
  }
  return migrations;
}

/** The mover's crowd comes first, even if no effect names it. */
function movementsByProcess(
  effects: readonly CopyEffect[],
  mover: Mover | undefined,
  context: Context,
  draft: Draft,
): Map<Process, Movement[]> {
  const movements = new Map<Process, Movement[]>();
  if (mover) movements.set(mover.self.process, []);

  let partners = 0;
  for (const { kind, move, at } of effects) {
    context.globals.problems.attempt(at, () => {
      const process = processMoved(at, move.to.text, context);
      if (draft.steered.has(process)) {
        const name = process.declaration.name.text;
        throw new Problem(
          at,
          `this step assigns a 'state' of '${name}', so it cannot use '${kind}' too`,
        );
      }
      const nodes = process.crowd ? sizeOf(process.crowd.localState) : 10 * process.copies.length;
      spend(at, nodes, context.globals);

      if (kind === "one") partners++;
      const partner = partners > 1 ? `one${partners}` : "one";
      const list = movements.get(process) ?? [];
      list.push({ kind, partner, ...readMove(move, process) });
      movements.set(process, list);
    });
  }
  return movements;
}

/**
 * A step of a process with copies moves its own kind. Any other step moves the one process that has
 * the state.
 */
function processMoved(at: number, state: string, { self, globals }: Context): Process {
  if (self?.process.declaration.copies) return self.process;
  const processes = [...globals.scope.own.values()]
    .flatMap((entity) => (entity.kind === "process" ? entity.process() : []))
    .filter(({ declaration }) => declaration.copies);
  if (processes.length === 1) return processes[0];

  const candidates = processes.filter(({ states }) => states.includes(state));
  if (candidates.length === 1) return candidates[0];
  throw new Problem(
    at,
    candidates.length > 1
      ? `several processes have a state '${state}', so it is unclear whose copies move`
      : `no process with copies has a state '${state}'`,
  );
}

function migrate(
  { number, localState }: Crowd,
  movements: readonly Movement[],
  own: Migration["moves"],
  draft: Draft,
): Migration {
  const moves = [...own];
  const broadcast = new Map<number, number>();
  for (const { kind, from, to, partner } of movements) {
    if (kind === "one") {
      const before = draft.addParameter({ name: partner, type: localState, implicit: true });
      const after = [constant(to), ...before.slice(1)];
      draft.conditions.unshift(isOneOf(before[0], from));
      moves.push({ from: rankExpr(localState, before), to: rankExpr(localState, after) });
    } else {
      allNumbers(localState).forEach(([control, ...locals], rank) => {
        if (!from.includes(control) || broadcast.has(rank)) return;
        broadcast.set(rank, rankOf(localState, [to, ...locals]));
      });
    }
  }
  return { crowd: number, moves, broadcast };
}

/** The copy that a `one` picks, and the state that it goes to. */
interface Partner {
  readonly rank: Expr;
  readonly to: number;
}

/** Assigns the control state of every copy but `self`. */
function moveIndexed(
  process: Process,
  movements: readonly Movement[],
  self: Copy | undefined,
  draft: Draft,
): void {
  const partners = pickPartners(process, movements, self, draft);
  const broadcasts = movements.filter(({ kind }) => kind === "others");
  process.copies.forEach((copy, rank) => {
    const { control } = copy;
    if (copy === self || control?.kind !== "variable") return;

    // From the last case to the first, which takes precedence.
    let value: Expr = control;
    for (const { from, to } of broadcasts.toReversed()) {
      value = conditional(isOneOf(control, from), constant(to), value);
    }
    for (const partner of partners.toReversed()) {
      value = conditional(binary("==", partner.rank, constant(rank)), constant(partner.to), value);
    }
    draft.assignments.push({ place: fixedPlace(control.slot), value });
  });
}

/** Each partner is an implicit parameter, and differs from `self` and from the other partners. */
function pickPartners(
  { copies, index }: Process,
  movements: readonly Movement[],
  self: Copy | undefined,
  draft: Draft,
): Partner[] {
  const controls = copies.flatMap(({ control }) => control ?? []);
  const busy = copies.flatMap((copy, rank) => (copy === self ? constant(rank) : []));
  const partners: Partner[] = [];
  for (const { kind, from, to, partner } of movements) {
    if (kind !== "one" || !index) continue;
    const scalars = draft.addParameter({ name: partner, type: index, implicit: true });
    const rank = rankExpr(index, scalars);
    for (const other of busy) draft.conditions.push(not(binary("==", rank, other)));
    draft.conditions.push(isOneOf(select(rank, controls), from));
    busy.push(rank);
    partners.push({ rank, to });
  }
  return partners;
}
