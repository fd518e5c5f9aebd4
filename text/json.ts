import { findNodeAtLocation, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { diagnosticAt, InputError } from "./diagnostic.js";
import type { Source } from "./source.js";

export function parseJson(source: Source): unknown {
  try {
    return JSON.parse(source.text);
  } catch {
    const { offset, cause } = firstError(source.text);
    throw new InputError([diagnosticAt(source, Math.min(offset, source.text.trimEnd().length), `this is not JSON: ${source.text.trim() === "" ? "the file is empty" : cause}`)]);
  }
}

/** V8 does not always say where an error is. */
function firstError(text: string): { offset: number; cause: string } {
  let first: Pick<ParseError, "error" | "offset"> | undefined;
  try {
    visit(text, { onError: (error, offset) => (first ??= { error, offset }) }, { disallowComments: true });
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return first ? { offset: first.offset, cause: printParseErrorCode(first.error).replace(/\B[A-Z]/g, " $&").toLowerCase() } : { offset: 0, cause: "it is nested too deeply" };
}

/** Where the value at the path begins, or else the nearest one around it. */
export function offsetInJson(text: string, path: readonly (string | number)[]): number {
  try {
    const root = parseTree(text);
    return path.map((_, dropped) => root && findNodeAtLocation(root, path.slice(0, path.length - dropped))).find(Boolean)?.offset ?? 0;
  } catch (error) {
    if (error instanceof RangeError) return 0;
    throw error;
  }
}
