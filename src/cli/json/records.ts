// Records as `dump` prints them, and back.
import { Option } from 'commander';
import type { TypeRef } from '../../../core/model/types';
import { refusingToDrop } from '../../archive/rewriting';
import { decodeJson } from '../../json/decode';
import { base64Json } from '../../json/scalars';
import type { JsonValue } from '../../json/split';
import { snapshotSchema } from '../../schema/check';
import type { MessagePackSerializer } from '../..';
import { Respeller, type Spelling } from './respell';

const ESCAPED = /^\s*\{\s*"\$msgpack"\s*:\s*"([A-Za-z0-9+/]*={0,2})"\s*\}$/;

export function spellingOption(): Option {
  const description = "how to take a word that is one thing's name, and what another is stored as";
  return new Option('--spelling <kind>', description).choices(['names', 'stored']);
}

/** Stands for a record that JSON cannot carry exactly. */
export function escapedRecord(bytes: Uint8Array): string {
  return `{"$msgpack":${base64Json(bytes)}}`;
}

/** Reads what `fromJson` reads, and what `dump` prints. The value has yet to be validated. */
export function recordReader(
  type: TypeRef,
  given: MessagePackSerializer,
  spelling: Spelling,
): (json: JsonValue) => unknown {
  const serializer = refusingToDrop(given);
  const { engine, options } = serializer;
  const schema = snapshotSchema(type, { serializer: given });
  const respeller = new Respeller(schema, options, spelling);
  const call = { purpose: 'conversion' } as const;
  return (json) => {
    const escaped = ESCAPED.exec(json.text)?.[1];
    if (escaped === undefined) return decodeJson(serializer, respeller.respell(json), type, json.start, call);
    const bytes = Buffer.from(escaped, 'base64');
    const value = engine.decode(bytes, 0, engine.roots.ofType(type), call);
    if (engine.decodedEnd < bytes.length)
      throw new Error(`the $msgpack after line ${json.start.line} is not one value`);
    return value;
  };
}
