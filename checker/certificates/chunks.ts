/**
 * Packed states as text. A state is mostly like the one before it, so a chunk holds only the bytes
 * in which they differ. `docs/certificates.md` has the format.
 */

/** A chunk is cut after the state that brings it to this many words. */
const CHUNK_WORDS = 2 ** 16;
/** The first byte of a run has the length of its gap above, and that of its changes below. */
const CHANGE_BITS = 3;
const MOST_CHANGES = 2 ** CHANGE_BITS - 1;
const LONGEST_GAP = 2 ** (8 - CHANGE_BITS) - 1;
/** For one call, which takes each as an argument. */
const MOST_CHARACTERS = 2 ** 13;

export function chunksOf(blocks: readonly Uint32Array[], width: number): string[] {
  const length = width * Math.ceil(CHUNK_WORDS / width);
  const chunks: string[] = [];
  for (const block of blocks) {
    for (let at = 0; at < block.length; at += length) {
      chunks.push(base64Of(runsOf(differencesOf(block.subarray(at, at + length), width))));
    }
  }
  return chunks;
}

function differencesOf(states: Uint32Array, width: number): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * states.length));
  for (let at = 0; at < states.length; at++) {
    view.setUint32(4 * at, at < width ? states[at] : states[at] ^ states[at - width], true);
  }
  return new Uint8Array(view.buffer);
}

function runsOf(bytes: Uint8Array): Uint8Array {
  const runs = new Uint8Array(2 * bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length;) {
    let gap = 0;
    for (; gap < LONGEST_GAP && at < bytes.length && bytes[at] === 0; gap++) at++;

    const head = length++;
    let changes = 0;
    for (; changes < MOST_CHANGES && at < bytes.length && bytes[at] !== 0; changes++) {
      runs[length++] = bytes[at++];
    }
    runs[head] = (gap << CHANGE_BITS) | changes;
  }
  return runs.subarray(0, length);
}

function base64Of(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += MOST_CHARACTERS) {
    const part = bytes.subarray(at, at + MOST_CHARACTERS);
    text += Reflect.apply(String.fromCharCode, undefined, part) as string;
  }
  return btoa(text);
}

/** Undefined if the text is no chunk of states of this width. */
export function statesIn(chunk: string, width: number): Uint32Array | undefined {
  const runs = fromBase64(chunk);
  if (runs === undefined) return undefined;

  const bytes = new Uint8Array(Math.min(4 * (CHUNK_WORDS + width), LONGEST_GAP * runs.length));
  let length = 0;
  for (let at = 0; at < runs.length;) {
    const head = runs.charCodeAt(at++);
    const end = at + (head & MOST_CHANGES);
    length += head >> CHANGE_BITS;
    if (end > runs.length || length + end - at > bytes.length) return undefined;
    while (at < end) bytes[length++] = runs.charCodeAt(at++);
  }
  if (length % (4 * width) !== 0) return undefined;

  const view = new DataView(bytes.buffer);
  const states = new Uint32Array(length / 4);
  for (let at = 0; at < states.length; at++) {
    states[at] = view.getUint32(4 * at, true) ^ (at < width ? 0 : states[at - width]);
  }
  return states;
}

/** A character for each byte. */
function fromBase64(text: string): string | undefined {
  try {
    return atob(text);
  } catch {
    return undefined;
  }
}
