import { within } from '../core/error-path';
import type { Formatter } from '../core/model/formatter';
import { isArray, wrongValue } from '../core/values';
import { own, traitsOf } from './traits';

export function arrayFormatter(element: Formatter): Formatter {
  const mayBeFloats = ['number', 'float64'].includes(traitsOf(element).inline!);
  return own({
    serialize(writer, items, context) {
      if (!isArray(items)) throw wrongValue('array', items);
      const { length } = items;
      writer.enter();
      writer.writeArrayHeader(length);
      let index = 0;
      try {
        for (; index < length; index++) element.serialize(writer, items[index], context);
      } catch (error) {
        throw within(error, `[${index}]`, items);
      }
      writer.depth--;
    },
    deserialize(reader, context) {
      reader.enter();
      const length = reader.readArrayHeader();
      const floats = mayBeFloats ? reader.tryReadFloats(length) : undefined;
      const items = floats ?? new Array<unknown>(length);
      reader.created(items);
      let index = floats ? length : 0;
      try {
        for (; index < length; index++) items[index] = element.deserialize(reader, context);
      } catch (error) {
        throw within(error, `[${index}]`);
      }
      reader.depth--;
      return items;
    },
  });
}
