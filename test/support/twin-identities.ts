/**
 * The meaning of a design from `random-identities.ts` at one size, written from `docs/language.md`
 * alone. Its expressions are bracketed so that they turn into JavaScript word by word.
 */
import { product } from "./dice.js";
import { FAULT } from "./random-terms.js";
import { afterReceive, afterSend, isFull } from "./twin-channels.js";

const STATES = ["idle", "waiting", "inside"];
const WORDS = { and: "&&", or: "||", not: "!", if: "", then: "?", else: ":" };
/** What stands for all the values of an unbounded type. */
const FEW = { nat: [0, 1, 2], int: [-1, 0, 1] };

const functions = new Map();

function compiled(text, { variables }) {
  const word = (name, bracket) => {
    if (name === "P" && bracket) return "$.copy(s, ";
    if (bracket) return `$.read(s, "${name}", `;
    if (name in variables) return `s["${variables[name].key ?? name}"]`;
    if (name === "deadlock") return "$.isStuck(s)";
    if (/^[A-Za-z]$/.test(name)) return `v.${name}`;
    return WORDS[name] ?? (["true", "false"].includes(name) ? name : `"${name}"`);
  };
  const code = text.replace(
    /\((forall|exists)\((\w): ([^)]+)\)|count\(P\.(\w+)\)|(empty|matches)\((\w+)(?:\[(\w)\])?(?:, _\* (\w+) _\*)?\)|(\.\w+)|([A-Za-z]\w*)(\[?)|\]/g,
    (_, quantifier, binder, type, counted, test, channel, index, letter, member, name, bracket) => {
      if (quantifier) return `$.${quantifier}(s, v, "${binder}", "${type}", (v) =>`;
      if (counted) return `$.count(s, "${counted}")`;
      if (!test) return member ?? (name ? word(name, bracket) : ")");
      const queue = index ? `$.read(s, "${channel}", v.${index})` : `s["${channel}"]`;
      return test === "empty" ? `(${queue}.length === 0)` : `${queue}.includes(${letter})`;
    },
  );
  if (!functions.has(code)) functions.set(code, new Function("$", "s", "v", `return [${code}];`));
  return functions.get(code);
}

