import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Key, MessagePackObject, t } from 'classpack';
import { decodeArchive, verifyArchive } from 'classpack/archive';
import { appendArchive, writeArchive } from 'classpack/node';
import { buildPackage } from '../../support/programs';
import { blocksOf, HEAD } from '../archive/spec';
import { all, archiveOf, flipped, Item, items, useFolder } from '../archive/support';
import { bin, classpack, failure } from './command';

const at = useFolder();
const options = { blockSize: 96, metadata: { site: 'north', serial: 2n ** 60n } };
const sound = () => archiveOf(Item, items(9), options);
const damaged = async () => ((archive) => flipped(archive, blocksOf(archive)[1]!.offset + HEAD))(await sound());
const onPosix = process.platform === 'win32' ? test.skip : test;

beforeAll(buildPackage);

describe('the command', () => {
  test('has help and a version', async () => {
    const { code, stdout } = await classpack(['--help']);
    expect(code).toBe(0);
    for (const name of ['inspect', 'verify', 'salvage', 'schema', 'check', 'dump'])
      expect(stdout).toContain(`  ${name} `);
    expect((await classpack(['dump', '--help'])).stdout).toContain('--start');
    expect((await classpack(['--version'])).stdout).toBe(`${require('../../../package.json').version}\n`);
  });

  test.each([
    [['dupm'], 'unknown command.*dump'],
    [['dump', '--nope'], 'unknown option'],
    [['dump', '--start', '-1'], 'whole number'],
    [['inspect', 'a', 'b'], 'too many arguments'],
    [['check'], 'missing required argument'],
  ])('exits with 2 and one line for %j', async (args, message) => {
    expect(await classpack(args)).toMatchObject(failure(message, 2));
  });

  test.each(['inspect', 'verify', 'dump', 'salvage', 'schema'])(
    '%s fails with one line for what is no archive',
    async (name) => {
      expect(await classpack([name, at('gone')])).toMatchObject({ ...failure('gone: no such file'), stdout: '' });
      expect(await classpack([name], 'text')).toMatchObject({
        ...failure('standard input: this is not a classpack'),
        stdout: '',
      });
    },
  );

  test('overwrites a file only with --force, and makes none if it fails', async () => {
    writeFileSync(at('out'), 'mine');
    expect(await classpack(['dump', '-o', at('out')], await sound())).toMatchObject(failure('exists.*--force'));
    expect(await classpack(['dump', '-fo', at('out')], await damaged())).toMatchObject(
      failure('standard input: block 1'),
    );
    expect(await classpack(['dump', '-o', at('new')], await damaged())).toMatchObject(failure('block 1'));
    expect(await classpack(['dump', '-o', at('no/out')], await sound())).toMatchObject(failure('out: no such file'));
    expect([readdirSync(at()), readFileSync(at('out'), 'utf8')]).toEqual([['out'], 'mine']);
    expect(await classpack(['dump', '-fo', at('out')], await sound())).toMatchObject({ code: 0, stdout: '' });
    expect(readFileSync(at('out'), 'utf8').split('\n')).toHaveLength(10);
  });

  onPosix('writes to a device without replacing it, and reads from one', async () => {
    expect(await classpack(['dump', '-o', '/dev/null'], await sound())).toMatchObject({ code: 0, stderr: '' });
    expect(await classpack(['verify', '/dev/null'])).toMatchObject(failure('it is empty'));
  });

  test('stops quietly when its reader has seen enough', async () => {
    await writeArchive(at('a'), Item, items(100_000));
    const child = spawn(process.execPath, [bin, 'dump', at('a')]);
    let stderr = '';
    child.stderr.on('data', (data) => (stderr += data));
    child.stdout.once('data', () => child.stdout.destroy());
    expect([(await once(child, 'close'))[0], stderr]).toEqual([0, '']);
  });

  describe('on a terminal', () => {
    function pretending(script: string) {
      writeFileSync(at('terminal.cjs'), script);
      return ['--require', at('terminal.cjs')];
    }
    const slowly = 'let now = 0; Date.now = () => (now += 300);';

    test('shows progress for long work, and wipes it after', async () => {
      await writeArchive(at('a'), Item, items(40_000), { compression: 'none' });
      const { stderr } = await classpack(['verify', at('a')], '', pretending(`process.stderr.isTTY = true; ${slowly}`));
      expect(stderr).toMatch(/^\r0\.1 MB of 1\.\d MB \(\d+%\)/);
      expect(stderr.endsWith('\r\x1b[K')).toBe(true);
      expect((await classpack(['verify', at('a')], '', pretending(slowly))).stderr).toBe('');
    });

    test('neither waits for typed input nor prints binary', async () => {
      expect(await classpack(['verify'], '', pretending('process.stdin.isTTY = true'))).toMatchObject(
        failure('name a file'),
      );
      expect(await classpack(['salvage'], await sound(), pretending('process.stdout.isTTY = true'))).toMatchObject(
        failure('binary'),
      );
    });
  });
});

