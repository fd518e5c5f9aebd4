/** Text with places where it may be broken into lines, after Wadler's "A prettier printer". */

const WIDTH = 100;
const INDENT = 2;

/** A group stays on one line if it fits. Otherwise each of its own gaps starts a new line. */
export type Doc =
  | string
  | readonly Doc[]
  | { readonly kind: "gap" }
  | { readonly kind: "group" | "indented"; readonly inner: Doc };

/** A space, or the end of a line. */
export const GAP: Doc = { kind: "gap" };

export function group(...inner: Doc[]): Doc {
  return { kind: "group", inner };
}

export function indented(...inner: Doc[]): Doc {
  return { kind: "indented", inner };
}

export function joined(items: readonly Doc[], separator: Doc): Doc {
  return items.map((item, index) => (index > 0 ? [separator, item] : item));
}

interface Pending {
  readonly doc: Doc;
  readonly indent: number;
  readonly isFlat: boolean;
}

export function wrap(whole: Doc): string {
  const pieces: string[] = [];
  const pending: Pending[] = [{ doc: group(whole), indent: 0, isFlat: false }];
  let column = 0;
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { doc, indent, isFlat } = next;
    if (typeof doc === "string") {
      pieces.push(doc);
      column += doc.length;
    } else if ("kind" in doc && doc.kind === "gap") {
      pieces.push(isFlat ? " " : `\n${" ".repeat(indent)}`);
      column = isFlat ? column + 1 : indent;
    } else {
      const staysFlat = isFlat || (isGroup(doc) && fits(doc, pending, WIDTH - column));
      const deeper = "kind" in doc && doc.kind === "indented" ? indent + INDENT : indent;
      for (const part of partsOf(doc).toReversed()) {
        pending.push({ doc: part, indent: deeper, isFlat: staysFlat });
      }
    }
  }
  return pieces.join("");
}

function isGroup(doc: Exclude<Doc, string>): boolean {
  return "kind" in doc && doc.kind === "group";
}

function partsOf(doc: Exclude<Doc, string>): readonly Doc[] {
  if (!("kind" in doc)) return doc;
  return doc.kind === "gap" ? [] : [doc.inner];
}

/** Whether the group fits on the line, with what follows it up to the next gap. */
function fits(candidate: Doc, pending: readonly Pending[], room: number): boolean {
  let left = room;
  // True once the answer is known.
  const measure = (doc: Doc, isFlat: boolean): boolean => {
    if (typeof doc === "string") return (left -= doc.length) < 0;
    if ("kind" in doc && doc.kind === "gap") return !isFlat || --left < 0;
    return partsOf(doc).some((part) => measure(part, isFlat));
  };
  if (!measure(candidate, true)) pending.findLast(({ doc }) => measure(doc, false));
  return left >= 0;
}
