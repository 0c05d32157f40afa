import { MessagePackSerializer, t, Typeless } from 'classpack';
import { rubySymbols } from 'classpack/ruby';
import { bytes, hex } from '../../support/hex';
import { thrown } from '../../support/thrown';

const options = { extensions: [rubySymbols()] };
const serializer = new MessagePackSerializer(options);

test('a symbol is an ext as t.any and as typeless data, and a string stays a string', () => {
  expect(hex(serializer.serialize([Symbol.for('a'), 'a'], t.array(t.any)))).toBe('92 d4 00 61 a1 61');
  expect(Typeless.deserialize(Typeless.serialize([Symbol.for('a')], options), options)).toEqual([Symbol.for('a')]);
});

test('a symbol that Symbol.for did not make is refused, since it could not come back', () => {
  expect(thrown(() => serializer.serialize(Symbol('a'), t.symbol)).code).toBe('TYPE_MISMATCH');
});

test('a symbol that is not UTF-8 is refused', () => {
  expect(thrown(() => serializer.deserialize(bytes('91 d4 00 ff')))).toMatchObject({ code: 'FORMAT', path: '$[0]' });
});

test('a symbol of more than 16,383 characters is refused both ways', () => {
  const [longest, tooLong] = ['a'.repeat(16_383), 'a'.repeat(16_384)];
  expect(serializer.deserialize(serializer.serialize(Symbol.for(longest)))).toBe(Symbol.for(longest));
  expect(thrown(() => serializer.serialize(Symbol.for(tooLong))).code).toBe('LIMIT');
  expect(thrown(() => serializer.deserialize(bytes(`c8 4000 00 ${'61'.repeat(16_384)}`))).code).toBe('LIMIT');
});
