import { readFile } from 'node:fs/promises';
import type { Accepted, Infer, TypeRef } from '../../../core/model/types';
import type { MessagePackSerializer } from '../../index';
import { serializerOf } from '../../serializer/serializer-option';
import { asOnlyWriter, replaceFile } from './replace-file';

/** The options for a file that holds one plain MessagePack value. */
export interface ValueFileOptions {
  /** Writes and reads the value, if the default options will not do. */
  readonly serializer?: MessagePackSerializer | undefined;
}

/**
 * Writes one value as a plain MessagePack file. A crash or a full disk leaves the old file whole.
 * @throws ArchiveError if the file has another writer.
 */
export async function writeValue<R extends TypeRef>(
  path: string | URL,
  value: Accepted<Infer<R>>,
  type?: R,
  options?: ValueFileOptions,
): Promise<void> {
  const bytes = serializerOf(options).serialize(value, type as R);
  await asOnlyWriter(path, (target) => replaceFile(target, [bytes]));
}

/** Reads a file that holds one MessagePack value, and validates it, async rules included. */
export async function readValue<R extends TypeRef>(
  path: string | URL,
  type?: R,
  options?: ValueFileOptions,
): Promise<Infer<R>> {
  return serializerOf(options).deserializeAsync(await readFile(path), type as R);
}