/** `sizes` has `N`, and `M` if the design has jobs. */
export function twinAt(design, sizes) {
  const { variables, steps, lines } = design;
  const known = new Map();
  const all = (text, state, inputs) => {
    if (!known.has(text)) known.set(text, compiled(text, design));
    return known.get(text)(helpers, state, inputs);
  };
  const value = (text, state, inputs) => all(text, state, inputs)[0];

  const domains = { bool: [false, true], Color: ["red", "green", "blue"], State: STATES, ...FEW };
  const fits = (type, item) => type in FEW || domains[type].includes(item);
  const checked = (type, item) => {
    if (!fits(type, item)) throw FAULT;
    return item;
  };
  const keyOf = (name, indices) => {
    const types = variables[name].index ?? [];
    indices.forEach((index, at) => checked(types[at], index));
    const subscript = types.length > 0 ? `[${indices.join(", ")}]` : "";
    return variables[name].key ?? name.replace(/^\w+/, (head) => head + subscript);
  };
  const between = (range, state, inputs) => {
    const [low, high] = range.split("..").map((end) => value(end, state, inputs));
    return Array.from({ length: high - low + 1 }, (_, offset) => low + offset);
  };
  const quantifier = (method) => (state, inputs, name, type, body) =>
    (domains[type] ?? between(type, state, inputs))[method]((item) =>
      body({ ...inputs, [name]: item }),
    );
  const helpers = {
    read: (state, name, ...indices) => state[keyOf(name, indices)],
    copy: (state, index) => {
      const key = keyOf("P", [index]);
      return {
        idle: false,
        waiting: false,
        inside: false,
        [state[key]]: true,
        mark: state[`${key}.mark`],
      };
    },
    count: (state, name) => domains.Id.filter((id) => state[`P[${id}]`] === name).length,
    forall: quantifier("every"),
    exists: quantifier("some"),
    isStuck: (state) => lossy.every((key) => state[key].length === 0) && moves(state).length === 0,
  };
  for (const [name, range] of Object.entries(design.ranges)) {
    domains[name] = between(range, {}, sizes);
  }

  const cells = Object.entries(variables).flatMap(([name, variable]) =>
    product((variable.index ?? []).map((type) => domains[type])).map((indices) => {
      const { type, initial, channel } = variable;
      const inputs = { ...sizes, i: indices[0] };
      const isAny = initial === "any";
      const starts = channel ? [[]] : isAny ? domains[type] : [value(initial, {}, inputs)];
      return { key: keyOf(name, indices), starts, ...variable };
    }),
  );
  const lossy = cells.filter(({ channel }) => channel === "lossy").map(({ key }) => key);
  const kinds = Object.fromEntries(cells.flatMap(({ key, kind }) => (kind ? [[key, kind]] : [])));

  /** The effects that happen, with each `forall` written out. Nothing else is evaluated yet. */
  const happening = (effects, kinds, state, inputs) =>
    effects
      .filter(({ kind }) => kinds.includes(kind))
      .flatMap((effect) => {
        const each = effect.binder ? domains[effect.over] : [undefined];
        return each.map((item) => ({ ...effect, inputs: { ...inputs, [effect.binder]: item } }));
      })
      .map((effect) => ({
        ...effect,
        happens: () => !effect.when || value(effect.when, state, effect.inputs),
        key: () => keyOf(effect.name, effect.index ? all(effect.index, state, effect.inputs) : []),
        values: () => all(effect.value.replace(/^\((\w+, \w+)\)$/, "$1"), state, effect.inputs),
      }));

  /** Every state that the assignments can give. */
  const assign = (effects, state, after, written) => {
    let results = [after];
    for (const effect of effects) {
      if (!effect.happens()) continue;
      const [key, { type }] = [effect.key(), variables[effect.name]];
      if (written.size === written.add(key).size) throw FAULT;
      if (effect.value === "any") {
        results = results.flatMap((one) => domains[type].map((item) => ({ ...one, [key]: item })));
      } else {
        const item = checked(type, effect.values()[0]);
        for (const one of results) one[key] = item;
      }
    }
    return results;
  };

  const take = ({ move, guards, effects, copies }, state, inputs) => {
    const own = `P[${inputs.i}]`;
    if (move && state[own] !== move[0]) return [];
    if (!guards.every((guard) => value(guard, state, inputs))) return [];
    const [word, from, , to] = copies?.split(" ") ?? [];
    if (word === "one" && (inputs.one === inputs.i || state[`P[${inputs.one}]`] !== from)) {
      return [];
    }
    const after = { ...state, ...(move && { [own]: move[1] }) };
    for (const effect of happening(effects, "?", state, inputs)) {
      const [key, message] = [effect.key(), effect.values()];
      after[key] = afterReceive(after[key], message, kinds[key]);
      if (!after[key]) return [];
    }
    const sent = {};
    for (const effect of happening(effects, "!", state, inputs)) {
      if (!variables[effect.name].kind?.capacity || !effect.happens()) continue;
      if (isFull(effect.key(), after[effect.key()], sent, kinds[effect.key()])) return [];
    }
    const assignments = happening(effects, "=", state, inputs);
    const isBelowZero = (effect) =>
      variables[effect.name].type === "nat" && effect.happens() && effect.values()[0] < 0;
    if (assignments.some(isBelowZero)) return [];

    for (const effect of happening(effects, "!", state, inputs)) {
      if (!effect.happens()) continue;
      const types = [variables[effect.name].type].flat();
      const message = effect.values().map((item, at) => checked(types[at], item));
      const [key, { fields }] = [effect.key(), variables[effect.name]];
      const whole = fields ? { [fields[0]]: message[0], [fields[1]]: message[1] } : message;
      after[key] = afterSend(after[key], types.length > 1 ? whole : message[0], kinds[key]);
    }
    for (const id of { one: [inputs.one], others: domains.Id }[word] ?? []) {
      if (id !== inputs.i && state[`P[${id}]`] === from) after[`P[${id}]`] = to;
    }
    return assign(assignments, state, after, new Set(move ? [own] : []));
  };

  const watched = (step, state, after, inputs) => {
    const own = lines.filter((line) => line.step === step.name);
    if (own.length === 0 || state.watch === "violated") return after;
    const line = own.find(({ guards }) => guards.every((guard) => value(guard, state, inputs)));
    if (!line) return { ...after, watch: "violated" };
    return assign(happening(line.effects, "=", state, inputs), state, after, new Set())[0];
  };

  const groundSteps = steps.flatMap((step) => {
    const binders = [...(step.isOwn ? [["i", "Id"]] : []), ...step.parameters];
    if (step.copies?.startsWith("one")) binders.push(["one", "Id"]);
    return product(binders.map(([name, type]) => domains[type].map((item) => [name, item]))).map(
      (entries) => {
        const inputs = { ...sizes, ...Object.fromEntries(entries) };
        return { step, inputs, name: step.isOwn ? `P[${inputs.i}].${step.name}` : step.name };
      },
    );
  });
  const moves = (state) =>
    groundSteps.flatMap(({ step, inputs, name }) =>
      orElse([{ step: name }], () =>
        take(step, state, inputs).map((after) => ({
          step: name,
          state: watched(step, state, after, inputs),
        })),
      ),
    );

  const isBad = (text) => (state) => orElse(true, () => Boolean(value(text, state, sizes)));
  const properties = Object.entries(design.properties).map(([name, text]) => [name, isBad(text)]);
  if (lines.length > 0) properties.push(["watch", ({ watch }) => watch === "violated"]);
  return {
    cells,
    lossy,
    kinds,
    moves,
    isBad,
    properties: Object.fromEntries(properties),
    isInitial: (state) =>
      Object.keys(state).length === cells.length &&
      cells.every(({ key, starts }) =>
        starts.some((start) => String(start) === String(state[key])),
      ),
  };
}

