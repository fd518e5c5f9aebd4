/// <reference lib="dom" />
/** The script that steps through a trace. Every function here runs in the page. */
import { type Html, scriptOf } from "./html.js";

/** One moment of a trace, as the page holds it. */
export interface Frame {
  readonly caption: string;
  /** For each row of the state's table. */
  readonly values: readonly string[];
  /** The keys of the nodes and edges to mark. */
  readonly marked: readonly string[];
  /** For each diagram, who is where. */
  readonly places: readonly string[];
}

interface Player {
  readonly root: HTMLElement;
  readonly frames: readonly Frame[];
  now: number;
}

function partsOf({ root }: Player, selector: string): HTMLElement[] {
  return Array.from(root.querySelectorAll<HTMLElement>(selector));
}

function showMoment(player: Player, wanted: number): void {
  const last = player.frames.length - 1;
  const now = Math.max(0, Math.min(wanted, last));
  const { caption, values, marked, places } = player.frames[now];
  player.now = now;

  partsOf(player, "output")[0].textContent = caption;
  for (const button of partsOf(player, "[data-move]")) {
    const end = Number(button.dataset.move) < 0 ? 0 : last;
    button.setAttribute("aria-disabled", String(now === end));
  }
  for (const item of partsOf(player, "[data-step]")) {
    const step = Number(item.dataset.step);
    item.classList.toggle("on", item.matches(".row") && step === now);
    item.classList.toggle("later", step > now);
  }
  for (const [index, row] of partsOf(player, ".state tr").entries()) {
    const isChanged = now > 0 && values[index] !== player.frames[now - 1].values[index];
    row.classList.toggle("changed", isChanged);
    row.children[1].textContent = values[index];
  }
  for (const item of partsOf(player, "[data-key]")) {
    item.classList.toggle("on", marked.includes(item.dataset.key ?? ""));
  }
  for (const [index, item] of partsOf(player, ".places").entries()) {
    item.textContent = places[index];
  }
  scrollToRow(player);
  scrollToChange(player);
}

/** A program may have a thousand cells, of which a step changes a few. */
function scrollToChange(player: Player): void {
  const box = partsOf(player, ".program .state").at(0);
  const row = partsOf(player, ".changed").at(0);
  if (!box || !row) return;
  const outer = box.getBoundingClientRect();
  const inner = row.getBoundingClientRect();
  if (inner.top < outer.top + 40 || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - outer.height / 4;
  }
}

function scrollToRow(player: Player): void {
  const [box] = partsOf(player, ".sequence");
  const [row] = partsOf(player, ".row.on");
  const outer = box.getBoundingClientRect();
  const inner = row.getBoundingClientRect();
  if (inner.top < outer.top + 40 || inner.bottom > outer.bottom) {
    box.scrollTop += inner.top - outer.top - outer.height / 2;
  }
  const dot = row.querySelector("circle")?.getBoundingClientRect();
  if (dot && (dot.left < outer.left + 50 || dot.right > outer.right - 50)) {
    box.scrollLeft += dot.left - outer.left - outer.width / 2;
  }
}

function startPlayer(root: HTMLElement): Player {
  const player = { root, frames: JSON.parse(root.dataset.frames ?? "") as Frame[], now: 0 };
  root.addEventListener("click", ({ target }) => {
    const clicked = (target as Element).closest<HTMLElement>("[data-move], .row");
    const { move, step } = clicked?.dataset ?? {};
    if (move) showMoment(player, player.now + Number(move));
    else if (step) showMoment(player, Number(step));
  });
  showMoment(player, 0);
  return player;
}

/** From the middle of the window. The player that has the focus is nearer than any other. */
function distanceOf({ root }: Player): number {
  if (root.contains(document.activeElement)) return -1;
  const { top, bottom } = root.getBoundingClientRect();
  return Math.max(0, top - innerHeight / 2, innerHeight / 2 - bottom);
}

/** The arrow keys step the trace that has the focus, or else the one that is nearest to the eye. */
function startPlayers(): void {
  const players = Array.from(document.querySelectorAll<HTMLElement>("[data-frames]"), startPlayer);
  document.addEventListener("keydown", (event) => {
    const player = players.toSorted((a, b) => distanceOf(a) - distanceOf(b)).at(0);
    if (!player || event.altKey || event.ctrlKey || event.metaKey) return;
    const hasFocus = distanceOf(player) < 0;
    const moves: Partial<Record<string, number>> = {
      ArrowRight: 1,
      ArrowLeft: -1,
      ...(hasFocus && { Home: -Infinity, End: Infinity }),
    };
    const by = moves[event.key];
    if (by === undefined) return;
    event.preventDefault();
    showMoment(player, player.now + by);
  });
}

export const stepper: Html = scriptOf(startPlayers, [
  partsOf,
  showMoment,
  scrollToRow,
  scrollToChange,
  startPlayer,
  distanceOf,
]);
