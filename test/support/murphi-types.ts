/** The types and the global variables of a random Murphi model. */
import { BOOL, isSimple } from "./murphi-terms.js";

function enumeration(text, literals) {
  return { kind: "enum", text, literals, definition: `enum { ${literals.join(", ")} }` };
}

function range(text, low, high, count, literals) {
  return { kind: "range", text, low, high, count, literals, definition: `${low}..${high}` };
}

export function typesOf(dice, { liftable, portable }) {
  const scalarset = (text, size) => ({ kind: "scalarset", text, definition: `scalarset(${size})` });
  const plain = dice.pick([
    range("NODE", 1, "N", "N", ["1", "N"]),
    range("NODE", 0, "N - 1", "N", ["0"]),
  ]);
  const node = { ...(dice.maybe(3) ? plain : scalarset("NODE", "N")), isNode: true };
  const phase = enumeration("PHASE", ["Idle", "Busy", "Done"]);
  const low = dice.pick([0, 0, 1, -1]);
  const numbers = [low, low + 1, low + 2].map((value) => (value < 0 ? `(${value})` : `${value}`));
  const small = range("SMALL", low, low + 2, 3, numbers);
  const home = enumeration("HOME", ["Home", "Away"].slice(0, 1 + dice.below(2)));
  const data = dice.maybe(3) ? [scalarset("DATA", 2)] : [];

  // CMurphi goes through a union in the order in which its members are declared.
  const members = portable || dice.maybe() ? [home, node] : [node, home];
  const definition = `union { ${members.map(({ text }) => text).join(", ")} }`;
  const hasUnion = node.kind === "scalarset" && dice.maybe(liftable ? 4 : 2);
  const unions = hasUnion ? [{ kind: "union", text: "ANY", members, definition }] : [];

  const simple = [BOOL, BOOL, phase, small, node, ...data, ...unions];
  const fields = dice.some(1, 2, (at) => ({ name: `f${at}`, ...cellOf(dice, simple) }));
  const listed = fields.map(({ name, type }) => `${name}: ${type.text};`).join(" ");
  const record = { kind: "record", text: "ITEM", fields, definition: `record ${listed} end` };
  const declared = [phase, small, home, node, ...data, ...unions, record];
  const indices = [BOOL, small, ...data, ...(liftable ? [] : unions)];
  return { node, phase, small, union: unions[0], record, simple, indices, declared };
}

export function cellOf(dice, types) {
  const type = dice.pick(types);
  return { type, optional: isSimple(type) && dice.maybe(3) };
}

export function globalsOf(dice, types, { liftable, unruly }) {
  const { node, phase, record, simple, indices, declared } = types;
  const declare = (type, definition) => {
    declared.push({ ...type, text: `T${declared.length}`, definition });
    return declared.at(-1);
  };
  const array = (index, element) =>
    declare({ kind: "array", index, element }, `array [${index.text}] of ${element.text}`);
  const multiset = (element, capacity) =>
    declare({ kind: "multiset", element, capacity }, `multiset [${capacity}] of ${element.text}`);

  const element = () => dice.pick([record, record, ...simple]);
  const others = dice.some(1, 3, () => cellOf(dice, [record, ...simple]));
  if (dice.maybe()) others.push({ type: array(node, element()) });
  else if (dice.maybe(4)) others.push({ type: array(node, array(node, BOOL)) });
  else if (dice.below(3) > 0) others.push({ type: array(dice.pick(indices), dice.pick(simple)) });
  if (!liftable && dice.maybe(3)) {
    const bag = multiset(dice.pick([phase, ...others.map(({ type }) => type).filter(isFlat)]), 2);
    others.push({ type: dice.maybe(4) ? array(node, bag) : bag });
  }
  if (unruly && dice.maybe()) {
    const held = dice.pick(others).type;
    const bag = multiset(held, dice.pick([1, 2, 3]));
    const fields = [
      { name: "bag", type: bag },
      { name: "flag", type: BOOL },
    ];
    const box = () =>
      declare({ kind: "record", fields }, `record bag: ${bag.text}; flag: boolean end`);
    const type = dice.pick([() => bag, box, () => array(dice.pick([node, ...indices]), bag)])();
    others.push(...dice.some(1, 2, () => ({ type })));
  }
  const globals = others.map((global, at) => ({ ...global, text: `g${at}` }));
  return [{ text: "phase", type: array(node, phase) }, ...globals].map((global) => ({
    ...global,
    writable: true,
  }));
}

const isFlat = ({ kind }) => kind !== "array";
