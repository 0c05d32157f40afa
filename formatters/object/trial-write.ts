// Writing a value is the test of whether it fits its type.
import { t } from '../../core/model/descriptors';
import type { Formatter, FormatterContext, ResolverContext } from '../../core/model/formatter';
import { resolveType } from '../../core/model/resolve-type';
import type { Type } from '../../core/model/types';
import { MessagePackWriter } from '../../core/wire/writer';
import { canStandFor } from '../references/compatibility';
import { WrittenReferences } from '../references/written-references';

/** Takes an instance of the right class for one that is written already. In a cycle it may still lack its members. */
class TrustedInstances extends WrittenReferences {
  override find(value: unknown, type: Type, resolver: ResolverContext): number | undefined {
    const isInstance = (type.kind === 'class' || type.kind === 'union') && canStandFor(value, resolveType(t.any), type);
    return isInstance ? 0 : super.find(value, type, resolver);
  }
}

/** Gives a function that throws what writing the value would, in the middle of reading a message. */
export function trialWriter(reading: FormatterContext): (formatter: Formatter, value: unknown) => void {
  const scratch = Object.assign(new MessagePackWriter(), { maxDepth: reading.options.maxDepth });
  const perMessage = (Store: new () => unknown): unknown =>
    reading.perMessage(Store === WrittenReferences ? TrustedInstances : Store);
  const context = Object.assign(Object.create(reading) as FormatterContext, { perMessage, purpose: 'trial' });
  return (formatter, value) => formatter.serialize(scratch, value, context);
}
