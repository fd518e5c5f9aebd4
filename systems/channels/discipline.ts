/** How a channel treats its messages. */
export interface Discipline {
  readonly lossy: boolean;
  /** Any message may be received next. */
  readonly unordered?: boolean;
  /** The most messages that it holds. A send past it is not enabled, or if it is lossy, lost. */
  readonly capacity?: number;
}

/** First in, first out, and of any length: the only kind that a theory has. */
export function isPlain({ unordered, capacity }: Discipline): boolean {
  return !unordered && capacity === undefined;
}
