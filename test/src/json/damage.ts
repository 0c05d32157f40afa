// Changes to JSON text, as senders make them on purpose and by mistake.
import type { Dice } from '../../support/random-models/dice';

const TOKEN = /"(?:\\.|[^"\\])*"|[\w.+-]+|./gs;

const VALUES = String.raw`null true false 0 -0 -1 1.0 0.10 1e3 1E-7 1e400 01 1. - 300 4294967296 9007199254740993
  0.1234567890123456789 18446744073709551616 "" "a" "é" "\n" "\u00e9" "\ud83d" "\x" "NaN" "12" "AQI=" [] {} [0] [null] [0,{}]
  {"a":1} {"a":1,"a":2} {"__proto__":[]} "2024-02-29T23:59:59.9999+01:30" "2023-02-29T00:00:00Z" "2020-01-01" nul truth`.split(
  /\s+/,
);
const KEYS = ['"other"', '"$v"', '"0"', '"1"', '"__proto__"', '"é"'];
const STRAYS = [...'[]{},:"\\\0\ufeff\ud800', '//'];

const escaped = (token: string) =>
  token.replace(/^"([a-z])/, (_, first) => `"\\u00${first.charCodeAt(0).toString(16)}`);

/** The text with up to three changes. */
export function damaged(text: string, dice: Dice) {
  const tokens: string[] = text.match(TOKEN)!;
  const change = (test: (token: string, at: number) => boolean, to: (token: string) => string) => {
    const places = [...tokens.keys()].filter((at) => test(tokens[at]!, at));
    const at = dice.pick(places) ?? 0;
    tokens[at] = to(tokens[at]!);
  };
  const isKey = (_: string, at: number) => tokens[at + 1] === ':';
  const isScalar = (token: string, at: number) => /^["\w-]/.test(token) && !isKey(token, at);
  const anyKey = () => dice.pick([...KEYS, ...tokens.filter(isKey)]);
  for (let left = dice.between(1, 3); left > 0; left--) {
    dice.weighted(
      [8, () => change(isScalar, () => dice.pick(VALUES))],
      [2, () => change(isScalar, (token) => `${token},${dice.pick(VALUES)}`)],
      [3, () => change(isKey, anyKey)],
      [3, () => change(isKey, (key) => `${anyKey()}:${dice.pick(VALUES)},${key}`)],
      [1, () => change(Boolean, escaped)],
      [1, () => change(Boolean, (token) => dice.pick(['', token + dice.pick(STRAYS), dice.pick(STRAYS)]))],
    );
  }
  return tokens.map((token) => token + (dice.chance(0.2) ? dice.pick(['\n', ' ', '\r\n\t']) : '')).join('');
}