test('inspect shows the same for a file and for standard input', async () => {
  writeFileSync(at('a'), await sound());
  const expected = [
    'format    2',
    'records   9',
    'blocks    3',
    `size      ${readFileSync(at('a')).length.toLocaleString('en-US')} bytes`,
    'codec     deflate',
    'metadata  {"site":"north","serial":1152921504606846976}',
    'type      Item, version 1 { id: int32, name: string }',
    '',
  ].join('\n');
  expect((await classpack(['inspect', at('a')])).stdout).toBe(expected);
  expect((await classpack(['inspect', '-'], readFileSync(at('a')))).stdout).toBe(expected);
  const info = JSON.parse((await classpack(['inspect', '--json', at('a')])).stdout);
  expect(info).toMatchObject({ records: 9, blocks: [{ start: 0, end: 3 }, {}, { end: 9 }] });
});

test('verify goes through all the archives, and fails if any is damaged', async () => {
  writeFileSync(at('bad'), await damaged());
  writeFileSync(at('good'), await sound());
  const stdout = `${at('good')}: ok, 9 records in 3 blocks\n`;
  expect(await classpack(['verify', at('good')])).toMatchObject({ code: 0, stdout, stderr: '' });
  expect(await classpack(['verify', at('bad'), at('good')])).toMatchObject({
    ...failure(/bad: block 1: .*\(byte \d+\)/),
    stdout,
  });
});

describe('salvage', () => {
  test('writes a sound archive of the intact blocks, and says what was lost', async () => {
    const { code, bytes, stderr } = await classpack(['salvage'], await damaged());
    expect(code).toBe(0);
    expect(stderr).toMatch(/damage at byte \d+: block 1.*\n.*lost 3 records, 3 to 5\n.*salvaged 6 records\n$/);
    expect(await all(decodeArchive(bytes, Item))).toEqual([...items(3), ...items(9, 6)]);
    expect((await verifyArchive(bytes)).metadata).toEqual(options.metadata);
  });

  test('keeps each block with its own schema, and can mend a file in place', async () => {
    @MessagePackObject()
    class Wider extends Item {
      @Key(2, t.int8) size = 1;
    }
    await writeArchive(at('a'), Item, items(1));
    await appendArchive(at('a'), Wider, [Object.assign(new Wider(), items(1)[0])]);
    const whole = readFileSync(at('a'));
    writeFileSync(at('a'), whole.subarray(0, -5));
    expect((await classpack(['salvage', at('a'), '-fo', at('a')])).stderr).toMatch(/lost any records from 2 on/);
    expect((await classpack(['dump', at('a')])).stdout).toBe((await classpack(['dump'], whole)).stdout);
  });

  test('gives records that classes can read even if the whole header is gone', async () => {
    const archive = await sound();
    const { bytes, stderr } = await classpack(['salvage'], archive.fill(0, 0, blocksOf(archive)[0]!.offset));
    expect(stderr).toMatch(/salvaged 9 records, and lost none/);
    expect(await all(decodeArchive(bytes, Item))).toEqual(items(9));
    expect((await classpack(['dump', '--end', '1'], bytes)).stdout).toBe(`${JSON.stringify(items(1)[0])}\n`);
  });

  test('keeps the schema of an archive with no records', async () => {
    const { bytes } = await classpack(['salvage'], await archiveOf(Item, []));
    expect((await verifyArchive(bytes)).schemas[0]!.roots).toHaveProperty('Item');
  });
});
