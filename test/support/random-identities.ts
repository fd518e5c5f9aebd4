/**
 * Random `.fcm` systems whose processes have identities. Each is one or two disciplines, with parts
 * left out and random ones put in. Its properties are picked by a short search, so that they
 * are safe for a reason or fail late.
 */
import { generated } from "./dice.js";
import { disciplinesOf } from "./disciplines.js";
import { vocabularyOf } from "./identity-terms.js";
import { channelKind } from "./twin-channels.js";
import { explore, twinAt } from "./twin-identities.js";

export const randomIdentities = generated(makeIdentities);
/** Each has channels that are unordered or have a capacity, and a letter is a record. */
export const randomMailers = generated((dice) => makeIdentities(dice, true));

const MOVES = { ask: ["idle", "waiting"], enter: ["waiting", "inside"], leave: ["inside", "idle"] };
const TWO_INSIDE = "(exists(i: Id) (exists(j: Id) i != j and P[i].inside and P[j].inside))";

function numberingOf({ pick, maybe }) {
  if (maybe()) {
    const [Maybe, nobody] = pick([
      ["0..N", "N"],
      ["-1..N - 1", "(-1)"],
    ]);
    const after = (id) => `((${id} + 1) % N)`;
    const back = maybe() ? "+ N - 1" : "- 1 + N";
    const before = (id) => `((${id} ${back}) % N)`;
    return { Id: "0..N - 1", Maybe, nobody, first: "0", last: "(N - 1)", after, before };
  }
  const [Maybe, nobody] = maybe(4) ? ["1..N + 1", "(N + 1)"] : ["0..N", "0"];
  const after = maybe()
    ? (id) => `(${id} % N + 1)`
    : (id) => `(if ${id} == N then 1 else ${id} + 1)`;
  const before = (id) => `(if ${id} == 1 then N else ${id} - 1)`;
  return { Id: "1..N", Maybe, nobody, first: "1", last: "N", after, before };
}

function storageOf({ pick, maybe }, { first, nobody }) {
  const channel = () => (maybe(6) ? "perfect" : "lossy");
  const number = pick(["nat", "int"]);
  return {
    lock: { type: "bool", initial: "false" },
    flag: { index: ["Id"], type: "bool", initial: "false" },
    token: { index: ["Id"], type: "bool", initial: `(i == ${first})` },
    color: { index: ["Id"], type: "Color", initial: "blue" },
    "P.mark": { index: ["Id"], type: "bool", initial: pick(["false", "any"]) },
    owner: { type: "Id", initial: pick(["any", "any", first]) },
    holder: { type: "Maybe", initial: nobody },
    next: { index: ["Id"], type: "Maybe", initial: nobody },
    peer: { index: ["Id"], type: "Id", initial: pick(["any", "i"]) },
    link: { index: ["Id", "Id"], type: "bool", initial: "false" },
    level: { type: "Small", initial: "0" },
    clock: { type: number, initial: "0" },
    served: { type: number, initial: "0" },
    stamp: { index: ["Id"], type: number, initial: "0" },
    job: { index: ["Id"], type: "Job", initial: "any" },
    busy: { index: ["Job"], type: "bool", initial: "false" },
    box: { index: ["Id"], type: "bool", channel: channel() },
    post: { type: "Id", channel: channel() },
    mail: { index: ["Id"], type: ["bool", "Id"], channel: channel() },
  };
}

function effectOf(text) {
  const [, binder, over, when, inner = text] =
    /^forall\((\w): (\w+)\) (?:when (.*) )?\{ (.*) \}$/.exec(text) ?? [];
  const [, head, index, member, kind, value] = /^(\w+)(?:\[(.*?)\])?(\.\w+)?'? ([=!?]) (.*)$/.exec(
    inner,
  );
  const name = head + (member === ".mark" ? member : "");
  return { text, binder, over, when, name, index, kind, value };
}

