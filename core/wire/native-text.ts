// Buffer's text methods cost about half of what TextEncoder and TextDecoder do for each call.
// They work on any Uint8Array, and are used where the runtime has them.
interface BufferMethods {
  utf8Write?: (this: Uint8Array, text: string, offset: number, length: number) => number;
  latin1Slice?: (this: Uint8Array, start: number, end: number) => string;
  ucs2Slice?: (this: Uint8Array, start: number, end: number) => string;
}

const methods = (globalThis as { Buffer?: { prototype: BufferMethods } }).Buffer?.prototype;
export const isLittleEndian = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

const nodeVersion = (globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node;

/** In Node 22.7.0, once the call is optimized, it writes Latin-1 for text that has no other characters. */
export const utf8Write = nodeVersion === '22.7.0' ? undefined : methods?.utf8Write;
export const latin1Slice = methods?.latin1Slice;
export const ucs2Slice = methods?.ucs2Slice;

const [major = 0, minor = 0] = /* @__PURE__ */ (nodeVersion ?? '').split('.').map(Number);

/** Recent versions of Node decode UTF-8 with vector instructions, which no loop of ours can match on long text. */
export const hasVectorDecoder = major > 24 || (major === 24 && minor >= 16);
