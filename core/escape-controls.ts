/** C0, C1, and the marks that break a line or turn its direction. Not a RegExp: see error-path.ts. */
const CONTROLS = [
  [0x00, 0x1f],
  [0x7f, 0x9f],
  [0x2028, 0x202e],
  [0x2066, 0x2069],
] as const;

/** Spells out the characters that could steer a terminal, or forge a line in a log. */
export function escapeControls(text: string): string {
  let escaped = '';
  for (const character of text) {
    const code = character.charCodeAt(0);
    const isControl = CONTROLS.some(([first, last]) => code >= first && code <= last);
    escaped += isControl ? `\\u${code.toString(16).padStart(4, '0')}` : character;
  }
  return escaped;
}