/** The reader refuses two assignments that are certain to meet. */
function mayStandTogether(a, b, least, { after }) {
  if (a.kind !== "=" || b.kind !== "=" || a.name !== b.name || a.binder || b.binder) return true;
  const areNeighbours = a.index === "i" && b.index === after("i") && least > 1;
  return areNeighbours || (a.index !== b.index && [a, b].some(({ index }) => index === "p"));
}

function stepOf(name, parts, least, numbering) {
  const isParameter = (part) => /^\w: /.test(part);
  const rest = parts.filter((part) => !isParameter(part) && !/^(when|one|others) /.test(part));
  const effects = [];
  for (const effect of rest.map(effectOf)) {
    if (effects.every((other) => mayStandTogether(other, effect, least, numbering))) {
      effects.push(effect);
    }
  }
  const assignsState = effects.some((effect) => effect.name === "P");
  return {
    name,
    isOwn: name in MOVES || name === "fidget",
    move: MOVES[name],
    parameters: [...new Set(parts.filter(isParameter))].map((part) => part.split(": ")),
    guards: parts.filter((part) => part.startsWith("when ")).map((part) => part.slice(5)),
    effects,
    copies: assignsState ? undefined : parts.find((part) => /^(one|others) /.test(part)),
  };
}

/** One property that may hold at every size, and the one that takes the longest to violate. */
function telling(candidates, design, dice) {
  const sample = [2, 3].flatMap((N) => {
    const twin = twinAt(design, { N, M: 2 });
    return explore(twin, 80 * N, dice).states.map((state) => (text) => twin.isBad(text)(state));
  });
  const firstBad = new Map(
    candidates.map((text) => [text, sample.findIndex((test) => test(text))]),
  );
  const ranked = candidates.toSorted((a, b) => firstBad.get(a) - firstBad.get(b));
  return [ranked[0], ranked.at(-1)];
}

/** Gives the channels other kinds, and the disciplines that use any. */
function withNetworks(dice, storage, disciplines) {
  storage.mail.fields = ["granted", "from"];
  for (const variable of Object.values(storage).filter(({ channel }) => channel)) {
    variable.kind = channelKind(dice, "TYPE");
    variable.channel = variable.kind.isLossy ? "lossy" : "perfect";
  }
  return disciplines.filter(({ uses }) => uses.some((name) => storage[name]?.channel));
}

/** Each pair that is sent or received, as a record. */
function withRecords(text) {
  return text
    .replace(/(mail\[Id\]: .*)\(bool, Id\)/, "$1{ granted: bool, from: Id }")
    .replace(/([!?]) \((true|false), (\w+)\)/g, "$1 { from: $3, granted: $2 }");
}

