// JSON to classes. On the plain path it is converted to MessagePack and read by the serializer's own formatters, so that
// both formats keep the same rules: for absent members, versions, unions, hooks and hidden members.
import { located } from '../../core/error-path';
import { FormatError, type MessagePackError } from '../../core/errors';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { entryOf } from '../../core/values';
import type { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';
import type { MessagePackSerializer } from '../serializer/serializer';
import { Hot } from './codegen/hot';
import { type Direct, JsonInput } from './codegen/input';
import { Readers } from './codegen/readers';
import { malformed } from './codegen/scanner';
import { jsonEngineOf } from './json-engine';
import { atPlace, type Place, placeAfter, START, withoutOffset } from './lines';
import { parseJson, type Parsing } from './parse';
import { decodeText, isBareUtf8 } from './text';

type Json = string | Uint8Array;

const decoders = new WeakMap<MessagePackSerializer, Decoder>();

/** The value has yet to be accepted. `start` is the place of the text in its file. */
export function decodeJson(
  serializer: MessagePackSerializer,
  json: Json,
  type: TypeRef | undefined,
  start: Place = START,
  call?: CallOptions,
): unknown {
  const decoder = decoders.get(serializer) ?? entryOf(decoders, serializer, () => new Decoder(serializer));
  return decoder.decode(json, type, start, call);
}

class Decoder {
  private readonly engine: Engine;
  private readonly input: JsonInput;
  private readonly readers: Readers;
  private readonly refusesReferences: boolean;
  private readonly hot = new WeakMap<Root, Hot<Direct>>();

  constructor(serializer: MessagePackSerializer) {
    this.engine = jsonEngineOf(serializer);
    this.input = new JsonInput(this.engine.linker);
    this.readers = new Readers(this.engine.linker);
    this.refusesReferences = serializer.options.preserveReferences;
  }

  decode(json: Json, type: TypeRef | undefined, start: Place, call: CallOptions | undefined): unknown {
    const root = this.engine.roots.ofType(type);
    const hot = this.hot.get(root) ?? this.watch(root);
    const direct = hot.code;
    // User code that runs inside a call may read JSON too, and then needs an input of its own.
    const input = this.input.session.isBusy ? new JsonInput(this.engine.linker) : this.input;
    input.session.begin(call);
    try {
      if (direct && isBareUtf8(json)) return this.readDirectly(direct, input, json, root, start);
      const value = this.readPlainly(input, decodeText(json), root, start);
      hot.count(json.length);
      return value;
    } finally {
      input.clear();
    }
  }

  private watch(root: Root): Hot<Direct> {
    const generate = this.refusesReferences ? undefined : () => this.readers.of(root.plan);
    return entryOf(this.hot, root, () => new Hot(this.engine.options, generate));
  }

  private readPlainly(input: JsonInput, text: string, root: Root, start: Place): unknown {
    const { session } = input;
    const onToken = this.refusesReferences ? referenceRefuser(text) : undefined;
    parseJson(text, session.options, { name: root.name, start, onToken, writer: session.writer });
    const reader = input.readWritten();
    try {
      return root.plan.deserialize(reader, session);
    } catch (thrown) {
      throw this.placed(located(thrown, root.name, reader.position), text, start, 0);
    }
  }

  private readDirectly(direct: Direct, input: JsonInput, json: Json, root: Root, start: Place): unknown {
    input.load(json);
    try {
      const value = direct.read(input, input.session);
      input.moveOn(input.position);
      if (input.position < input.end) throw malformed();
      return value;
    } catch (thrown) {
      const text = decodeText(json);
      const position = new TextDecoder().decode(input.bytes.subarray(0, input.position)).length;
      let base = 0;
      const onToken = (offset: number, at: number): void => {
        if (at < position) base = Infinity;
        else base = Math.min(base, offset);
      };
      // A mistake in the text comes before any other, wherever it is.
      parseJson(text, input.session.options, { name: root.name, start, onToken });
      throw this.placed(located(thrown, root.name, input.reader.position), text, start, base);
    }
  }

  /** Converts the text once more, to find where the error's byte came from. Its offset counts from `base`. */
  private placed(error: MessagePackError, text: string, start: Place, base: number): MessagePackError {
    if (error.code === 'CONTRACT') return withoutOffset(error);
    let found = 0;
    const onToken = (offset: number, position: number): void => {
      if (offset <= base + (error.offset ?? 0)) found = position;
    };
    parseJson(text, this.engine.options, { onToken });
    return atPlace(error, placeAfter(text.slice(0, found), start));
  }
}

/** A class would take a reference for an object with one unknown member, and skip that. */
function referenceRefuser(text: string): Parsing['onToken'] {
  const reference = /\{\s*"\$ref"\s*:\s*\d+\s*\}/y;
  return (_, position) => {
    reference.lastIndex = position;
    if (reference.test(text)) throw new FormatError('references cannot be read from JSON. Write the value out');
  };
}
