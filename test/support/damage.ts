/** JSON with each single thing in it changed in turn. */

export function stringsIn(data) {
  return typeof data === "string"
    ? [data]
    : typeof data === "object"
      ? Object.values(data).flatMap(stringsIn)
      : [];
}

export function* damaged(data, strings) {
  if (typeof data === "number") {
    yield* new Set(
      [data - 1, data + 1, data + 2, -data - 1, 0, data + 0.5, 2 ** 53].filter(
        (value) => value !== data,
      ),
    );
  } else if (typeof data === "boolean") yield !data;
  else if (typeof data === "string") yield* strings.filter((other) => other !== data);
  else {
    const isList = Array.isArray(data);
    for (const [key, value] of isList ? data.entries() : Object.entries(data)) {
      yield isList
        ? data.toSpliced(key, 1)
        : Object.fromEntries(Object.entries(data).filter(([other]) => other !== key));
      if (isList) {
        yield* [data.toSpliced(key, 0, value), data.toSpliced(key, 1).toSpliced(key + 1, 0, value)];
      }
      for (const changed of [null, ...damaged(value, strings)]) {
        yield isList ? data.with(key, changed) : { ...data, [key]: changed };
      }
    }
    if (isList) {
      yield* [
        [...data, 0],
        [...data, 1],
        [...data, []],
      ];
    }
  }
}
