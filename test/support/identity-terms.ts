/** Random guards and effects over what `has` lists. `ids` are the identities that are in scope. */
export function vocabularyOf({ pick, maybe, below }, has, { first, last, nobody, after, before }) {
  const among = (table) => pick(Object.keys(table).filter((name) => name === "" || has.has(name)));
  const from = (table) => pick(table[among(table)]());
  const id = (ids) => {
    const plain = pick(ids);
    if (!maybe(3)) return plain;
    return from({
      "": () => [plain],
      owner: () => ["owner"],
      peer: () => [`peer[${plain}]`],
      holder: () => [maybe(4) ? "holder" : `(if holder == ${nobody} then ${plain} else holder)`],
      next: () => [maybe(4) ? `next[${plain}]` : plain],
      order: () => [first, last, maybe(4) ? `(${plain} ${pick(["+", "-"])} 1)` : plain],
      ring: () => [after(plain), before(plain), first],
    });
  };
  const state = () => pick(["idle", "waiting", "inside"]);
  const order = () => pick(["<", "<=", "==", ">", ">="]);
  const atom = (ids) => {
    const [a, b] = [id(ids), id(ids)];
    const text = from({
      "": () => [`P[${a}].${state()}`, `P[${a}].${state()}`, `(${a} == ${b})`],
      lock: () => ["lock"],
      flag: () => [`flag[${a}]`],
      token: () => [`token[${a}]`],
      color: () => [`(color[${a}] == ${pick(["red", "green", "blue", `color[${b}]`])})`],
      "P.mark": () => [`P[${a}].mark`],
      owner: () => [`(owner == ${a})`],
      holder: () => [`(holder == ${pick([a, nobody])})`, has.has("order") && `(holder < ${a})`],
      next: () => [`(next[${a}] == ${pick([b, nobody, `next[${b}]`])})`],
      peer: () => [`(peer[${a}] == ${b})`],
      link: () => [`link[${a}, ${b}]`],
      level: () => [`(level ${order()} ${below(3)})`],
      served: () => [`(served ${order()} ${has.has("clock") ? "clock" : below(3)})`],
      stamp: () => [`(stamp[${a}] ${order()} ${pick([`stamp[${b}]`, "0"])})`],
      job: () => [`(job[${a}] == job[${b}])`, has.has("busy") && `busy[job[${a}]]`],
      count: () => [`(count(P.${state()}) ${order()} ${pick([0, 1, 2, 3, "N"])})`],
      order: () => [`(${a} ${order()} ${b})`, `(${a} == ${pick([first, last, 2])})`],
    });
    return text ? `${maybe(3) ? "not " : ""}${text}` : atom(ids);
  };
  const guard = (ids) => {
    if (!maybe(3)) return maybe(4) ? `(${atom(ids)} or ${atom(ids)})` : atom(ids);
    const [word, link] = maybe(3) ? ["exists", "and"] : ["forall", "or"];
    const [a, top] = [pick(ids), last.replace(/[()]/g, "")];
    const type = from({
      "": () => ["Id"],
      order: () => [`${first}..${a} - 1`, `${a} + 1..${top}`, `${a}..${top}`, `2..${top}`],
      holder: () => [maybe(3) ? "Maybe" : "Id"],
    });
    return `(${word}(k: ${type}) ${atom(["k", ...ids])} ${link} ${atom(["k"])})`;
  };
  const single = (a, ids) => {
    const truth = () => pick(["true", "false", atom(ids), "any"].slice(0, maybe(4) ? 4 : 3));
    const b = id(ids);
    return from({
      "": () => [undefined],
      flag: () => [`flag[${a}]' = ${truth()}`],
      token: () => [`token[${a}]' = ${truth()}`],
      color: () => [`color[${a}]' = ${pick(["red", "green", `color[${b}]`])}`],
      "P.mark": () => [`P[${a}].mark' = ${truth()}`],
      next: () => [`next[${a}]' = ${pick([b, nobody, `next[${b}]`])}`],
      peer: () => [`peer[${a}]' = ${b}`],
      link: () => [`link[${a}, ${b}]' = ${truth()}`, `link[${b}, ${a}]' = ${truth()}`],
      stamp: () => [`stamp[${a}]' = stamp[${b}]${pick(["", " + 1", " - 1"])}`],
      box: () => [`box[${a}] ! ${pick(["true", "false"])}`],
      mail: () => [`mail[${a}] ! (${pick(["true", "false"])}, ${pick(ids)})`],
    });
  };
  const effect = (ids) => {
    if (maybe(12)) return `${pick(["one", "others"])} ${state()} -> ${state()}`;
    const many = maybe(4) && single("j", ["j", ...ids]);
    if (many && !many.endsWith("any")) {
      return `forall(j: Id) ${maybe(4) ? "" : `when ${atom(["j", ...ids])} `}{ ${many} }`;
    }
    const global = from({
      "": () => [undefined],
      lock: () => [`lock' = ${pick(["true", "false", atom(ids)])}`],
      owner: () => [`owner' = ${pick([id(ids), "any"])}`],
      holder: () => [`holder' = ${pick([id(ids), nobody])}`],
      level: () => [`level' = ${pick(["0", "(level + 1) % 3", "level + 1"])}`],
      post: () => [`post ${pick(["!", "?"])} ${id(ids)}`],
      box: () => [`box[${id(ids)}] ? ${pick(["true", "false"])}`],
    });
    return (maybe() && global) || single(id(ids), ids) || global;
  };
  const property = () => {
    const ids = ["i", "j", "k"].slice(0, pick([1, 2, 2, 2, 3]));
    if (maybe(8)) return `(forall(i: Id) ${atom(["i"])})`;
    if (maybe(12)) return `(exists(i: Id) ${atom(["i"])} and ${guard(["i"])})`;
    const content = from({
      "": () => [undefined],
      box: () => ["not empty(box[i])", "matches(box[i], _* true _*)"],
      post: () => ["not empty(post)"],
    });
    const distinct = ids.flatMap((a, at) => ids.slice(at + 1).map((b) => `${a} != ${b}`));
    const parts = [...distinct, ...ids.map((a) => atom([a])), content ?? atom(ids)];
    return ids.reduceRight((body, a) => `(exists(${a}: Id) ${body})`, parts.join(" and "));
  };
  return { guard, effect, property };
}
