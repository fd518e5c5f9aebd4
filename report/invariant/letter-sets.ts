/** Some headers or letters of a regular invariant, as a condition in the designer's words. */
import { tuplesOver } from "../../logic/first-order/model.js";
import type { Field } from "../../logic/indexed/theory.js";
import { nameOf, type Track } from "../../logic/indexed/words/layout.js";

/** By track, its value. */
export type Letter = readonly number[];
/** By track, some of its values. */
type Box = readonly (readonly number[])[];

/** Past so many, the letters that do not occur are not listed. */
const MOST_LISTED = 1024;

function joined(parts: readonly string[], word: "and" | "or", isNested: boolean): string {
  const text = parts.join(` ${word} `);
  return isNested && parts.length > 1 ? `(${text})` : text;
}

function isIn(letter: Letter, box: Box): boolean {
  return box.every((values, track) => values.includes(letter[track]));
}

export class LetterSets {
  constructor(
    private readonly fields: readonly Field[],
    private readonly tracks: readonly Track[],
    /** Whether these are letters, and not headers. */
    private readonly isLocal: boolean,
  ) {}

  /**
   * Facts that hold of these letters and of no other: what each is, or else what none is. `every`
   * and `none` open them.
   */
  exactly(letters: readonly Letter[], every: string, none: string): string[] {
    const sizeOf = (box: Box): number => box.reduce((size, { length }) => size * length, 1);
    const isFull = (box: Box): boolean =>
      letters.filter((letter) => isIn(letter, box)).length === sizeOf(box);
    const positive = this.said(this.cover(letters, isFull));
    const sizes = this.tracks.map(({ entries }) => entries.length);
    if (sizes.reduce((all, size) => all * size, 1) > MOST_LISTED) return [every + positive];

    const known = new Set(letters.map(String));
    const others = Array.from(tuplesOver(sizes), (letter) => [...letter]).filter(
      (letter) => !known.has(String(letter)),
    );
    const negative = this.cover(others, (box) => !letters.some((letter) => isIn(letter, box))).map(
      (box) => this.said([box]),
    );
    const isShorter = negative.length <= 1 || negative.join("").length <= positive.length;
    return isShorter ? negative.map((text) => none + text) : [every + positive];
  }

  /** Holds of these letters, and of none of the `others`. */
  apart(letters: readonly Letter[], others: readonly Letter[]): string {
    return this.said(this.cover(letters, (box) => !others.some((other) => isIn(other, box))));
  }

  private cover(letters: readonly Letter[], isAllowed: (box: Box) => boolean): Box[] {
    const boxes: Box[] = [];
    for (const letter of letters) {
      if (!boxes.some((box) => isIn(letter, box))) boxes.push(this.grown(letter, isAllowed));
    }
    for (const box of boxes.toReversed()) {
      const rest = boxes.filter((other) => other !== box);
      const isSpare = letters.every((letter) => rest.some((other) => isIn(letter, other)));
      if (isSpare) boxes.splice(boxes.indexOf(box), 1);
    }
    return boxes.map((box) => this.plainest(box, letters));
  }

  /** A value that none of the letters has is kept only if the condition is shorter with it. */
  private plainest(box: Box, letters: readonly Letter[]): Box {
    const inside = letters.filter((letter) => isIn(letter, box));
    return box.map((values, track) => {
      const used = values.filter((value) => inside.some((letter) => letter[track] === value));
      return used.length <= this.tracks[track].entries.length - values.length ? used : values;
    });
  }

  /** Whole tracks are freed first, since each is then one condition fewer. */
  private grown(letter: Letter, isAllowed: (box: Box) => boolean): Box {
    let box: Box = letter.map((value) => [value]);
    const widen = (track: number, values: readonly number[]): void => {
      const wider = box.with(track, values);
      if (isAllowed(wider)) box = wider;
    };
    this.tracks.forEach(({ entries }, track) => widen(track, [...entries.keys()]));
    for (const [track, { entries }] of this.tracks.entries()) {
      for (const value of entries.keys()) {
        if (!box[track].includes(value)) widen(track, [...box[track], value]);
      }
    }
    return box;
  }

  private said(boxes: readonly Box[]): string {
    const conjunctions = boxes.map((box) => {
      const conditions = box.flatMap((values, at) => this.conditions(this.tracks[at], values));
      const parts = conditions.map((choices) => joined(choices, "or", conditions.length > 1));
      return joined(parts, "and", boxes.length > 1) || "true";
    });
    return conjunctions.join(" or ") || "false";
  }

  /** Conditions that together say it, each as a list of choices. */
  private conditions(track: Track, values: readonly number[]): string[][] {
    const others = [...track.entries.keys()].filter((value) => !values.includes(value));
    if (others.length < values.length) {
      return others.map((value) => [this.has(track, value, false)]);
    }
    return [values.toSorted((a, b) => a - b).map((value) => this.has(track, value, true))];
  }

  private has({ field, entries }: Track, value: number, holds: boolean): string {
    const name = nameOf(this.fields[field]).replaceAll("[]", "");
    const entry = entries[value];
    if (typeof entry === "boolean") {
      if (this.isLocal) return `${holds === entry ? "is" : "is not"} ${name}`;
      const outside = entries.slice(1).map((one) => `${name} ${holds ? "!=" : "=="} ${one}`);
      return joined(outside, holds ? "and" : "or", true);
    }
    if (this.fields[field].control) return `${holds ? "" : "not "}${name}.${entry}`;
    if (entries.join() === "false,true") return holds === (value === 1) ? name : `not ${name}`;
    return `${name} ${holds ? "==" : "!="} ${entry}`;
  }
}
