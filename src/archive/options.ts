import { ContractError } from '../../core/errors';
import { describeValue } from '../../core/values';
import type { MessagePackSerializer } from '../index';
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
  /** How blocks are packed. Default `'deflate'`, or `'lz4'` when appending to format 1. */
  readonly compression?: 'deflate' | 'zstd' | 'lz4' | 'none' | undefined;
  /** Reads each record back and runs its rules, async ones included, so that none is stored that reading would refuse. */
  readonly validate?: boolean | undefined;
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
}

/** @internal */
export function requireOption(isValid: boolean, name: string, expected: string, found: unknown): void {
  if (!isValid) throw new ContractError(`the option ${name} must be ${expected}, not ${describeValue(found)}`);
}
