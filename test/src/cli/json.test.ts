import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeMulti, encode } from '@msgpack/msgpack';
import { t } from 'classpack';
import { loadFixtures } from '../../interop/fixture-files';
import { bytes, hex } from '../../support/hex';
import { buildPackage, scratchFolder } from '../../support/programs';
import { archiveOf } from '../archive/support';
import { classpack, failure } from './command';

const folder = scratchFolder();

function file(name: string, content: string | Uint8Array) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

beforeAll(buildPackage);

describe('to-json', () => {
  test('prints each of the concatenated values on a line, with nothing that a terminal would obey', async () => {
    expect(await classpack(['to-json'], bytes('cf ff ff ff ff ff ff ff ff 91 c0 a3 1b c2 9b'))).toMatchObject({
      code: 0,
      stdout: '18446744073709551615\n[null]\n"\\u001b\\u009b"\n',
      stderr: '',
    });
  });

  test("unpacks C#'s LZ4 unasked", async () => {
    const fixtures = loadFixtures('messagepack-csharp');
    const input = Buffer.concat(
      ['Lz4Block of 64 bytes', 'Lz4BlockArray of 64 bytes'].map((name) => bytes(fixtures.get(name)!)),
    );
    expect((await classpack(['to-json'], input)).stdout).toBe(`"${'a'.repeat(62)}"\n`.repeat(2));
  });

  test.each([
    ['01 92 02', 'ends after 3 bytes'],
    ['01 91 a1 ff', '\\$\\[0\\]: .*UTF-8 \\(byte 2\\)'],
    ['01 db ff ff ff ff', 'larger than'],
  ])('prints what comes before the fault in %s', async (data, message) => {
    expect(await classpack(['to-json'], bytes(data))).toMatchObject({ ...failure(message), stdout: '1\n' });
  });

  test('tells an archive and JSON from MessagePack values', async () => {
    expect(await classpack(['to-json'], await archiveOf(t.int8, [1]))).toMatchObject(failure('Use classpack dump'));
    expect((await classpack(['to-json'], '{"a":1}')).stderr).toContain('from-json');
  });
});

describe('from-json', () => {
  test.each([
    ['JSON Lines', '{"a":"}\\""}\n[1]\n2\n"b"\nnull\n'],
    ['concatenated values', '{"a":"}\\""}[1]2"b"null'],
    ['indented values with CRLF and blank lines', '\r\n{\r\n "a": "}\\""\r\n}\r\n\r\n[1] 2 "b"\tnull\r\n\r\n'],
    ['joined files that each have a byte-order mark', '\ufeff{"a":"}\\""}\n\ufeff[1]\n2\ufeff"b" null'],
    ['UTF-16', Buffer.from('\ufeff{"a":"}\\""}\n[1]\n2\n"b"\nnull\n', 'utf16le')],
  ])('reads %s', async (_, input) => {
    expect(hex((await classpack(['from-json'], input)).bytes)).toBe('81 a1 61 a2 7d 22 91 01 02 a1 62 c0');
  });

  test.each([
    ['1\r\n\r\n{"a":1,"a":2}\r\n', 'given twice \\(line 3, column 8\\)'],
    ['1\n{"a":1\n{"a":2}\n', 'expected a comma or }, found "{" \\(line 3, column 1\\)'],
    ['1\n{"a":"b}\n{}', 'line break.*\\(line 2, column 9\\)'],
    ['1\n[2', 'the JSON ends \\(line 2, column 3\\)'],
    ['1\n]', 'found "]" \\(line 2, column 1\\)'],
  ])('writes what comes before the fault in %j, and names its line', async (input, message) => {
    const result = await classpack(['from-json'], input);
    expect({ ...result, data: hex(result.bytes) }).toMatchObject({ ...failure(message), data: '01' });
  });

  test('a file in a code page fails with its line, and leaves no output file', async () => {
    const [input, output] = [file('latin.jsonl', Buffer.from('1\n"é"\n', 'latin1')), join(folder, 'none.msgpack')];
    expect(await classpack(['from-json', input, '-o', output])).toMatchObject(
      failure('latin.jsonl: .*UTF-8 \\(line 2'),
    );
    expect(existsSync(output)).toBe(false);
  });

  test('an input with no value succeeds with a warning', async () => {
    expect(await classpack(['from-json'], '\r\n')).toMatchObject({ ...failure('no JSON value', 0), stdout: '' });
  });

  test('the limits hold for each value, and not for the file', async () => {
    expect((await classpack(['from-json', '--max-bytes', '8'], '[1,2]\n'.repeat(9))).code).toBe(0);
    expect(await classpack(['from-json', '--max-bytes', '8'], '1\n[1,2,3,4,5')).toMatchObject(
      failure('8 bytes.*line 2'),
    );
    expect(await classpack(['from-json', '--max-depth', '1'], '[[]]')).toMatchObject(failure('more than 1 deep'));
  });
});

test('a file of many chunks goes there and back unchanged', async () => {
  const values = Array.from({ length: 20_000 }, (_, id) => ({ id, text: `é😀"\\${'x'.repeat(id % 17)}` }));
  const text = values.map((value) => `${JSON.stringify(value)}\n`).join('');
  const output = join(folder, 'many.msgpack');
  expect((await classpack(['from-json', file('many.jsonl', text), '--output', output])).code).toBe(0);
  expect(JSON.stringify([...decodeMulti(readFileSync(output))]) === JSON.stringify(values)).toBe(true);
  expect((await classpack(['to-json', output])).stdout === text).toBe(true);
});

describe("with a module's class", () => {
  const module = file(
    'models.cjs',
    `const { Key, MessagePackObject, MessagePackSerializer, t } = require('classpack');
    class Visit {}
    Key(0, t.date)(Visit.prototype, 'madeAt');
    class Other {}
    for (const target of [Visit, Other]) MessagePackObject()(target);
    module.exports = { Visit, Other, serializer: new MessagePackSerializer({ namingPolicy: 'snake_case' }) };`,
  );
  const args = ['--module', module, '--type', 'Visit'];
  const line = '{"made_at":"1970-01-01T00:00:01.000Z"}\n';

  test('members have their names both ways', async () => {
    expect((await classpack(['to-json', ...args], encode([new Date(1000)]))).stdout).toBe(line);
    expect(hex((await classpack(['from-json', ...args], line)).bytes)).toBe('91 d6 ff 00 00 00 01');
  });

  test('a value that does not fit has its line in the file', async () => {
    expect(await classpack(['from-json', ...args], `${line}\n{"made_at":1}`)).toMatchObject(
      failure('Visit.madeAt: expected date.*line 3, column 12'),
    );
  });

  test('the class must be named', async () => {
    expect(await classpack(['to-json', '--module', module])).toMatchObject(failure('Other, Visit. Pick one'));
    expect(await classpack(['to-json', '--type', 'Visit'])).toMatchObject(failure('needs --module', 2));
  });
});
