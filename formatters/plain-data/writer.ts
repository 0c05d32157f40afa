import { stepTo, within } from '../../core/error-path';
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import { isArray, isPlainObject } from '../../core/values';
import type { MessagePackWriter } from '../../core/wire/writer';
import { refuseMergingKeys } from '../merging-keys';

export type Write<V = unknown> = Formatter<V>['serialize'];

/**
 * Writes what JSON can hold, and leaves the rest to `writeOther`.
 * `nested` and `key`, if given, write the values and keys inside containers.
 */
export function plainDataWriter(writeOther: Write, nested?: Formatter, key?: Formatter): Write {
  function write(writer: MessagePackWriter, value: unknown, context: FormatterContext): void {
    if (typeof value === 'string') writer.writeString(value);
    else if (typeof value === 'number') writer.writeNumber(value);
    else if (typeof value === 'boolean') writer.writeBoolean(value);
    else if (value === null || value === undefined) writer.writeNil();
    else if (isArray(value)) writeArray(writer, value, context);
    else if (isPlainObject(value)) writeObject(writer, value, context);
    else writeOther(writer, value, context);
  }

  function writeArray(writer: MessagePackWriter, items: unknown[], context: FormatterContext): void {
    const { length } = items;
    writer.enter();
    writer.writeArrayHeader(length);
    let index = 0;
    try {
      for (; index < length; index++) {
        if (nested) nested.serialize(writer, items[index], context);
        else write(writer, items[index], context);
      }
    } catch (error) {
      throw within(error, `[${index}]`, items);
    }
    writer.depth--;
  }

  function writeObject(writer: MessagePackWriter, object: Record<string, unknown>, context: FormatterContext): void {
    const all = Object.keys(object);
    const names = writer.skipsUndefined ? all.filter((each) => object[each] !== undefined) : all;
    writer.enter();
    writer.writeMapHeader(names.length);
    let name = '';
    let areShortAscii = true;
    try {
      for (name of names) {
        const at = writer.position;
        if (key) key.serialize(writer, name, context);
        else writer.writeString(name);
        // A head and one byte a character means ASCII, which spares most objects a second pass over their names.
        if (key || writer.position - at !== name.length + 1) areShortAscii = false;
        if (nested) nested.serialize(writer, object[name], context);
        else write(writer, object[name], context);
      }
    } catch (error) {
      throw within(error, stepTo(name), object);
    }
    if (!areShortAscii) refuseMergingKeys(names);
    writer.depth--;
  }

  return write;
}
