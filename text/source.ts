/** A named text, with every line ending turned into `\n`. Positions are offsets into `text`. */
export interface Source {
  readonly name: string;
  readonly text: string;
  /**
   * Where the files that it includes travel with it, each of them, or why it could not be read. No
   * file is then opened.
   */
  readonly includes?: Readonly<Record<string, Source | string>>;
}

export function sourceOf(name: string, text: string): Source {
  const lines = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return { name, text: /[\u0300-\uffff]/.test(lines) ? lines.normalize("NFC") : lines };
}

/**
 * Reads UTF-8, or UTF-16 of either byte order. Anything else is taken as Windows-1252, which has no
 * invalid bytes.
 */
export function decode(name: string, bytes: Uint8Array): Source {
  const wide = utf16Order(bytes);
  if (wide) return sourceOf(name, new TextDecoder(wide).decode(bytes));
  try {
    return sourceOf(name, new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    const marked = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return sourceOf(name, new TextDecoder(marked ? "utf-8" : "windows-1252").decode(bytes));
  }
}

/**
 * Every format here starts with an ASCII character, so an early zero byte gives UTF-16 away even
 * without a mark.
 */
function utf16Order([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return "utf-16be";
  return undefined;
}

/** A file's name without its folder and its extension. */
export function shortName(file: string): string {
  return file.replace(/^.*[\\/]/, "").replace(/(?<=.)\.\w+$/, "");
}

/** The line of each item, in one pass. They are in the order of the text. */
export function linesOf(items: readonly { readonly at: number }[], { text }: Source): number[] {
  let line = 1;
  let lineEnd = text.indexOf("\n");
  return items.map(({ at }) => {
    for (; lineEnd >= 0 && lineEnd < at; lineEnd = text.indexOf("\n", lineEnd + 1)) line++;
    return line;
  });
}
