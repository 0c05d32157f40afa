// classpack/ruby: what Ruby's msgpack gem adds to the format. Its Time is the standard timestamp.
import { FormatError } from '../../core/errors';
import type { BytesExtension } from '../../core/model/options';
import { wrongValue } from '../../core/values';
import { decodeUtf8 } from '../../core/wire/utf8-decode';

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
      return new TextEncoder().encode(name);
    },
    decode(payload) {
      const name = decodeUtf8(payload, 0, payload.length);
      if (name === undefined) throw new FormatError('a Ruby symbol is not valid UTF-8');
      return Symbol.for(name);
    },
  };
}
