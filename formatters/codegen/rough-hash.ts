/** One byte from the head, first, middle and last bytes of a short key. */
export function roughHash(bytes: Uint8Array, at: number): number {
  const length = bytes[at]! & 0x1f;
  return (
    (length * 29 + bytes[at + Math.min(length, 1)]! * 11 + bytes[at + (length >> 1)]! * 47 + bytes[at + length]!) & 0xff
  );
}
