import { escapeControls } from './escape-controls';

/** The stable `code` of each kind of error. */
export type ErrorCode =
  | 'CONTRACT'
  | 'TYPE_MISMATCH'
  | 'FORMAT'
  | 'TRUNCATED'
  | 'EXTRA_DATA'
  | 'LIMIT'
  | 'VERSION'
  | 'VALIDATION_FAILED'
  | 'ARCHIVE'
  | 'USER_CODE';

/** Where an error happened, and what led to it. */
export interface ErrorDetails {
  readonly offset?: number | undefined;
  readonly path?: string;
  readonly cause?: unknown;
}

/**
 * The base of every error that classpack throws. A throw from your own formatter, getter,
 * constructor, hook or migration arrives as this class, with code `USER_CODE` and a `cause`.
 */
export class MessagePackError extends Error {
  override name = 'MessagePackError';
  /** Identifies the kind of error, and never changes. */
  readonly code: ErrorCode = 'USER_CODE';
  /** The value at fault, such as `Order.lines[2].quantity`. `$` is a root that is not a class. */
  path: string;
  /** When reading, the position of the fault in the input. */
  offset: number | undefined;
  /** The number of the archive's record that is at fault, from 0. */
  declare record?: number;
  /** @internal The message without its place. */
  declare reason: string;

  constructor(reason: string, details: ErrorDetails = {}) {
    super(
      placeMessage(reason, details.path ?? '', details.offset),
      'cause' in details ? { cause: details.cause } : undefined,
    );
    this.path = details.path ?? '';
    this.offset = details.offset;
    Object.defineProperty(this, 'reason', { value: reason, writable: true });
  }
}

/** @internal */
export function placeMessage(reason: string, path: string, offset: number | undefined): string {
  const shown = path.length > 300 ? `${path.slice(0, 150)}…${path.slice(-150)}` : path;
  return `${shown && `${shown}: `}${reason}${offset === undefined ? '' : ` (byte ${offset})`}`;
}

/** A class, descriptor or option is declared wrongly. The message names the cure. */
export class ContractError extends MessagePackError {
  override name = 'ContractError';
  override readonly code = 'CONTRACT';
}

/** A value, or the data, is not of the declared type. */
export class TypeMismatchError extends MessagePackError {
  override name = 'TypeMismatchError';
  override readonly code = 'TYPE_MISMATCH';

  constructor(
    /** What the type calls for. */
    readonly expected: string,
    /** What was there, cut short. */
    readonly found: string,
    details: ErrorDetails & { readonly cure?: string } = {},
  ) {
    super(`expected ${expected}, found ${found}${details.cure ? `. ${details.cure}` : ''}`, details);
  }
}

/** The input is not well-formed. */
export class FormatError extends MessagePackError {
  override name = 'FormatError';
  override readonly code = 'FORMAT';
}

/** The input ends inside a value, or declares more than it holds. */
export class TruncatedError extends MessagePackError {
  override name = 'TruncatedError';
  override readonly code = 'TRUNCATED';
}

/** The input goes on after one whole value. */
export class ExtraDataError extends MessagePackError {
  override name = 'ExtraDataError';
  override readonly code = 'EXTRA_DATA';

  constructor(
    /** The value that was read. */
    readonly value: unknown,
    /** A copy of the bytes that follow it. */
    readonly extra: Uint8Array,
    details?: ErrorDetails,
  ) {
    super(`${extra.length} more bytes follow the value. To read several, use deserializeMany`, details);
  }
}

/** A value is deeper, longer or larger than allowed, or holds a cycle. */
export class LimitError extends MessagePackError {
  override name = 'LimitError';
  override readonly code = 'LIMIT';
}

/** The data has a version that this code cannot read. */
export class VersionError extends MessagePackError {
  override name = 'VersionError';
  override readonly code = 'VERSION';
}

/** One class-validator rule that a value broke. */
export interface ValidationFailure {
  readonly path: string;
  /** The rule's name, such as `isEmail`. */
  readonly constraint: string;
  readonly message: string;
}

/** The fields of class-validator's `ValidationError`. */
export interface ValidationErrorNode {
  target?: object;
  property: string;
  value?: unknown;
  constraints?: Record<string, string>;
  children?: ValidationErrorNode[];
  contexts?: Record<string, unknown>;
}

/** @internal Validation stops here. A failure takes hundreds of times the memory of the byte that can cause it. */
export const MOST_FAILURES = 10_000;
const FAILURES_IN_MESSAGE = 20;

/** The value was read, but breaks class-validator rules. `path` is that of the first failure. */
export class ValidationFailedError extends MessagePackError {
  override name = 'ValidationFailedError';
  override readonly code = 'VALIDATION_FAILED';

  constructor(
    /** class-validator's `ValidationError`s, nested as `@ValidateNested` nests them. */
    readonly errors: ValidationErrorNode[],
    /** Every failure up to 10,000, flat, with its path. */
    readonly failures: readonly ValidationFailure[],
  ) {
    const lines = failures
      .slice(0, FAILURES_IN_MESSAGE)
      .map(({ path, message }) => `\n  ${placeMessage(escapeControls(message.slice(0, 300)), path, undefined)}`);
    const rest = failures.length - lines.length;
    const more = `\n  and ${failures.length < MOST_FAILURES ? '' : 'at least '}${rest} more`;
    super(`validation failed:${lines.join('')}${rest > 0 ? more : ''}`);
    this.path = failures[0]?.path ?? '';
  }
}

/** An archive is damaged, cut short, in use, or not an archive. */
export class ArchiveError extends MessagePackError {
  override name = 'ArchiveError';
  override readonly code = 'ARCHIVE';
  /** The block at fault, counted from 0, if the fault lies in one. */
  readonly block: number | undefined;

  constructor(reason: string, details: ErrorDetails & { readonly block?: number | undefined } = {}) {
    super(details.block === undefined ? reason : `block ${details.block}: ${reason}`, details);
    this.block = details.block;
  }
}