function makeIdentities(dice, isNetwork = false) {
  const { pick, maybe, some, shuffled } = dice;
  const numbering = numberingOf(dice);
  const storage = storageOf(dice, numbering);
  const least = maybe(3) ? 1 : 2;
  const all = disciplinesOf(numbering);
  const disciplines = shuffled(isNetwork ? withNetworks(dice, storage, all) : all).slice(
    0,
    maybe(3) ? 2 : 1,
  );
  const extras = some(0, 2, () => pick([...Object.keys(storage), "order", "ring", "count"]));
  const has = new Set([...disciplines.flatMap(({ uses }) => uses), ...extras]);
  const { guard, effect, property } = vocabularyOf(dice, has, numbering);

  const parts = { ask: [], enter: [], leave: [] };
  for (const discipline of disciplines) {
    for (const [name, added] of Object.entries(discipline)) {
      if (name === "uses" || name === "bad") continue;
      const kept = added.filter((part) => /^\w: /.test(part) || !maybe(14));
      parts[name] = [...(parts[name] ?? []), ...kept];
    }
  }
  if (maybe(3)) parts.fidget = maybe() ? ["p: Id"] : [];
  if (maybe(4)) parts.meddle = ["p: Id"];
  const steps = Object.entries(parts).map(([name, own]) => {
    const isNoise = name === "fidget" || name === "meddle";
    const isOwn = name in MOVES || name === "fidget";
    const ids = [...(isOwn ? ["i"] : []), ...(own.includes("p: Id") ? ["p"] : [])];
    const guards = isNoise || maybe(6) ? [`when ${guard(ids)}`] : [];
    const effects = some(isNoise ? 1 : 0, isNoise ? 2 : Number(maybe()), () => effect(ids));
    return stepOf(name, [...own, ...guards, ...effects.filter(Boolean)], least, numbering);
  });

  const lines = !maybe(8)
    ? []
    : [
        { step: "enter", guards: [], effects: [effectOf("latest' = i")] },
        { step: "leave", guards: ["latest == i"], effects: [] },
      ];
  const used = Object.entries(storage).filter(([name]) => has.has(name));
  const hasJobs = has.has("job") || has.has("busy");
  const design = {
    ranges: { Id: numbering.Id, Maybe: numbering.Maybe, Small: "0..2", Job: "1..M" },
    variables: {
      P: { index: ["Id"], type: "State", initial: "idle" },
      ...Object.fromEntries(used),
      ...(lines.length > 0 && {
        watch: { initial: "ok" },
        latest: { type: "Id", initial: "any", key: "watch.latest" },
      }),
    },
    steps,
    lines,
    properties: {},
  };

  const bads = [disciplines[0].bad ?? TWO_INSIDE, ...telling(some(16, 16, property), design, dice)];
  if (maybe(6)) bads.push("deadlock");
  design.properties = Object.fromEntries(bads.map((text, at) => [`bad${at}`, text]));

  const N = maybe(5) ? pick([`${least}..3`, "4"]) : `${least}..`;
  const set = { N, ...(hasJobs && maybe() && { M: pick(["1..", "2.."]) }) };
  const text = isNetwork ? withRecords(textOf(design)) : textOf(design);
  return { name: "random.fcm", text: `// ${JSON.stringify(set)}\n${text}`, set, design };
}

function textOf({ ranges, variables, steps, lines, properties }) {
  const listed = (items) =>
    Array.isArray(items) && items.length > 1 ? `(${items.join(", ")})` : items;
  const declarations = Object.entries(variables).flatMap(([name, variable]) => {
    const { index, type, initial, channel, kind } = variable;
    if (["P", "P.mark", "watch", "latest"].includes(name)) return [];
    const place = index ? `${name}[${listed(index)}]` : name;
    if (kind) return `channel ${place}: ${kind.text.replace("TYPE", listed(type))}`;
    if (channel) return `channel ${place}: ${channel} ${listed(type)}`;
    if (!/\bi\b/.test(initial)) return `var ${place}: ${type} = ${initial}`;
    return [`var ${place}: ${type} = any`, `initially forall(i: Id) ${name}[i] == ${initial}`];
  });
  const body = ({ move, guards, effects, copies }) => {
    const texts = [...effects.map(({ text }) => text), ...(copies ? [copies] : [])];
    return [
      move?.join(" -> "),
      guards.length > 0 && `when ${guards.join(" and ")}`,
      texts.length > 0 && `{ ${texts.join(", ")} }`,
    ]
      .filter(Boolean)
      .join(" ");
  };
  const stepText = (step) =>
    `${step.name}(${step.parameters.map((pair) => pair.join(": ")).join(", ")}): ${body(step)}`;
  return [
    "system random",
    "const N = 3",
    "const M = 2",
    "type Color = { red, green, blue }",
    ...Object.entries(ranges).map(([name, range]) => `type ${name} = ${range}`),
    ...declarations,
    "process P[i: Id] {",
    "  states idle, waiting, inside",
    ...("P.mark" in variables ? [`  var mark: bool = ${variables["P.mark"].initial}`] : []),
    ...steps.filter(({ isOwn }) => isOwn).map((step) => `  ${stepText(step)}`),
    "}",
    ...steps.filter(({ isOwn }) => !isOwn).map(stepText),
    ...(lines.length > 0 ? ["monitor watch {", "  var latest: Id = any"] : []),
    ...lines.map((line) => `  P[i].${line.step}: ${body(line)}`),
    ...(lines.length > 0 ? ["}"] : []),
    ...Object.entries(properties).map(([name, text]) => `never ${name}: ${text}`),
  ].join("\n");
}
