// Writing a value is the test of whether it fits its type.
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import { MessagePackWriter } from '../../core/wire/writer';

/** Gives a function that throws what writing the value would, in the middle of reading a message. */
export function trialWriter(reading: FormatterContext): (formatter: Formatter, value: unknown) => void {
  const scratch = Object.assign(new MessagePackWriter(), { maxDepth: reading.options.maxDepth });
  const context = Object.assign(Object.create(reading) as FormatterContext, { purpose: 'trial' });
  return (formatter, value) => formatter.serialize(scratch, value, context);
}
