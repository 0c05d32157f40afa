// The numbers of JSON, which have any size, as those of MessagePack.
import { FormatError } from '../../core/errors';
import { shorten } from '../../core/values';
import type { MessagePackWriter } from '../../core/wire/writer';
import { fitsAnInt } from '../../formatters/bigints';

const INTEGER = /^-?(?:0|[1-9]\d*)$/;
const DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const WHOLE = /^(-?\d+)(?:\.0+)?$/;
const ZERO = /^[-0.]+(?:[eE]|$)/;

/**
 * Writes digits alone as an int, and a fraction or an exponent as the nearest float64. Says whether it was a number.
 * @throws FormatError for an integer that would be rounded, and for what would become infinite or zero.
 */
export function tryWriteNumber(writer: MessagePackWriter, word: string): boolean {
  const isInteger = INTEGER.test(word);
  if (!isInteger && !DECIMAL.test(word)) return false;
  const nearest = Number(word);
  if (!Number.isFinite(nearest) || (nearest === 0 && !ZERO.test(word))) {
    throw new FormatError(`${shorten(word)} is beyond the range of a float64. Put it in quotes`);
  }
  if (isInteger && Number.isSafeInteger(nearest)) writer.writeNumber(nearest);
  else if (Math.abs(nearest) <= Number.MAX_SAFE_INTEGER) writer.writeFloat64(nearest);
  else writeLarge(writer, word, isInteger);
  return true;
}

/** Spreadsheets and data frames put `.0` after an id, which must not cost it its last digits. */
function writeLarge(writer: MessagePackWriter, word: string, isInteger: boolean): void {
  const digits = WHOLE.exec(word)?.[1];
  if (digits === undefined) return writer.writeFloat64(Number(word));
  const integer = BigInt(digits);
  const isFloat = spellsAFloat(integer);
  if (fitsAnInt(integer) && (isInteger || !isFloat)) writer.writeInteger(integer);
  else if (isFloat) writer.writeFloat64(Number(integer));
  else throw new FormatError(`${shorten(word)} has more than 64 bits, and would be rounded. Put it in quotes`);
}

/** True for a float's exact value, and for the digits that `JSON.stringify` gives it, which end in zeros. */
export function spellsAFloat(integer: bigint): boolean {
  const nearest = Number(integer);
  return BigInt(nearest) === integer || String(nearest) === String(integer);
}
