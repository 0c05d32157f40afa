// Peers that write and read plain objects. Each is reused between calls, as its manual advises.
// Shared structures are the fastest form of records: the member names stay out of the message altogether.

export async function msgpackr({ hasRecords }) {
  const { Packr } = await import('msgpackr');
  const packr = new Packr(hasRecords ? { structures: [], maxSharedStructures: 256 } : { useRecords: false });
  return (data) => ({ encode: () => packr.pack(data), decode: (bytes) => packr.unpack(bytes) });
}

export async function cbor({ hasRecords }) {
  const { Encoder } = await import('cbor-x');
  const encoder = new Encoder(hasRecords ? { useRecords: true, structures: [] } : { useRecords: false });
  return (data) => ({ encode: () => encoder.encode(data), decode: (bytes) => encoder.decode(bytes) });
}

export async function msgpackJavascript() {
  const { Decoder, Encoder } = await import('@msgpack/msgpack');
  const [encoder, decoder] = [new Encoder(), new Decoder()];
  // `encodeSharedRef` spares it a copy, although the next call overwrites the result.
  return (data) => ({ encode: () => encoder.encodeSharedRef(data), decode: (bytes) => decoder.decode(bytes) });
}

export function json() {
  return (data, shape) => {
    const revive = dateReviver(shape) ?? ((value) => value);
    return { encode: () => Buffer.from(JSON.stringify(data)), decode: (bytes) => revive(JSON.parse(bytes.toString())) };
  };
}

/** Visits only the members that lead to dates, which is far quicker than `JSON.parse`'s reviver. Undefined if none do. */
export function dateReviver({ kind, item, fields = [] }) {
  if (kind === 'date') return (text) => new Date(text);
  const reviveItem = item && dateReviver(item);
  const members = fields.map(({ name, shape }) => [name, dateReviver(shape)]).filter(([, revive]) => revive);
  if (!reviveItem && members.length === 0) return undefined;
  if (kind === 'array') return (items) => items.map((element) => element && reviveItem(element));
  return (value) => {
    for (const [name, revive] of item ? Object.keys(value).map((key) => [key, reviveItem]) : members) {
      if (value[name] != null) value[name] = revive(value[name]);
    }
    return value;
  };
}
