// A class's header and keys are the same bytes every time, so code writes and matches them as 32-bit words and never as text.
import type { MemberKey } from '../../core/model/declarations';
import type { Literal } from '../../core/model/types';
import { viewOf } from '../../core/wire/input';
import { FIXSTR_ROOM } from '../../core/wire/utf8-encode';
import { MessagePackWriter } from '../../core/wire/writer';

const MOST_CHOICES = 16;

const scratch = /* @__PURE__ */ new MessagePackWriter();

/** The bytes that `write` gives. */
export function encodeFixed(write: (writer: MessagePackWriter) => void, oldSpec = false): Uint8Array {
  scratch.clear();
  scratch.oldSpec = oldSpec;
  write(scratch);
  return scratch.toBytes();
}

export function encodeKey(key: MemberKey, oldSpec: boolean): Uint8Array {
  return encodeFixed(
    (writer) => (typeof key === 'string' ? writer.writeString(key) : writer.writeInteger(key)),
    oldSpec,
  );
}

/** Few enough to be tried in turn, and those alone whose bytes are the same under every option. */
export function encodeChoices(
  choices: readonly (readonly [Literal, Literal])[],
): [value: Literal, bytes: Uint8Array][] {
  return choices.slice(0, MOST_CHOICES).flatMap(([value, stored]) => {
    if (typeof stored === 'boolean') return [[value, Uint8Array.of(stored ? 0xc3 : 0xc2)]];
    if (typeof stored === 'number' && (!Number.isSafeInteger(stored) || Object.is(stored, -0))) return [];
    const bytes = encodeKey(stored, false);
    // A lone surrogate is not read back as it was written.
    return bytes.length <= FIXSTR_ROOM && !/\p{Surrogate}/u.test(String(stored)) ? [[value, bytes]] : [];
  });
}

export function encodeHeader(isMap: boolean, count: number): Uint8Array {
  return encodeFixed((writer) => (isMap ? writer.writeMapHeader(count) : writer.writeArrayHeader(count)));
}

export function emitWriteBytes(bytes: Uint8Array): string {
  const stores = pieces(bytes).map(([at, word]) =>
    bytes.length < 4 ? `b[p + ${at}] = ${word};` : `d.setInt32(p + ${at}, ${word}, true);`,
  );
  return `${stores.join(' ')} p += ${bytes.length};`;
}

/** A condition that holds if the bytes come next. */
export function emitMatchBytes(bytes: Uint8Array): string {
  const tests = pieces(bytes).map(([at, word]) =>
    bytes.length < 4 ? `b[p + ${at}] === ${word}` : `d.getInt32(p + ${at}, true) === ${word}`,
  );
  return `p + ${bytes.length} <= e && ${tests.join(' && ')}`;
}

/** Words that cover the bytes, the last overlapping the one before. Fewer than four go one by one. */
function pieces(bytes: Uint8Array): [at: number, value: number][] {
  if (bytes.length < 4) return [...bytes.entries()];
  const view = viewOf(bytes);
  return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, index) => {
    const at = Math.min(index * 4, bytes.length - 4);
    return [at, view.getInt32(at, true)];
  });
}
