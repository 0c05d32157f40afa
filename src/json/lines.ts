// Places in JSON text, as an editor shows them.
import { setErrorPlace } from '../../core/error-path';
import type { MessagePackError } from '../../core/errors';

export interface Place {
  readonly line: number;
  readonly column: number;
}

export const START: Place = { line: 1, column: 1 };

/** The place that follows `text`, if that starts at `from`. */
export function placeAfter(text: string, from: Place = START): Place {
  const lineEnd = /\r\n?|\n/g;
  let { line } = from;
  let lineStart = 1 - from.column;
  for (; lineEnd.test(text); line++) lineStart = lineEnd.lastIndex;
  return { line, column: text.length - lineStart + 1 };
}

/** Gives the error a line and column in place of an offset. */
export function atPlace(error: MessagePackError, { line, column }: Place): MessagePackError {
  error.reason += ` (line ${line}, column ${column})`;
  return withoutOffset(error);
}

/** An offset would count bytes that the caller never had. */
export function withoutOffset(error: MessagePackError): MessagePackError {
  return setErrorPlace(error, error.path, undefined);
}
