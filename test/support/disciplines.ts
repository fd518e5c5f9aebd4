/**
 * Ways to keep processes with identities out of each other's way, for `random-identities.ts` to mix
 * and to damage. A process goes round by the steps `ask`, `enter` and `leave`. Each discipline adds
 * to those, and may have steps of its own. A part is a parameter, `when` and a guard, or an effect.
 */

/** `first`, `last` and `nobody` are values, and `after` and `before` go round the ring. */
export function disciplinesOf({ first, last, nobody, after, before }) {
  return [
    { uses: ["lock"], enter: ["when not lock", "lock' = true"], leave: ["lock' = false"] },
    {
      uses: ["holder", "flag"],
      enter: [`when holder == ${nobody}`, "holder' = i", "flag[i]' = true"],
      leave: [`holder' = ${nobody}`, "flag[holder]' = false"],
    },
    {
      uses: ["flag"],
      ask: ["flag[i]' = true"],
      enter: ["when (forall(j: Id) j == i or not flag[j])"],
      leave: ["flag[i]' = false"],
    },
    {
      uses: ["order"],
      ask: ["when (forall(j: Id) j <= i or P[j].idle)"],
      enter: ["when (forall(j: Id) j >= i or P[j].idle)"],
    },
    {
      uses: ["ring", "token"],
      enter: ["when token[i]"],
      leave: ["token[i]' = false", `token[${after("i")}]' = true`],
      bad: "(forall(i: Id) not token[i])",
    },
    { uses: ["owner"], enter: ["when owner == i"], leave: ["owner' = any"] },
    { uses: ["ring", "owner"], enter: ["when owner == i"], leave: [`owner' = ${before("owner")}`] },
    {
      uses: ["link"],
      vote: ["p: Id", "q: Id", "when (forall(j: Id) not link[p, j])", "link[p, q]' = true"],
      enter: ["when (forall(j: Id) link[j, i])"],
      leave: ["forall(j: Id) { link[j, i]' = false }"],
    },
    { uses: ["count"], enter: ["when count(P.inside) == 0"] },
    {
      uses: ["token"],
      enter: ["when token[i]"],
      leave: ["p: Id", "when p != i", "token[i]' = false", "token[p]' = true"],
    },
    { uses: [], enter: ["others inside -> idle"] },
    {
      uses: ["color"],
      enter: ["color[i]' = red", "forall(j: Id) when j != i { color[j]' = green }"],
      bad: "(exists(i: Id) (exists(j: Id) i != j and color[i] == red and color[j] == red))",
    },
    { uses: [], enter: ["forall(j: Id) when j != i and P[j].inside { P[j].state' = waiting }"] },
    {
      uses: ["lock", "box", "post"],
      lend: ["p: Id", "when not lock", "lock' = true", "box[p] ! true"],
      enter: ["box[i] ? true"],
      leave: ["post ! i"],
      take_back: ["p: Id", "post ? p", "lock' = false"],
    },
    {
      uses: ["holder", "mail"],
      ask: ["p: Id", "mail[p] ! (false, i)"],
      grant: ["p: Id", "q: Id", `when holder == ${nobody}`, "mail[p] ? (false, q)", "holder' = q"],
      enter: ["when holder == i"],
      leave: [`holder' = ${nobody}`],
    },
    {
      uses: ["stamp", "clock", "served"],
      ask: ["stamp[i]' = clock", "clock' = clock + 1"],
      enter: ["when stamp[i] == served"],
      leave: ["served' = served + 1"],
    },
    {
      uses: ["served"],
      enter: ["when served <= 0", "served' = served + 1"],
      leave: ["served' = served - 1"],
    },
    {
      uses: ["job", "busy"],
      enter: ["m: Job", "when not busy[m]", "busy[m]' = true", "job[i]' = m"],
      leave: ["busy[job[i]]' = false"],
      bad: "(exists(i: Id) (exists(j: Id) i != j and P[i].inside and P[j].inside and job[i] == job[j]))",
    },
    { uses: ["level"], ask: ["level' = level + 1"], leave: ["level' = level - 1"] },
    {
      uses: ["ring", "flag"],
      ask: ["when not flag[i]", "flag[i]' = true"],
      enter: [`when not flag[${after("i")}]`, `flag[${after("i")}]' = true`],
      leave: ["flag[i]' = false", `flag[${after("i")}]' = false`],
      bad: `(exists(i: Id) P[i].inside and P[${after("i")}].inside)`,
    },
    {
      uses: ["holder", "next"],
      ask: ["next[i]' = holder", "holder' = i"],
      enter: [`when (next[i] == ${nobody})`],
      leave: [
        `forall(j: Id) when next[j] == i { next[j]' = ${nobody} }`,
        `holder' = (if holder == i then ${nobody} else holder)`,
      ],
    },
    {
      uses: ["order", "flag"],
      ask: [`when (i == ${first} or flag[i - 1])`],
      enter: ["flag[i]' = true"],
      bad: `(flag[${last}] and (exists(j: Id) not flag[j]))`,
    },
  ];
}
