/** Text on a terminal's grid. */
import { eastAsianWidth } from "get-east-asian-width";

export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  let width = 0;
  for (const character of text.replace(/\p{M}/gu, "")) {
    width += eastAsianWidth(character.codePointAt(0) ?? 0);
  }
  return width;
}

export function padded(text: string, width: number): string {
  return text + " ".repeat(Math.max(0, width - widthOf(text)));
}

export function clipped(text: string, width: number): string {
  let kept = "";
  let used = 0;
  for (const character of text.slice(0, 4 * width)) {
    used += widthOf(character);
    if (used > width) break;
    kept += character;
  }
  return kept;
}

export function widest(texts: Iterable<string>): number {
  let most = 0;
  for (const text of texts) most = Math.max(most, widthOf(text));
  return most;
}

/**
 * Best first: after a comma, colon or semicolon outside brackets and records, then between the
 * fields of a record, then at a space, and then anywhere.
 */
const BREAKS = [
  /(?<=[,;:] )(?![^(]*\)|[^{]* \})|(?= implies )/,
  /(?<=, )(?=[^{]* \})|(?<= )(?=\{ )/,
  /(?<= )/,
  /(?!\p{M})/u,
];

function fits(text: string, width: number): boolean {
  return widthOf(text.trimEnd()) <= width;
}

/** Cuts the text at the first kind of break, and what is still too wide at the next. */
function piecesOf(text: string, width: number, breaks: readonly RegExp[]): string[] {
  if (fits(text, width) || breaks.length === 0) return [text];
  const [boundary, ...finer] = breaks;
  return text.split(boundary).flatMap((piece) => piecesOf(piece, width, finer));
}

function wrapped(text: string, width: number): string[] {
  const lines = [""];
  for (const piece of piecesOf(text, width, BREAKS)) {
    const last = lines[lines.length - 1];
    if (last === "" || fits(last + piece, width)) lines[lines.length - 1] += piece;
    else lines.push(piece.trimStart());
  }
  return lines.map((line) => line.trimEnd());
}

/** The text after `first`, with any further lines after `rest`, which is as wide. */
export function hanging(
  first: string,
  text: string,
  width: number,
  rest: string = " ".repeat(widthOf(first)),
): string[] {
  const lines = wrapped(text, width - widthOf(first));
  return lines.map((line, index) => ((index === 0 ? first : rest) + line).trimEnd());
}

/** Each row as one line, with two spaces between columns. The last column is padded too. */
export function aligned(rows: readonly (readonly string[])[]): string[] {
  const widths = (rows.at(0) ?? []).map((_, column) => widest(rows.map((row) => row[column])));
  return rows.map((row) => row.map((cell, column) => padded(cell, widths[column])).join("  "));
}
