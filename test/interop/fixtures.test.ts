import assert from 'node:assert';
import { deserialize, MessagePackError, MessagePackSerializer, t } from 'classpack';
import { bytes } from '../support/hex';
import { thrown } from '../support/thrown';
import { CASES } from './cases';
import type { ReadingCase, RefusedCase, ValueCase } from './cases/case';
import { type Library, loadFixtures, THROWS, toDigits } from './fixture-files';

/** Two LZ4 encoders give different blocks, so what counts is the kind of envelope and the message in it. */
function unpacked(data: Uint8Array) {
  const message = deserialize(data, t.raw);
  const isPacked = toDigits(message) !== toDigits(data);
  return `${isPacked ? (data[0]! >= 0xc7 && data[0]! <= 0xc9 ? 'block' : 'block array') : 'plain'} ${toDigits(message)}`;
}

function checkValue(serializer: MessagePackSerializer, fixture: string, { value, type, difference }: ValueCase) {
  const read = serializer.deserialize(bytes(fixture), type);
  // Jest's own comparison takes seconds over a large typed array.
  assert.deepStrictEqual(read, value);
  const show = serializer.options.compression === 'none' ? toDigits : unpacked;
  // Writing what was read shows that it shares the same objects.
  for (const written of [value, read].map((source) => serializer.serialize(source, type))) {
    if (difference) expect(serializer.deserialize(written, type)).toStrictEqual(value);
    else expect(show(written)).toBe(show(bytes(fixture)));
  }
}

function checkRefused(serializer: MessagePackSerializer, fixture: string, { value, type, code }: RefusedCase) {
  const work = () =>
    fixture === THROWS ? serializer.serialize(value, type) : serializer.deserialize(bytes(fixture), type);
  expect(thrown(work).code).toBe(code);
}

function checkReading(
  serializer: MessagePackSerializer,
  input: string,
  fixture: string,
  { type, outcome }: ReadingCase,
) {
  let ours: string;
  let code: string | undefined;
  try {
    ours = toDigits(serializer.serialize(serializer.deserialize(bytes(input), type), type));
  } catch (error) {
    if (!(error instanceof MessagePackError)) throw error;
    [ours, code] = [THROWS, error.code];
  }
  if (!outcome) return expect(ours).toBe(fixture);
  expect(ours).not.toBe(fixture);
  expect(code ?? ours).toBe(typeof outcome === 'string' ? outcome : toDigits(bytes(outcome.hex)));
}

describe.each(Object.keys(CASES) as Library[])('the fixtures of %s', (library) => {
  const fixtures = [...loadFixtures(library)].map(([title, digits]) => {
    const [name, input] = title.split(': ') as [string, string?];
    return { name, input, digits };
  });

  test('each has a case, and each case a fixture', () => {
    expect(fixtures.map(({ name }) => name).sort()).toEqual(Object.keys(CASES[library]).sort());
  });

  test.each(fixtures)('$name is as its case says, with and without generated code', ({ name, input, digits }) => {
    const entry = CASES[library][name]!;
    for (const codegen of [true, false]) {
      const serializer = new MessagePackSerializer({ ...entry.options, codegen, codegenAfter: 0 });
      if (entry.kind === 'value') checkValue(serializer, digits, entry);
      else if (entry.kind === 'refused') checkRefused(serializer, digits, entry);
      else checkReading(serializer, input!, digits, entry);
    }
  });
});
