// classpack/ruby: what Ruby's msgpack gem adds to the format. Its Time is the standard timestamp.
import { FormatError, LimitError } from '../../../core/errors';
import type { BytesExtension } from '../../../core/model/options';
import { wrongValue } from '../../../core/values';
import { decodeUtf8 } from '../../../core/wire/utf8-decode';
import { LONGEST_HASHED } from '../../../formatters/v8-hash';

/**
 * An entry for the `extensions` option that stores `Symbol.for('name')` as Ruby's `:name`.
 * `code` is the one that Ruby gave to `register_type`.
 */
export function rubySymbols(code = 0): BytesExtension<symbol> {
  return {
    code,
    class: Symbol as unknown as BytesExtension<symbol>['class'],
    encode(symbol) {
      const name = Symbol.keyFor(symbol);
      if (name === undefined) throw wrongValue('a symbol made by Symbol.for', symbol);
      return new TextEncoder().encode(withinLimit(name));
    },
    decode(payload) {
      const name = decodeUtf8(payload, 0, payload.length);
      if (name === undefined) throw new FormatError('a Ruby symbol is not valid UTF-8');
      return Symbol.for(withinLimit(name));
    },
  };
}

/** Longer names of one length share a hash, so each would slow down the next. */
function withinLimit(name: string): string {
  if (name.length <= LONGEST_HASHED) return name;
  throw new LimitError(`a Ruby symbol has more than ${LONGEST_HASHED} characters. Send it as a string`);
}
