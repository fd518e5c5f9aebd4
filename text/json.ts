import { diagnosticAt, InputError } from "./diagnostic.js";
import type { Source } from "./source.js";

export function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch (error) {
    const { message } = error as Error;
    const position = Number(/at position (\d+)/.exec(message)?.[1] ?? (message.includes("end of JSON") ? source.text.trimEnd().length : firstError(source.text)));
    const cause = source.text.trim() === "" ? "the file is empty" : message.replace(/ in JSON.*| at position.*|, (\.\.\.)?".*/s, "");
    throw new InputError([diagnosticAt(source, position, `this is not JSON: ${cause}`)]);
  }
}

/** V8 gives no position for an unexpected token, so this finds the shortest prefix that already has one. */
function firstError(text: string): number {
  let [good, bad] = [0, text.length];
  while (bad - good > 1) {
    const middle = (good + bad) >> 1;
    try {
      JSON.parse(text.slice(0, middle));
      good = middle;
    } catch (error) {
      if ((error as Error).message.includes("is not valid JSON")) bad = middle;
      else good = middle;
    }
  }
  return good;
}