function orElse(ifFaulty, compute) {
  try {
    return compute();
  } catch (error) {
    if (error !== FAULT) throw error;
    return ifFaulty;
  }
}

const LONGEST_QUEUE = 2;
const LARGEST_NUMBER = 5;

/**
 * Up to `most` reachable states, the nearest first and then along random walks, with short queues
 * and small numbers. `faults` says whether a step from one of them violates `in_range`, and
 * `taken` has the names of the others.
 */
export function explore({ cells, lossy, kinds, moves }, most, { pick }) {
  const isSmall = (item) =>
    Array.isArray(item) ? item.length <= LONGEST_QUEUE : !(Math.abs(item) > LARGEST_NUMBER);
  const states = new Map();
  const add = (state) => states.set(JSON.stringify(Object.values(state)), state);
  const start = () => Object.fromEntries(cells.map(({ key, starts }) => [key, pick(starts)]));
  const taken = new Set();
  let faults = false;
  const fitted = (state) => {
    const key = lossy.find((each) => state[each].length > kinds[each]?.capacity);
    if (!key) return [state];
    return state[key].flatMap((_, at) => fitted({ ...state, [key]: state[key].toSpliced(at, 1) }));
  };
  const successors = (state) => {
    const enabled = moves(state);
    faults ||= enabled.some((move) => !move.state);
    for (const move of enabled) if (move.state) taken.add(move.step);
    const losses = lossy.flatMap((key) =>
      state[key].map((_, at) => ({ ...state, [key]: state[key].toSpliced(at, 1) })),
    );
    const next = [...enabled.flatMap((move) => (move.state ? fitted(move.state) : [])), ...losses];
    return next.filter((after) => Object.values(after).every(isSmall));
  };

  for (let count = 0; count < most / 20; count++) add(start());
  for (const state of states.values()) {
    successors(state).forEach(add);
    if (states.size >= most / 2) break;
  }
  for (let walks = states.size >= most / 2 ? most / 80 : 0; walks > 0; walks--) {
    let next = [start()];
    for (let step = 0; step < 40 && next.length > 0; step++) {
      const state = pick(next);
      add(state);
      next = successors(state);
    }
  }
  return { states: [...states.values()], faults, taken };
}
