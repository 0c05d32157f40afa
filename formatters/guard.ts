import { ContractError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import { endOfValue } from '../core/wire/tokens';
import { isOwn, own } from './traits';

/**
 * Makes a user's formatter count toward depth, and checks that it handles exactly one value: one that
 * did not would shift every value after it. Only the outermost is checked, which keeps the cost linear.
 */
export function guarded(formatter: Formatter, name: string): Formatter {
  if (isOwn(formatter)) return formatter;
  if (typeof formatter.serialize !== 'function' || typeof formatter.deserialize !== 'function') {
    throw new ContractError(`the formatter of ${name} needs serialize and deserialize methods`);
  }
  const notOneValue = (verb: string): ContractError =>
    new ContractError(`the formatter of ${name} must ${verb} exactly one value. Put several in an array`);
  return own(
    {
      serialize(writer, value, context) {
        const { isInsideGuard } = context;
        const { length, depth } = writer;
        writer.enter();
        context.isInsideGuard = true;
        formatter.serialize(writer, value, context);
        context.isInsideGuard = isInsideGuard;
        writer.depth = depth;
        if (isInsideGuard) return;
        const { bytes, start, position } = writer;
        if (endOfValue(bytes, start + length, position) !== position) throw notOneValue('write');
      },
      deserialize(reader, context) {
        const { isInsideGuard } = context;
        const { position, depth } = reader;
        reader.enter();
        context.isInsideGuard = true;
        const value = formatter.deserialize(reader, context);
        context.isInsideGuard = isInsideGuard;
        reader.depth = depth;
        if (isInsideGuard) return value;
        const end = endOfValue(reader.bytes, position, reader.end);
        if (end !== reader.position) throw end < 0 ? reader.truncated() : notOneValue('read');
        return value;
      },
    },
    { shape: { kind: 'opaque' } },
  );
}
