import { ContractError, type MessagePackError } from '../../core/errors';
import { describeValue, isObject, quote } from '../../core/values';
import type { MessagePackSerializer } from '../index';
import type { SchemaChange } from '../schema/change';
import type { SalvageReport } from './salvage';

/** The options of every call that reads or writes an archive. */
export interface ArchiveOptions {
  /** Writes, reads and validates the records. Its `maxBytes` bounds a record, and what a block unpacks to. */
  readonly serializer?: MessagePackSerializer | undefined;
}

/** The options for writing an archive. */
export interface WriteArchiveOptions extends ArchiveOptions {
  /** Plain data of your own, kept in the header. */
  readonly metadata?: Readonly<Record<string, unknown>> | undefined;
  /** How blocks are packed. Default `'lz4'`. */
  readonly compression?: 'lz4' | 'none' | undefined;
  /** The most bytes of records in a block, up to 16 MiB. A larger record has a block to itself. Default 64 KiB. */
  readonly blockSize?: number | undefined;
  /** 64 bits that tell this archive's blocks from any other's. Random by default; set it for reproducible bytes. */
  readonly id?: bigint | undefined;
}

/** The options for reading an archive. */
export interface ReadArchiveOptions extends ArchiveOptions {
  /** The number of the first record to read, from 0. The index leads straight to it, unless the source is a stream. */
  readonly start?: number | undefined;
  /** The number of the first record not to read. */
  readonly end?: number | undefined;
  /** Reads every intact block instead of throwing at damage. Called once, after the last record, with what was lost. */
  readonly salvage?: ((report: SalvageReport) => void) | undefined;
  /** The `id` of each schema change that you know to be harmless. */
  readonly accept?: readonly string[] | undefined;
  /** Also refuses the changes to the classes that may be harmless, but cannot be shown to be. Default: the serializer's. */
  readonly strict?: boolean | undefined;
  /** Gets each change that `strict` would refuse. The default prints it once. */
  readonly onWarning?: ((change: SchemaChange) => void) | undefined;
  /** Gets each record that cannot be read or breaks a rule, and reading goes on. A promise that it gives is awaited. */
  readonly onError?: ((error: MessagePackError & { record: number }, bytes: Uint8Array) => unknown) | undefined;
}

/** Programs pass one object to several calls, so each call takes the options of all the others. */
const OPTION_NAMES: readonly string[] = [
  ...['serializer', 'metadata', 'compression', 'blockSize', 'id', 'validate'],
  ...['start', 'end', 'salvage', 'accept', 'strict', 'onWarning', 'onError'],
];

/** A block from `inspectArchive` may be given for its `start` and `end`, and brings its `offset` along. */
function isKnown(name: string, options: object): boolean {
  return OPTION_NAMES.includes(name) || (name === 'offset' && 'start' in options);
}

/**
 * @internal
 * @throws ContractError for an option that no archive call has.
 */
export function checkArchiveOptions(options: ReadArchiveOptions | undefined): void {
  if (!isObject(options)) return;
  const unknown = Object.entries(options).find(([name, value]) => value !== undefined && !isKnown(name, options));
  if (unknown)
    throw new ContractError(`archives have no option ${quote(unknown[0])}. They have ${OPTION_NAMES.join(', ')}`);
  const { strict, onWarning, onError } = options;
  requireOption(strict === undefined || typeof strict === 'boolean', 'strict', 'true or false', strict);
  for (const [name, handler] of Object.entries({ onWarning, onError }))
    requireOption(handler === undefined || typeof handler === 'function', name, 'a function', handler);
}

/** @internal */
export function requireOption(isValid: boolean, name: string, expected: string, found: unknown): void {
  if (!isValid) throw new ContractError(`the option ${name} must be ${expected}, not ${describeValue(found)}`);
}
