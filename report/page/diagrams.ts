/** Each process as a state diagram, laid out by Graphviz while the page is built. */
import type { Graph, Viz } from "@viz-js/viz";
import type { Arrow, Process, System } from "../../systems/system.js";
import { grouped, listed, plural, printable } from "../../text/words.js";
import { edgeKey, stateKey, violationKey } from "./diagram-keys.js";
import { Html, html, type Part } from "./html.js";

/** Past these, the layout is slow and nobody can read it. */
const MOST_EDGES = 150;
const MOST_PROCESSES = 24;
const MOST_LABELS = 6;
/** A diagram shrinks this far to fit, and then scrolls. */
const SMALLEST_SCALE = 0.6;

const LOOK: Graph = {
  graphAttributes: { bgcolor: "transparent", nodesep: 0.3, ranksep: 0.3, pad: 0.08 },
  nodeAttributes: {
    shape: "box",
    style: "rounded",
    fontname: "Helvetica",
    fontsize: 11,
    height: 0.3,
    margin: "0.14,0.04",
  },
  edgeAttributes: { fontname: "Helvetica", fontsize: 10, arrowsize: 0.7 },
};
const START = {
  name: "start",
  attributes: { shape: "point", width: 0.08, height: 0.08, class: "start" },
};

interface Diagram {
  readonly process: Process;
  /** Among the system's processes. */
  readonly number: number;
  readonly firstState: number;
  /** The arrows of each edge, by its key. */
  readonly edges: ReadonlyMap<string, readonly Arrow[]>;
  /** The full names of the steps and states that are never used. */
  readonly dead: ReadonlySet<string>;
}

/** If the system only `standsIn` for the instances of a family, its copies are not counted. */
export async function diagramsOf(
  { processes, variables }: System,
  dead: ReadonlySet<string>,
  standsIn: boolean = false,
): Promise<Html> {
  if (processes.length === 0) return html``;
  const { instance } = await import("@viz-js/viz");
  const viz = await instance();

  const figures = processes.slice(0, MOST_PROCESSES).map((process, number) => {
    const slot = process.copies.at(0)?.slot;
    const firstState = slot === undefined ? 0 : variables[slot].initial.low;
    const diagram = { process, number, firstState, edges: groupedArrows(process, number), dead };
    const caption = html`<b>${process.name}</b> <span class="faint">${kindOf(process, standsIn)}</span>`;
    return html`<figure><figcaption>${caption}</figcaption><p class="places"></p>${drawn(viz, diagram)}</figure>`;
  });
  const undrawn = processes.length - MOST_PROCESSES;
  const remark = undrawn > 0 && html`<p class="faint">${undrawn} more processes are not drawn.</p>`;
  return html`<div class="diagrams">${figures}</div>${remark}`;
}

function kindOf({ name, isMonitor, crowd, copies }: Process, standsIn: boolean): string {
  if (isMonitor) return "monitor";
  if (crowd !== undefined) return "any number of copies";
  if (standsIn) return copies.at(0)?.name === name ? "" : "a copy for each index";
  return copies.length > 1 ? `${copies.length} copies` : "";
}

function groupedArrows({ arrows }: Process, number: number): Diagram["edges"] {
  const edges = new Map<string, Arrow[]>();
  for (const arrow of arrows) {
    const key = edgeKey(number, arrow);
    edges.set(key, [...(edges.get(key) ?? []), arrow]);
  }
  return edges;
}

function drawn(viz: Viz, diagram: Diagram): Html {
  const { name, states } = diagram.process;
  const moves = diagram.edges.size;
  if (Math.max(moves, states.length) > MOST_EDGES) {
    const size = `${plural(states.length, "state")} and ${grouped(moves)} moves`;
    return html`<p class="faint">Its ${size} are too many to draw.</p>`;
  }

  const graph = { ...LOOK, nodes: nodesOf(diagram), edges: edgesOf(diagram) };
  const svg = embeddable(viz.renderString(graph, { format: "svg_inline" }));
  return html`<div class="drawing" role="img" aria-label="The states of ${name}">${svg}</div>${notesOn(diagram)}`;
}

