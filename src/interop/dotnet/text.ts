// .NET types whose value is a string here.
import type { Formatter } from '../../../core/model/formatter';
import { wrongValue } from '../../../core/values';
import { scalar } from '../../../formatters/plan';

const VERSION = /^(?:0|[1-9]\d{0,9})(?:\.(?:0|[1-9]\d{0,9})){1,3}$/;
const MAX_INT32 = 0x7fff_ffff;

/** A str that must pass a test, both ways. */
export function checkedText(expected: string, isValid: (text: string) => boolean, takesId = false): Formatter<string> {
  return scalar(
    {
      serialize(writer, value) {
        if (typeof value !== 'string' || !isValid(value)) throw wrongValue(expected, value);
        writer.writeString(value);
      },
      deserialize(reader) {
        const at = reader.position;
        const text = reader.peekType() === 'str' ? reader.readString() : undefined;
        if (text === undefined || !isValid(text)) throw reader.mismatch(expected, at);
        return text;
      },
    },
    takesId,
  );
}

export const charFormatter = scalar<string>({
  serialize(writer, value) {
    if (typeof value !== 'string' || value.length !== 1) throw wrongValue('a string of one UTF-16 unit', value);
    writer.writeInteger(value.charCodeAt(0));
  },
  deserialize: (reader) => String.fromCharCode(reader.readIntegerIn(0, 0xffff, 'char')),
});

// .NET stores the text that it was given, which may be relative. A URL would refuse or tidy it.
export const uriFormatter = checkedText('the text of a Uri', () => true, true);

export const versionFormatter = checkedText(
  'a Version of two to four numbers, such as "1.2.3"',
  (text) => VERSION.test(text) && text.split('.').every((part) => Number(part) <= MAX_INT32),
  true,
);
