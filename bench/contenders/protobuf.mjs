// protobufjs writes and reads its own messages. Turning the data into those, and back, is not timed: so its dates and
// enums stay numbers, and what Protocol Buffers cannot nest stays in its wrappers.
import protobuf from 'protobufjs';
import { mapValues, memoized } from '../workloads/shape.mjs';

/** A double spares it the Long objects of an int64, and holds every safe integer. */
const SCALARS = { int32: 'sint32', safeInt: 'double', float64: 'double', string: 'string', boolean: 'bool' };
const same = (value) => value;

export function protobufjs() {
  return (data, shape) => {
    const messages = [];
    const { name, to, from } = modelOf(shape, messages);
    // Checking UTF-8 is optional, and costs time. As with the other contenders, a member that is zero is written.
    const header = 'edition = "2023"; option features.utf8_validation = NONE;';
    const type = protobuf
      .parse([header, ...messages].join('\n'))
      .root.resolveAll()
      .lookupType(name);
    const message = type.fromObject(to(data));
    return {
      encode: () => type.encode(message).finish(),
      decode: (bytes) => type.decode(bytes),
      readBack: (bytes) => from(type.decode(bytes)),
    };
  };
}

/** A form is { name, to, from }: the name of a type, and the conversions of a value. Declarations go into `messages`. */
function modelOf(root, messages) {
  const formOf = memoized((shape) => {
    const { kind, item, fields, values } = shape;
    if (kind === 'object') return message(fields);
    if (kind === 'date') return { name: 'double', to: Number, from: (time) => new Date(time) };
    if (kind === 'enum') return { name: 'uint32', to: (value) => values.indexOf(value), from: (i) => values[i] };
    if (kind === 'any') return oneOf();
    if (!item) return { name: SCALARS[kind], to: same, from: same };
    const { name, to, from } = itemOf(item);
    if (kind === 'array')
      return { name: `repeated ${name}`, to: (list) => list.map(to), from: (list) => list.map(from) };
    return { name: `map<string, ${name}>`, to: (map) => mapValues(map, to), from: (map) => mapValues(map, from) };
  });

  const itemOf = (shape) => (shape.item || shape.isNullable ? wrapped(shape) : formOf(shape));

  function wrapped(shape) {
    const { name, to, from } = message([{ name: 'value', shape }]);
    return { name, to: (value) => to({ value }), from: (wrapper) => from(wrapper).value };
  }

  function oneOf() {
    const kinds = { boolean: 'boolean', number: 'float64', string: 'string' };
    const cases = Object.entries(kinds).map(([name, kind]) => ({ name, shape: { kind }, isOptional: true }));
    const { name, to, from } = message(cases);
    return { name, to: (value) => to({ [typeof value]: value }), from: (one) => Object.values(from(one))[0] };
  }

  function message(fields) {
    const members = fields.map(({ name, shape, isOptional }, i) => {
      const mayBeAbsent = isOptional || shape.isNullable;
      // A list cannot be absent, but a wrapper can.
      const form = mayBeAbsent && shape.item ? wrapped({ ...shape, isNullable: false }) : formOf(shape);
      return { name, key: `f${i + 1}`, mayBeAbsent, form };
    });
    const name = `Message${messages.length}`;
    const lines = members.map(({ key, form }, i) => `${form.name} ${key} = ${i + 1};`);
    messages.push(`message ${name} { ${lines.join(' ')} }`);
    return {
      name,
      to: (value) =>
        Object.fromEntries(
          members
            .filter((member) => value[member.name] != null)
            .map((member) => [member.key, member.form.to(value[member.name])]),
        ),
      from: (value) =>
        Object.fromEntries(
          members
            .filter(({ key, mayBeAbsent }) => !mayBeAbsent || Object.hasOwn(value, key))
            .map((member) => [member.name, member.form.from(value[member.key])]),
        ),
    };
  }

  return root.kind === 'object' ? formOf(root) : wrapped(root);
}
