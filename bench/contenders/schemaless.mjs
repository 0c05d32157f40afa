// Peers that write and read plain objects. Each is reused between calls, as its manual advises.
import { Decoder, Encoder } from '@msgpack/msgpack';
import { Packr } from 'msgpackr';

export function msgpackr({ hasRecords }) {
  // Shared structures are its fastest form: the member names stay out of the message altogether.
  const packr = new Packr(hasRecords ? { structures: [], maxSharedStructures: 256 } : { useRecords: false });
  return (data) => ({ encode: () => packr.pack(data), decode: (bytes) => packr.unpack(bytes) });
}

export function msgpackJavascript() {
  const [encoder, decoder] = [new Encoder(), new Decoder()];
  // `encodeSharedRef` spares it a copy, although the next call overwrites the result.
  return (data) => ({ encode: () => encoder.encodeSharedRef(data), decode: (bytes) => decoder.decode(bytes) });
}

export function json() {
  return (data) => ({
    encode: () => Buffer.from(JSON.stringify(data)),
    decode: (bytes) => JSON.parse(bytes.toString()),
  });
}
