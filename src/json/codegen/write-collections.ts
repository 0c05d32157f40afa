// The collections that are written without code of their own. Each mirrors a plain formatter.
import { stepTo, within } from '../../../core/error-path';
import { isArray, isPlainObject } from '../../../core/values';
import { entryStep, type KeyedCollection } from '../../../formatters/keyed-collections';
import { refuseMergingKeys } from '../../../formatters/merging-keys';
import { nonNilPlan, type Plan } from '../../../formatters/plan';
import { COLON, COMMA, OPEN_ARRAY, OPEN_OBJECT } from './characters';
import type { Direct, JsonOutput } from './output';

/** A record, a Map with string keys, or with no `value` a Set. */
export function keyedWriter(kind: KeyedCollection, keyPlan: Plan, key: Direct, value?: Direct): Direct {
  const { round } = nonNilPlan(keyPlan);
  const write: Direct['write'] = (output, collection, context) => {
    const keys = kind.keys(collection);
    refuseMergingKeys(keys, round);
    const values = kind.values?.(collection as object);
    const start = output.enter();
    let index = 0;
    let isKeyDone = false;
    try {
      for (; index < keys.length; index++) {
        isKeyDone = false;
        output.byte(COMMA);
        key.write(output, keys[index], context);
        if (!value) continue;
        isKeyDone = true;
        output.byte(COLON);
        value.write(output, values![index], context);
      }
    } catch (error) {
      throw within(error, entryStep(index, isKeyDone, keys[index]), collection);
    }
    output.leave(start, value ? OPEN_OBJECT : OPEN_ARRAY);
  };
  return { write };
}

/** Writes what JSON can hold, and leaves the rest to `other`. */
export function plainDataWriter(other: Direct): Direct {
  function write(output: JsonOutput, value: unknown): void {
    if (typeof value === 'string') output.string(value);
    else if (typeof value === 'number') output.number(value);
    else if (typeof value === 'boolean') output.boolean(value);
    else if (value === null || value === undefined) output.null();
    else if (isArray(value)) writeArray(output, value);
    else if (isPlainObject(value)) writeObject(output, value);
    else other.write(output, value, output.session);
  }

  function writeArray(output: JsonOutput, items: unknown[]): void {
    const { length } = items;
    const start = output.enter();
    let index = 0;
    try {
      for (; index < length; index++) {
        output.byte(COMMA);
        write(output, items[index]);
      }
    } catch (error) {
      throw within(error, `[${index}]`, items);
    }
    output.leave(start, OPEN_ARRAY);
  }

  function writeObject(output: JsonOutput, object: Record<string, unknown>): void {
    const all = Object.keys(object);
    const names = output.session.options.partial ? all.filter((each) => object[each] !== undefined) : all;
    const start = output.enter();
    let name = '';
    let areShortAscii = true;
    try {
      for (name of names) {
        const at = output.position;
        output.byte(COMMA);
        output.string(name);
        output.byte(COLON);
        // Only ASCII goes into the buffer, which spares most objects a second pass over their names.
        if (output.position - at !== name.length + 4) areShortAscii = false;
        write(output, object[name]);
      }
    } catch (error) {
      throw within(error, stepTo(name), object);
    }
    if (!areShortAscii) refuseMergingKeys(names);
    output.leave(start, OPEN_OBJECT);
  }

  return { write };
}
