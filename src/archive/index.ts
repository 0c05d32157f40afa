// classpack/archive: archives on any byte stream, and the schema check. It needs no Node built-ins.
export type { SchemaChange } from '../schema/change';
export {
  type CheckOptions,
  checkSchema,
  type SchemaTypes,
  type SnapshotOptions,
  snapshotSchema,
} from '../schema/check';
export type { Schema, SchemaDefinition, SchemaMember, SchemaType } from '../schema/schema';
export { decodeArchive } from './decode';
export { dumpArchive, type DumpArchiveOptions } from './dump';
export { encodeArchive, type Records } from './encode';
export { httpSource } from './http-source';
export { type ArchiveInfo, inspectArchive, verifyArchive } from './inspect';
export type { ArchiveOptions, ReadArchiveOptions, WriteArchiveOptions } from './options';
export type { SalvageReport } from './salvage';
export type { ArchiveSource, RandomAccessSource } from './source';
