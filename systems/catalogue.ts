/**
 * The bundled protocols. Each is the file `protocols/NAME.fcm`, and a test holds it to its expected
 * verdict.
 */

export const FAMILIES = {
  channels: "Protocols over channels",
  caches: "Cache protocols, for any number of caches",
  processes: "Processes that share something",
  identities: "Processes with identities (three of each; --set N=2.. asks for every size)",
  circuits: "Circuits and controllers (a probe is a property that is false on purpose)",
} as const;

export interface Bundled {
  readonly name: string;
  readonly family: keyof typeof FAMILIES;
  /** A probe is a property that is false on purpose, so a system with one is unsafe. */
  readonly expected: "safe" | "unsafe";
  readonly summary: string;
}

type Row = readonly [name: string, expected: Bundled["expected"], summary: string];

function inFamily(family: Bundled["family"], rows: readonly Row[]): Bundled[] {
  return rows.map(([name, expected, summary]) => ({ name, family, expected, summary }));
}

export const CATALOGUE: readonly Bundled[] = [
  ...inFamily("channels", [
    ["abp", "safe", "the alternating bit protocol"],
    ["abp-any-ack", "unsafe", "abp with a sender that takes any acknowledgement"],
    ["brp", "safe", "the bounded retransmission protocol"],
    ["sliding-window", "safe", "go-back-N, with N numbers and a window of W"],
    ["disconnect", "unsafe", "a close and a drop that cross on perfect channels"],
  ]),
  ...inFamily("caches", [
    ["synapse", "safe", "Synapse N+1, with valid and dirty copies"],
    ["msi", "safe", "the basic invalidation protocol"],
    ["mosi", "safe", "MSI with an owner that supplies the data"],
    ["mesi", "safe", "MSI with an exclusive clean state"],
    ["moesi", "safe", "MSI with both an owner and an exclusive state"],
    ["berkeley", "safe", "the Berkeley ownership protocol"],
    ["illinois", "safe", "the Illinois protocol"],
    ["illinois-silent-write", "unsafe", "illinois with a write that does not invalidate"],
    ["firefly", "safe", "DEC Firefly, which updates the other copies"],
    ["dragon", "safe", "Xerox Dragon, which updates and has an owner"],
    ["futurebus", "safe", "Futurebus+ with split transactions"],
    ["futurebus-broken", "unsafe", "futurebus with a read that overtakes a write"],
  ]),
  ...inFamily("processes", [
    ["semaphore", "safe", "any number of workers that share K permits"],
    ["mutex", "unsafe", "a critical section with no guard"],
    ["philosophers", "unsafe", "dining philosophers who can deadlock"],
    ["two-modules", "unsafe", "two automata in step, and a branch to cover"],
  ]),
  ...inFamily("identities", [
    ["german", "safe", "German's directory protocol, with D data values"],
    ["german-broken", "unsafe", "german with a grant that overtakes a recall"],
    ["lossy-directory", "safe", "one line that is lent over lossy queues"],
    ["lossy-directory-stale", "unsafe", "lossy-directory with a stale return"],
    ["directory", "safe", "one line that is lent over an unordered network"],
    ["directory-hasty", "unsafe", "directory with a cache that counts on order"],
    ["mcs-lock", "safe", "the MCS queue lock"],
    ["szymanski", "safe", "Szymanski's lock, with atomic scans"],
    ["szymanski-no-wait", "unsafe", "szymanski with a door that is shut too soon"],
    ["token-ring", "safe", "one token that goes round a ring"],
    ["two-phase-commit", "safe", "a coordinator and N resource managers"],
  ]),
  ...inFamily("circuits", [
    ["ripple-counter", "unsafe", "four bits that count right, and a probe"],
    ["shift-register", "unsafe", "four bits that clear right, and a probe"],
    ["reclosing-timer", "unsafe", "a delay that ignores short pulses, and a probe"],
    ["stepper-motor", "unsafe", "in step at every speed, and two probes"],
    ["fifo", "unsafe", "a ring buffer with true flags, and a probe"],
    ["arbiter", "safe", "grants exactly one of four requests"],
    ["pacemaker", "unsafe", "a timer inside its windows, and a probe"],
    ["relay-latch", "safe", "a latch that one input always sets"],
    ["relay-outputs", "unsafe", "a decoder that can set two outputs"],
    ["relay-delay", "unsafe", "a counter that never overruns, and a probe"],
  ]),
];
