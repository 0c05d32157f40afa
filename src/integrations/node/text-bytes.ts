import { utf8Write } from '../../../core/wire/native-text';

/** Use it in place of `Buffer.from(text)`, which is wrong wherever `utf8Write` is. */
export function textBytes(text: string): Buffer {
  return utf8Write ? Buffer.from(text) : Buffer.from(new TextEncoder().encode(text).buffer);
}
