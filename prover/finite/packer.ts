/** Packs, renames and unpacks the state in a machine's memory, by code written for its cells. */
import { basesOf, suggesterFor } from "../../logic/finite/canonical.js";
import { integers, load, type Cells } from "../../logic/finite/compiled.js";
import { packingOf, type Packing } from "../../logic/finite/states.js";
import type { Cell, FiniteTheory } from "../../logic/finite/theory.js";
import { blankLike, type Machine } from "./machine.js";

interface Code {
  /** Writes `key`. It sorts the bags in memory. */
  readonly pack: () => void;
  /** Writes `key` for the state under `renaming`, with its bags sorted. */
  readonly packRenamed: () => void;
  /** Writes `key` for the state that stands for the orbit. It may sort the bags in memory. */
  readonly packCanonical: () => void;
  readonly unpack: (words: Int32Array) => void;
}

export interface Packer extends Code {
  readonly key: Int32Array;
  /** As in a `Suggester`. */
  readonly renaming: Int32Array;
}

/** The cells for one function. A longer one is slow to be optimised, or never is. */
const CHUNK = 256;

export function packerOf({ theory, state }: Machine, renamed: readonly number[]): Packer {
  const packing = packingOf(theory.cells);
  const suggester = suggesterFor(theory, renamed);
  const { renaming } = suggester;
  const key = integers(packing.width);
  const constants = {
    m: state,
    scratch: blankLike(state),
    key,
    suggester,
    renaming,
    inverse: integers(renaming.length),
    sortBags: bagSorter(theory),
    integers,
  };

  const functions: string[] = [];
  const calls = (lines: readonly string[]): string => {
    const first = functions.length;
    for (let at = 0; at < lines.length; at += CHUNK) {
      const body = withInverses(lines.slice(at, at + CHUNK).join("\n"));
      functions.push(`function part${functions.length}(words, w) { ${body} return w; }`);
    }
    const parts = functions.slice(first).map((_, at) => `w = part${first + at}(words, w);`);
    return `{ let w = 0; ${parts.join(" ")} }`;
  };
  const sorting = (cells: string): string => (theory.bags.length > 0 ? `sortBags(${cells});` : "");
  const renamer = renamerOf(theory, renamed);
  const renamedPacking = `
    ${renamer.preparation} ${calls(renamer.bags)} ${sorting("scratch")}
    ${calls(renamed.length > 0 ? packingLines(packing, renamer.valueAt) : [])}`;
  const source = `
    ${renamer.tables}
    const words = key;
    function pack() { ${sorting("m")} ${calls(packingLines(packing, (cell) => `m[${cell}]`))} }
    function packRenamed() { ${renamed.length > 0 ? renamedPacking : "pack();"} }
    function packCanonical() { if (suggester.suggest(m)) packRenamed(); else pack(); }
    function unpack(words) { ${calls(unpackingLines(packing))} }
    ${functions.join("\n")}
    return { pack, packRenamed, packCanonical, unpack };`;
  return { ...load<Code>(constants, source), key, renaming };
}

function packingLines({ fields }: Packing, valueAt: (cell: number) => string): string[] {
  return fields.map(({ word, shift, bits }, cell) => {
    const adding = bits > 0 ? `w |= ${valueAt(cell)} << ${shift};` : "";
    return fields[cell + 1]?.word === word ? adding : `${adding} key[${word}] = w; w = 0;`;
  });
}

function unpackingLines({ fields }: Packing): string[] {
  return fields.map(({ word, shift, bits }, cell) => {
    const loading = fields[cell - 1]?.word === word ? "" : `w = words[${word}];`;
    return `${loading} m[${cell}] = (w >> ${shift}) & ${(2 ** bits - 1) | 0};`;
  });
}

/** `old7` is the element that gets the name 7. It is read once for each function. */
function withInverses(body: string): string {
  const names = new Set(body.match(/old\d+/g));
  const reads = [...names].map((name) => `const ${name} = inverse[${name.slice("old".length)}];`);
  return `${reads.join(" ")}\n${body}`;
}

interface Renamer {
  /** Declares a table for each kind of cell that holds elements, from old values to new. */
  readonly tables: string;
  /** Brings the tables and `inverse` up to date with `renaming`. */
  readonly preparation: string;
  /** These write the renamed bags to `scratch`. */
  readonly bags: readonly string[];
  readonly valueAt: (cell: number) => string;
}

function renamerOf({ cells, sorts, bags }: FiniteTheory, renamed: readonly number[]): Renamer {
  const bases = basesOf(sorts);
  const isRenamed = ({ sort }: { sort: number }): boolean =>
    renamed.includes(sort) && sorts[sort].size > 1;
  const forEach = (sort: number, statement: (image: string) => string): string =>
    `for (let e = 0; e < ${sorts[sort].size}; e++) ${statement(`renaming[${bases[sort]} + e]`)}`;

  const preparation = renamed.map((sort) =>
    forEach(sort, (image) => `inverse[${bases[sort]} + ${image}] = e;`),
  );
  const tables = new Map<string, string>();
  const tableFor = (size: number, holds: Cell["holds"]): string => {
    const name = `table${size}${holds.map(({ sort, first }) => `_${sort}_${first}`).join("")}`;
    if (tables.has(name)) return name;
    const filling = `for (let v = 0; v < ${size}; v++) ${name}[v] = v;`;
    tables.set(name, `const ${name} = integers(${size}); ${filling}`);
    for (const { sort, first } of holds) {
      preparation.push(forEach(sort, (image) => `${name}[${first} + e] = ${first} + ${image};`));
    }
    return name;
  };
  const values = cells.map(({ size, indices, holds }, cell) => {
    const moving = indices.filter(isRenamed);
    const origin = moving.reduce((at, { element, stride }) => at - element * stride, cell);
    const steps = moving.map(
      ({ sort, element, stride }) => ` + old${bases[sort] + element} * ${stride}`,
    );
    const value = `m[${origin}${steps.join("")}]`;
    return holds.some(isRenamed) ? `${tableFor(size, holds.filter(isRenamed))}[${value}]` : value;
  });

  const inBags = new Set<number>();
  for (const { start, width, count } of renamed.length > 0 ? bags : []) {
    for (let cell = start; cell < start + width * count; cell++) inBags.add(cell);
  }
  return {
    tables: [...tables.values()].join("\n"),
    preparation: preparation.join("\n"),
    bags: [...inBags].map((cell) => `scratch[${cell}] = ${values[cell]};`),
    valueAt: (cell) => (inBags.has(cell) ? `scratch[${cell}]` : values[cell]),
  };
}

function bagSorter({ bags }: FiniteTheory): (cells: Cells) => void {
  const table = Int32Array.from(bags.flatMap(({ start, width, count }) => [start, width, count]));
  return (cells) => {
    for (let at = 0; at < table.length; at += 3) {
      sortBag(cells, table[at], table[at + 1], table[at + 2]);
    }
  };
}

/** By insertion, since a step disturbs few entries. */
function sortBag(cells: Cells, start: number, width: number, count: number): void {
  const end = start + width * count;
  for (let next = start + width; next < end; next += width) {
    for (let entry = next; entry > start; entry -= width) {
      const stop = entry + width;
      let at = entry;
      while (at < stop && cells[at] === cells[at - width]) at++;
      if (at === stop || cells[at] < cells[at - width]) break;
      for (; at < stop; at++) {
        const value = cells[at];
        cells[at] = cells[at - width];
        cells[at - width] = value;
      }
    }
  }
}
