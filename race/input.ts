/** Finds and reads what the user named: a file, a bundled protocol, or a text given directly. */
import { readFileSync, statSync } from "node:fs";
import { CATALOGUE } from "../systems/catalogue.js";
import { refusal } from "../text/diagnostic.js";
import { type Limit, LIMITS, pastLimit } from "../text/limits.js";
import { decode, type Source, sourceOf } from "../text/source.js";
import { suggestion } from "../text/words.js";

/** A path, the name of a bundled protocol, or a text with a name to show in messages. */
export type Input = string | { readonly name?: string; readonly text: string };

const CAUSES: Readonly<Partial<Record<string, string>>> = {
  ENOENT: "no such file or folder",
  ENOTDIR: "no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  EEXIST: "a file has that name",
  EFBIG: "the file would be too large",
  EDQUOT: "the disk quota is used up",
  ENOSPC: "the disk is full",
};

export function causeOf(error: unknown): string {
  const { code, message } = error as NodeJS.ErrnoException;
  return CAUSES[code ?? ""] ?? message;
}

/** "-" is standard input. */
export function readBytes(path: string, limit: Limit = LIMITS.fileBytes): Uint8Array {
  let bytes: Uint8Array | undefined;
  try {
    if (path === "-" || statSync(path).size <= limit.most) bytes = readFileSync(path === "-" ? 0 : path);
  } catch (error) {
    throw refusal(`cannot read it: ${causeOf(error)}`, path);
  }
  if (!bytes || bytes.length > limit.most) throw refusal(`the file is ${pastLimit(limit)}`, path);
  return bytes;
}

export function bundledSource(name: string): Source {
  return decode(name, readFileSync(new URL(`../systems/protocols/${name}.fcm`, import.meta.url)));
}

/** A file comes before a bundled protocol of the same name. A folder does not. */
export function sourceFor(input: Input): Source {
  if (typeof input !== "string") return sourceOf(input.name ?? "<text>", input.text);
  if (input === "-") return decode("<stdin>", readBytes(input));
  const names = CATALOGUE.map(({ name }) => name);
  const kind = kindOf(input);
  if (kind !== "file" && names.includes(input)) return bundledSource(input);
  if (kind === "missing" && !/[./\\]/.test(input)) {
    throw refusal(`there is no file and no bundled protocol called '${input}'${suggestion(input, names) || "; 'countermodel list' shows the bundled ones"}`);
  }
  return decode(input, readBytes(input));
}

export function kindOf(path: string): "file" | "folder" | "missing" {
  try {
    return statSync(path).isDirectory() ? "folder" : "file";
  } catch {
    return "missing";
  }
}
