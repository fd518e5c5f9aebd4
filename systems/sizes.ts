/** The values that `--set` gives a whole-number constant: `5`, `2..6`, `2..` or `any`. */
import { exact, PAST_EXACT } from "../text/limits.js";

/** A setting that does not fit its constant. The request is at fault, so it has no position. */
export class BadSetting extends Error {}

export interface SizeRange {
  readonly least: number;
  /** Infinity if there is no bound. */
  readonly most: number;
}

const RANGE = /^([-+]?\d+)(?:\s*(\.\.)\s*([-+]?\d+)?)?$/;

/** Throws a `BadSetting`, which a reader turns into a refusal of its file. */
export function readSizes(name: string, text: string): SizeRange {
  const setting = text.trim();
  if (setting === "any") return { least: 1, most: Infinity };

  const match = RANGE.exec(setting);
  if (!match) {
    const expected = "a whole number, a range such as 2..6 or 2.., or 'any'";
    throw new BadSetting(`cannot set '${name}' to '${setting}': expected ${expected}`);
  }
  const [, first, dots, last] = match;
  const least = wholeNumber(name, first);
  if (!dots) return { least, most: least };

  const most = last ? wholeNumber(name, last) : Infinity;
  if (least <= most) return { least, most };
  throw new BadSetting(`cannot set '${name}' to ${setting}: the range is empty`);
}

function wholeNumber(name: string, digits: string): number {
  const number = Number(digits);
  if (Number.isSafeInteger(number)) return exact(number);
  throw new BadSetting(`cannot set '${name}' to ${digits}: it is ${PAST_EXACT}`);
}
