import { entryOf } from '../../core/values';
import { Engine } from '../engine/engine';
import type { MessagePackSerializer } from '../serializer/serializer';
import { stagesFor } from '../serializer/stages';
import { forJson } from './formatters';

const engines = new WeakMap<MessagePackSerializer, Engine>();

/** A second engine for the serializer, whose plans are wrapped for JSON. */
export function jsonEngineOf(serializer: MessagePackSerializer): Engine {
  return entryOf(engines, serializer, () => {
    // References go by a count of strings and containers, which differs in JSON.
    const options = { ...serializer.options, compression: 'none', oldSpec: false, preserveReferences: false } as const;
    const stages = stagesFor(options);
    return new Engine(options, { ...stages, wrappers: [forJson, ...(stages.wrappers ?? [])] });
  });
}
