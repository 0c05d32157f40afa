// Every contender gets its classes or schema from one shape, inferred from the data, so none is fitted by hand.
//
// A shape is { kind, isNullable }, with `item` for an array or a record, `fields` for an object, and `values` for an enum.
// A field is { name, shape, isOptional }. Equal shapes are the same object, so they share a class.

/** The narrowest shape that fits `data`. Members with a name in `enums` are enums of the values that they have. */
export function shapeOf(data, enums = []) {
  const known = new Map();
  const infer = (values, name) => {
    const present = values.filter((value) => value !== null);
    const bare = enums.includes(name) ? { kind: 'enum', values: [...new Set(present)] } : describe(present, infer);
    const shape = { ...bare, isNullable: present.length < values.length };
    const key = JSON.stringify(shape);
    if (!known.has(key)) known.set(key, shape);
    return known.get(key);
  };
  return infer([data]);
}

/** An enum's values as the object that TypeScript emits for it, without the reverse mapping. */
export function enumOf({ values }) {
  return Object.fromEntries(values.map((value, i) => [`Member${i}`, value]));
}

/** The type of an enum's values, for a contender that has no such enums. */
export function underlyingKind({ kind, values }) {
  if (kind !== 'enum') return kind;
  return typeof values[0] === 'number' ? 'int32' : 'string';
}

export function mapValues(object, change) {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));
}

/** Calls `make` once for each argument. */
export function memoized(make) {
  const made = new Map();
  return (key) => {
    if (!made.has(key)) made.set(key, make(key));
    return made.get(key);
  };
}

function describe(values, infer) {
  const kinds = new Set(values.map(kindOf));
  if (kinds.size > 1) return { kind: 'any' };
  // A member that is always null, or an array that is always empty, is given the commonest type.
  const [kind = 'string'] = kinds;
  if (kind === 'number') return { kind: numberKind(values) };
  if (kind === 'array') return { kind, item: infer(values.flat()) };
  if (kind !== 'object') return { kind };

  const names = [...new Set(values.flatMap(Object.keys))];
  if (names.every((name) => /^\d+$/.test(name))) return { kind: 'record', item: infer(values.flatMap(Object.values)) };
  const fields = names.map((name) => {
    const holders = values.filter((value) => Object.hasOwn(value, name));
    return {
      name,
      shape: infer(
        holders.map((value) => value[name]),
        name,
      ),
      isOptional: holders.length < values.length,
    };
  });
  return { kind, fields };
}

function kindOf(value) {
  if (value instanceof Date) return 'date';
  return Array.isArray(value) ? 'array' : typeof value;
}

function numberKind(values) {
  if (values.every((value) => value === (value | 0))) return 'int32';
  return values.every(Number.isSafeInteger) ? 'safeInt' : 'float64';
}
