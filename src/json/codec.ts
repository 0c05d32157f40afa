// Classes to JSON and back. JSON is converted to MessagePack and read by the serializer's own formatters, so that
// both formats keep the same rules: for absent members, versions, unions, hooks and hidden members.
import { located } from '../../core/error-path';
import { FormatError } from '../../core/errors';
import type { CallOptions, ResolvedOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { MessagePackReader } from '../../core/wire/reader';
import { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';
import { Session } from '../engine/session';
import type { MessagePackSerializer } from '../serializer/serializer';
import { stagesFor } from '../serializer/stages';
import { forJson } from './formatters';
import { atPlace, type Place, placeAfter, START } from './lines';
import { parseJson, type Parsing } from './parse';
import { printJson } from './print';
import { JsonReader } from './reader';
import { UnfoldingWriter } from './unfolding';

export const AS_REPLY: CallOptions = { purpose: 'reply' };

const engines = new WeakMap<MessagePackSerializer, Engine>();

/** The value has yet to be accepted. */
export function decodeJson(
  serializer: MessagePackSerializer,
  text: string,
  type: TypeRef | undefined,
  start: Place = START,
  call?: CallOptions,
): unknown {
  const { options, roots, linker } = engineFor(serializer);
  const root = roots.ofType(type);
  const onToken = serializer.options.preserveReferences ? referenceRefuser(text) : undefined;
  const reader = new JsonReader(parseJson(text, options, { name: root.name, start, onToken }).toBytes());
  reader.maxDepth = options.maxDepth;
  try {
    return root.plan.deserialize(reader, Object.assign(new Session(linker), call));
  } catch (thrown) {
    const error = located(thrown, root.name, reader.position);
    if (error.code === 'CONTRACT') throw error;
    throw atPlace(error, placeAfter(text.slice(0, positionOf(error.offset ?? 0, text, options)), start));
  }
}

/** Instances have the names of their members at any depth, also where no type was declared. */
export function encodeJson(serializer: MessagePackSerializer, value: unknown, type: TypeRef | undefined): string {
  const engine = engineFor(serializer);
  const root = type === undefined ? engine.roots.ofValue(value) : engine.roots.ofType(type);
  const bytes = serializer.options.preserveReferences
    ? unfold(
        value,
        root,
        engine,
        serializer.engine.encode(value, type, AS_REPLY, ({ length }) => length),
      )
    : engine.serialize(value, type, AS_REPLY);
  try {
    return printJson(new MessagePackReader(bytes), { ...engine.options, maxBytes: Infinity });
  } catch (error) {
    throw located(error, root.name);
  }
}

function unfold(value: unknown, root: Root, { options, linker, rewrite }: Engine, foldedSize: number): Uint8Array {
  const writer = Object.assign(new UnfoldingWriter(foldedSize), {
    maxDepth: options.maxDepth,
    skipsUndefined: options.partial,
  });
  try {
    root.plan.serialize(writer, value, Object.assign(new Session(linker), AS_REPLY));
    rewrite?.(writer);
  } catch (error) {
    throw located(error, root.name);
  }
  return writer.toBytes();
}

function engineFor(serializer: MessagePackSerializer): Engine {
  const known = engines.get(serializer);
  if (known) return known;
  // References go by a count of strings and containers, which differs in JSON.
  const options = { ...serializer.options, compression: 'none', oldSpec: false, preserveReferences: false } as const;
  const stages = stagesFor(options);
  const engine = new Engine(options, { ...stages, wrappers: [forJson, ...(stages.wrappers ?? [])] });
  engines.set(serializer, engine);
  return engine;
}

/** A class would take a reference for an object with one unknown member, and skip that. */
function referenceRefuser(text: string): Parsing['onToken'] {
  const reference = /\{\s*"\$ref"\s*:\s*\d+\s*\}/y;
  return (_, position) => {
    reference.lastIndex = position;
    if (reference.test(text)) throw new FormatError('references cannot be read from JSON. Write the value out');
  };
}

/** Converts the text once more, to find where the byte at `offset` came from. */
function positionOf(offset: number, text: string, options: ResolvedOptions): number {
  let found = 0;
  const onToken = (written: number, position: number): void => {
    if (written <= offset) found = position;
  };
  parseJson(text, options, { onToken });
  return found;
}