/** The text for a step or a state, which says so if no copy ever uses it. */
function noted({ process, dead }: Diagram, own: string, text: string = own): string {
  const owners = process.copies.length > 0 ? process.copies : [process];
  const isDeadIn = ({ name }: { name: string }): boolean => dead.has(`${name}.${own}`);
  const isDead = isDeadIn(process) || owners.every(isDeadIn);
  return isDead ? `${text} (never)` : text;
}

/** Graphviz reads backslashes and entities in a label. */
function label(lines: readonly string[]): string {
  const shown =
    lines.length > MOST_LABELS
      ? [...lines.slice(0, MOST_LABELS - 1), `and ${lines.length - MOST_LABELS + 1} more`]
      : lines;
  return shown
    .map((line) => printable(line).replaceAll("\\", "\\\\").replaceAll("&", "&amp;"))
    .join("\\n");
}

function nodesOf(diagram: Diagram): Graph["nodes"] {
  const { name, states, isMonitor } = diagram.process;
  const nodes = (states.length > 0 ? states : [name]).map((state, at) => {
    const isViolation = isMonitor && at === states.length - 1;
    const attributes = {
      id: `key:${stateKey(diagram.number, at)}`,
      label: label([noted(diagram, state)]),
      ...(isViolation && { shape: "octagon", style: "solid" }),
    };
    return { name: `n${at}`, attributes };
  });
  return [START, ...nodes];
}

function edgesOf(diagram: Diagram): Graph["edges"] {
  const { states, isMonitor } = diagram.process;
  const moves = Array.from(diagram.edges, ([key, arrows]) => {
    const [{ from, to, passive }] = arrows;
    const steps = new Set(arrows.map((arrow) => ` ${noted(diagram, arrow.step, arrow.label)} `));
    const style = passive ? "dashed" : "solid";
    const attributes = { id: `key:${key}`, style, label: label([...steps]) };
    return { tail: `n${from}`, head: `n${to}`, attributes };
  });
  const violations = (isMonitor ? states.slice(0, -1) : []).map((_, from) => ({
    tail: `n${from}`,
    head: `n${states.length - 1}`,
    attributes: { id: `key:${violationKey(diagram.number, from)}`, style: "dotted" },
  }));
  return [{ tail: START.name, head: `n${diagram.firstState}` }, ...moves, ...violations];
}

/** One page may hold a diagram several times, so nothing in it keeps an id. */
function embeddable(svg: string): Html {
  const keyed = (_: string, key: string): string => `<g data-key="${key.replaceAll("&#45;", "-")}"`;
  const shrinkable = (opening: string, width: string): string =>
    `${opening} style="min-width: ${Math.round(Number(width) * SMALLEST_SCALE)}pt"`;
  const plain = svg
    .replace(/<!--[^]*?-->|<title>[^<]*<\/title>/g, "")
    .replace(/<g id="key:([^"]*)"/g, keyed)
    .replace(/<g id="[^"]*"/g, "<g")
    .replace(/<svg width="(\d+)pt"/, shrinkable);
  return new Html(plain);
}

function notesOn(diagram: Diagram): Part {
  const { stationary, arrows, isMonitor } = diagram.process;
  const notes: string[] = [];
  if (stationary.length > 0) {
    const steps = listed(stationary.map((step) => noted(diagram, step)));
    notes.push(`${isMonitor ? "Watches" : "Takes"} in any state: ${steps}.`);
  }
  if (arrows.some(({ passive }) => passive)) {
    notes.push("A dashed move is caused by another copy's step.");
  }
  if (isMonitor) notes.push("A dotted move is a watched step that fits no line.");
  return notes.length > 0 && html`<p class="faint">${notes.join(" ")}</p>`;
}
