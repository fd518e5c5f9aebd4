/** The kinds of channel, and what each does with a message, from `docs/language.md` alone. */

/** Its `text` is what a declaration has after the colon. */
export function channelKind({ pick, maybe }, type) {
  const [isLossy, isUnordered] = [maybe(), !maybe(3)];
  const capacity = isUnordered && maybe() ? undefined : pick([1, 2, 2, 3]);
  const words = [isLossy ? "lossy" : !isUnordered && "perfect", isUnordered && "unordered"];
  const text = [...words, type, capacity && `capacity ${capacity}`].filter(Boolean).join(" ");
  return { text, isLossy, isUnordered, capacity };
}

const partsOf = (message) => (typeof message === "object" ? Object.values(message) : [message]);

/** The queue without the message, which is given by its parts. Undefined if it cannot be next. */
export function afterReceive(queue, parts, { isUnordered } = {}) {
  const candidates = isUnordered ? queue : queue.slice(0, 1);
  const at = candidates.findIndex((message) => String(partsOf(message)) === String(parts));
  return at < 0 ? undefined : queue.toSpliced(at, 1);
}

/** A trace lists the messages of an unordered channel from the least. */
export function afterSend(queue, message, { isUnordered } = {}) {
  const gapOf = (a, b) => partsOf(a).map((part, at) => part - partsOf(b)[at]);
  const longer = [...queue, message];
  return isUnordered ? longer.sort((a, b) => gapOf(a, b).find(Boolean) ?? 0) : longer;
}

/** Whether one more send stops the step. `sent` counts its earlier ones by channel. */
export function isFull(channel, queue, sent, { isLossy, capacity }) {
  sent[channel] = (sent[channel] ?? 0) + 1;
  return !isLossy && queue.length + sent[channel] > capacity;
}

/** Whether no lossy channel still holds what it had no room for. */
export function isWithinCapacities(state, kinds = {}) {
  return Object.entries(kinds).every(([channel, kind]) => !(state[channel].length > kind.capacity));
}
