// Finds the names and ids under which typeless values are stored.
import { isRetired, namedClasses } from '../../core/model/declarations';
import type { ResolvedOptions } from '../../core/model/options';
import type { Class } from '../../core/model/types';
import { originalOf } from '../../core/stand-ins';
import { attempt } from '../../core/values';
import { MessagePackReader } from '../../core/wire/reader';
import { valuesFill, wireTypeOf } from '../../core/wire/tokens';
import type { Directory } from '../../formatters/typeless/directory';
import { readName } from '../../formatters/typeless/typeless';

export type TypelessName = string | number;

/** What the serializer would write for each class that it knows. */
export function registeredNames(directory: Directory, { knownTypes, typeIds }: ResolvedOptions): TypelessName[] {
  const listed = [...Object.values(typeIds), ...Object.values<Class>(knownTypes as Record<string, Class>)];
  const classes = [...listed, ...namedClasses.filter((target) => !isRetired(target))];
  return classes.flatMap((target) => attempt(() => directory.nameOf(originalOf(target))) ?? []);
}

/** The names in whole MessagePack values, at any depth. */
export function* namesIn(bytes: Uint8Array, { extensionCodes }: ResolvedOptions): Generator<TypelessName> {
  const reader = new MessagePackReader(bytes);
  while (reader.remaining > 0) {
    const type = reader.peekType();
    if (type === 'array' || type === 'map') reader.readHeader(type, type);
    else if (reader.peekExtensionType() !== extensionCodes.typeless) reader.skip();
    else {
      const end = reader.readExtensionHeader().length + reader.position;
      // Raw bytes may hold an ext to which someone else has given this code.
      const isNamed =
        ['str', 'int'].includes(wireTypeOf(bytes[reader.position]!)!) && valuesFill(bytes, reader.position, end, 2);
      const name = isNamed ? attempt(() => readName(reader)) : undefined;
      if (name === undefined) reader.position = end;
      else yield name;
    }
  }
}
