import * as fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { decode } from '@msgpack/msgpack';
import { ArchiveError, ExtraDataError, MessagePackSerializer, t, TypeMismatchError } from 'classpack';
import { inspectArchive, readArchive, readValue, verifyArchive, writeArchive, writeValue } from 'classpack/node';
import { bytes, hex } from '../../support/hex';
import { all, Item, items, useFolder } from '../archive/support';
import { diskFull, intercepting } from './disk';

const at = useFolder();
const onPosix = process.platform === 'win32' ? test.skip : test;
const onLinux = process.platform === 'linux' ? test : test.skip;

test('an archive is written to a path or a URL, and nothing else is left behind', async () => {
  await writeArchive(at('a'), Item, items(5000), { metadata: { by: 'export' } });
  expect(await all(readArchive(pathToFileURL(at('a')), Item))).toStrictEqual(items(5000));
  await writeArchive(pathToFileURL(at('a')), Item, items(2));
  expect(await all(readArchive(at('a'), Item))).toEqual(items(2));
  expect(await inspectArchive(at('a'))).toEqual(await verifyArchive(at('a')));
  expect(fs.readdirSync(at())).toEqual(['a']);
});

test('an archive can be rewritten from itself', async () => {
  await writeArchive(at('a'), Item, items(20_000));
  await writeArchive(at('a'), Item, readArchive(at('a'), Item, { start: 10_000 }));
  expect(await all(readArchive(at('a'), Item))).toEqual(items(20_000, 10_000));
});

test("a missing file or folder is Node's own error", async () => {
  await expect(all(readArchive(at('a'), Item))).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(writeArchive(at('no/a'), Item, [])).rejects.toMatchObject({ code: 'ENOENT' });
  await expect(writeArchive(at(), Item, [])).rejects.toThrow(/not a regular file/);
});

test("a throw from the records' source leaves the old file, and arrives as it is", async () => {
  const failure = new Error('the cursor broke');
  function* failing() {
    yield* items(9000);
    throw failure;
  }
  await expect(writeArchive(at('a'), Item, failing())).rejects.toBe(failure);
  expect(fs.readdirSync(at())).toEqual([]);
  fs.writeFileSync(at('a'), 'old');
  await expect(writeArchive(at('a'), Item, failing())).rejects.toBe(failure);
  expect(fs.readFileSync(at('a'), 'utf8')).toBe('old');
});

test('the data is synced before it takes the name, and the folder after', async () => {
  const steps: string[] = [];
  await intercepting(
    ({ name, proceed }) => (steps.push(`${name} ${fs.existsSync(at('a')) ? 'after' : 'before'}`), proceed()),
    () => writeArchive(at('a'), Item, items(3)),
  );
  expect(steps.slice(-3)).toEqual(['write before', 'sync before', 'sync after']);
});

test('a failure of any write, or of the sync, leaves the old file whole', async () => {
  fs.writeFileSync(at('a'), 'old');
  for (let failing = 0, failed = ''; failed !== 'sync'; failing++) {
    let step = 0;
    const attempt = intercepting(
      ({ name, proceed }) => (step++ === failing ? ((failed = name), Promise.reject(diskFull())) : proceed()),
      () => writeArchive(at('a'), Item, items(7), { blockSize: 96 }),
    );
    await expect(attempt).rejects.toMatchObject({ code: 'ENOSPC' });
    expect(fs.readFileSync(at('a'), 'utf8')).toBe('old');
    expect(fs.readdirSync(at())).toEqual(['a']);
  }
});

test('writes that take only some of their bytes are carried on', async () => {
  await intercepting(
    ({ name, args: [data, from, length, position], proceed }) =>
      name === 'write' ? proceed(data, from, Math.min(length, 7), position) : proceed(),
    () => writeArchive(at('a'), Item, items(7)),
  );
  expect(await all(readArchive(at('a'), Item))).toEqual(items(7));
});

onPosix('replacing a file keeps its mode, and a new file gets the usual one', async () => {
  fs.writeFileSync(at('usual'), '');
  await writeArchive(at('a'), Item, []);
  expect(fs.statSync(at('a')).mode).toBe(fs.statSync(at('usual')).mode);
  for (const mode of [0o600, 0o666, 0o750]) {
    fs.chmodSync(at('a'), mode);
    await writeArchive(at('a'), Item, []);
    expect(fs.statSync(at('a')).mode & 0o777).toBe(mode);
  }
});

onPosix('a symbolic link is written through, even if its target does not exist yet', async () => {
  fs.mkdirSync(at('data'));
  fs.symlinkSync('data/a', at('link'));
  fs.symlinkSync(at('link'), at('outer'));
  for (const count of [1, 2]) {
    await writeArchive(at('outer'), Item, items(count));
    expect(fs.readlinkSync(at('link'))).toBe('data/a');
    expect(await all(readArchive(at('data/a'), Item))).toEqual(items(count));
  }
  fs.symlinkSync('loop', at('loop'));
  await expect(writeArchive(at('loop'), Item, [])).rejects.toMatchObject({ code: 'ELOOP' });
});

onLinux('the file is closed when a loop ends, is left, or fails', async () => {
  await writeArchive(at('a'), Item, items(20_000));
  fs.writeFileSync(at('cut'), fs.readFileSync(at('a')).subarray(0, 5000));
  const before = fs.readdirSync('/proc/self/fd').length;
  await all(readArchive(at('a'), Item));
  for await (const item of readArchive(at('a'), Item)) if (item.id === 3) break;
  await expect(all(readArchive(at('a'), t.string))).rejects.toThrow(TypeMismatchError);
  await expect(all(readArchive(at('cut'), Item))).rejects.toThrow(ArchiveError);
  readArchive(at('a'), Item);
  expect(fs.readdirSync('/proc/self/fd')).toHaveLength(before);
});

describe('one value as a file', () => {
  test('is plain MessagePack, and reads back as its class', async () => {
    const item = Object.assign(new Item(), { id: 7, name: 'x' });
    await writeValue(at('v'), item);
    expect(hex(fs.readFileSync(at('v')))).toBe('92 07 a1 78');
    expect(await readValue(at('v'), Item)).toStrictEqual(item);
    expect(await readValue(at('v'))).toEqual([7, 'x']);
  });

  test('goes through the given type and serializer', async () => {
    const serializer = new MessagePackSerializer({ sortKeys: true, freeze: true });
    await writeValue(at('v'), { b: 1, a: 2 }, t.record(t.int8), { serializer });
    expect(Object.keys(decode(fs.readFileSync(at('v'))) as object)).toEqual(['a', 'b']);
    expect(Object.isFrozen(await readValue(at('v'), t.record(t.int8), { serializer }))).toBe(true);
  });

  test('stays as it was if the new value cannot be written', async () => {
    fs.writeFileSync(at('v'), bytes('01 02'));
    await expect(writeValue(at('v'), 300, t.int8)).rejects.toThrow(TypeMismatchError);
    await expect(readValue(at('v'))).rejects.toThrow(ExtraDataError);
  });
});
