import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Key, MessagePackObject, t, type TypeRef } from 'classpack';
import {
  type ArchiveSource,
  decodeArchive,
  encodeArchive,
  type ReadArchiveOptions,
  type SalvageReport,
  snapshotSchema,
  type WriteArchiveOptions,
} from 'classpack/archive';
import { specWriter } from './spec';

@MessagePackObject()
export class Item {
  @Key(0, t.int32) id!: number;
  @Key(1, t.string) name!: string;
}

/** From 0 to 127 an item takes 32 bytes, so `blockSize: 96` gives blocks of three. */
export function items(end: number, start = 0) {
  return Array.from({ length: end - start }, (_, at) => {
    const id = start + at;
    return Object.assign(new Item(), { id, name: `item ${id} `.padEnd(29, '-') });
  });
}

/** Starts an archive of items in a format. Only an append can make classpack write format 1. */
export function startArchive(path: string, format: number) {
  writeFileSync(path, format === 1 ? specWriter(1)(snapshotSchema(Item), []) : '');
}

export async function all<T>(values: AsyncIterable<T>) {
  const list: T[] = [];
  for await (const value of values) list.push(value);
  return list;
}

/** The values that came before the error, if there was one. */
export async function outcome<T>(values: AsyncIterable<T>) {
  const records: T[] = [];
  try {
    for await (const value of values) records.push(value);
    return { records, error: undefined };
  } catch (error) {
    return { records, error: error as any };
  }
}

export async function archiveOf(type: TypeRef, records: any, options?: WriteArchiveOptions) {
  return Buffer.concat(await all(encodeArchive(type, records, options)));
}

export async function salvaged(source: ArchiveSource, type: TypeRef = Item, options?: ReadArchiveOptions) {
  let report!: SalvageReport;
  const records: any[] = await all(decodeArchive(source, type, { ...options, salvage: (given) => (report = given) }));
  return { records, report };
}

export async function* inChunks(bytes: Uint8Array, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

export function flipped(bytes: Uint8Array, at: number, bit = 0) {
  const copy = Buffer.from(bytes);
  copy[at]! ^= 1 << bit;
  return copy;
}

/** Gives each test an empty folder, and returns a function that makes paths in it. */
export function useFolder() {
  let folder = '';
  beforeEach(() => void (folder = realpathSync(mkdtempSync(join(tmpdir(), 'classpack-')))));
  afterEach(() => rmSync(folder, { recursive: true, force: true }));
  return (name = '') => join(folder, name);
}
