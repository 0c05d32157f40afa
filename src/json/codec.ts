// What servers use to turn classes into JSON and back.
import { located } from '../../core/error-path';
import type { CallOptions } from '../../core/model/options';
import type { TypeRef } from '../../core/model/types';
import { MessagePackReader } from '../../core/wire/reader';
import type { Engine } from '../engine/engine';
import type { Root } from '../engine/roots';
import { Session } from '../engine/session';
import type { MessagePackSerializer } from '../serializer/serializer';
import { Encoder } from './encode';
import type { JsonForms } from './forms';
import { jsonEngineOf } from './json-engine';
import { withoutOffset } from './lines';
import { printJson } from './print';
import { UnfoldingWriter } from './unfolding';

export { decodeJson } from './decode';

export const AS_REPLY: CallOptions = { purpose: 'reply' };

/** Instances have the names of their members at any depth, also where no type was declared. `form` is only a wish. */
export function encodeJson(
  serializer: MessagePackSerializer,
  value: unknown,
  type: TypeRef | undefined,
  form: keyof JsonForms = 'text',
): JsonForms[keyof JsonForms] {
  const engine = jsonEngineOf(serializer);
  if (!serializer.options.preserveReferences) return Encoder.of(engine).encode(value, type, AS_REPLY, form);
  const root = type === undefined ? engine.roots.ofValue(value) : engine.roots.ofType(type);
  const foldedSize = serializer.engine.encode(value, type, AS_REPLY, ({ length }) => length);
  const bytes = unfold(value, root, engine, foldedSize);
  try {
    return printJson(new MessagePackReader(bytes), { ...engine.options, maxBytes: Infinity });
  } catch (error) {
    throw withoutOffset(located(error, root.name));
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
