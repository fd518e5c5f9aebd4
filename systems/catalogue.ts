/** The bundled protocols. Each is the file `protocols/NAME.fcm`, and a test holds it to its expected verdict. */

export interface Bundled {
  readonly name: string;
  readonly family: "channels" | "caches" | "processes";
  readonly expected: "safe" | "unsafe";
  readonly summary: string;
}

function family(name: Bundled["family"], rows: readonly (readonly [string, Bundled["expected"], string])[]): Bundled[] {
  return rows.map(([protocol, expected, summary]) => ({ name: protocol, family: name, expected, summary }));
}

export const CATALOGUE: readonly Bundled[] = [
  ...family("channels", [
    ["abp", "safe", "the alternating bit protocol"],
    ["abp-any-ack", "unsafe", "abp with a sender that takes any acknowledgement"],
    ["brp", "safe", "the bounded retransmission protocol"],
    ["sliding-window", "safe", "go-back-N, with N numbers and a window of W"],
    ["disconnect", "unsafe", "a close and a drop that cross on perfect channels"],
  ]),
  ...family("caches", [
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
  ...family("processes", [
    ["semaphore", "safe", "any number of workers that share K permits"],
    ["philosophers", "unsafe", "dining philosophers who can deadlock"],
  ]),
];
