import { VersionError } from '../../core/errors';
import type { Contract } from '../../core/model/contract-types';
import type { MessagePackReader } from '../../core/wire/reader';

/** @throws VersionError for a version that the class cannot read. */
export function readVersion(reader: MessagePackReader, { name, version }: Contract): number {
  const offset = reader.position;
  const stored = reader.readIntegerIn(-Infinity, Infinity, `the version of ${name}`);
  if (stored >= 1 && stored <= version) return stored;
  const known = version === 1 ? 'version 1' : `versions 1 to ${version}`;
  const cure = stored > version ? '. Read it with newer code' : '';
  throw new VersionError(`the data has version ${stored}, and ${name} reads ${known}${cure}`, { offset });
}
