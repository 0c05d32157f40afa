/** Bytes from hex digits, with any spacing. */
export function bytes(text: string) {
  const digits = text.replace(/[\s-]/g, '');
  if (!/^([0-9a-f]{2})*$/i.test(digits)) throw new Error(`not hex: ${text}`);
  return new Uint8Array(Buffer.from(digits, 'hex'));
}

/** Bytes as hex pairs with a space between them. */
export function hex(data: Uint8Array) {
  return Array.from(data, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}
