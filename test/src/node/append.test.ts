import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { ArchiveError, ContractError, Key, MessagePackObject, Migrate, t } from 'classpack';
import { decodeArchive } from 'classpack/archive';
import { appendArchive, inspectArchive, readArchive, verifyArchive, writeArchive } from 'classpack/node';
import { APPENDING, CLOSED, CONTINUED, FORMS, framesOf, INDEX, PENDING, valuesOf } from '../archive/spec';
import { all, flipped, inChunks, Item, items, salvaged, startArchive, useFolder } from '../archive/support';
import { diskFull, intercepting, paused } from './disk';

const at = useFolder();
const small = { blockSize: 96 };
const contents = (options = {}) => all(readArchive(at('a'), Item, options));

test('appending makes the archive, and then adds to it and keeps its metadata', async () => {
  await appendArchive(at('a'), Item, items(4), { ...small, metadata: { run: 1 } });
  await appendArchive(at('a'), Item, [], { metadata: { run: 2 } });
  await appendArchive(at('a'), Item, items(9, 4), small);
  expect(await contents()).toEqual(items(9));
  expect(await contents({ start: 3, end: 8 })).toEqual(items(8, 3));
  expect(await inspectArchive(at('a'))).toEqual(await verifyArchive(at('a')));
  expect(await inspectArchive(at('a'))).toMatchObject({ metadata: { run: 1 }, schemas: { length: 1 } });
  expect(readdirSync(at())).toEqual(['a']);
});

test('an empty file is made into an archive, and any other file is left alone', async () => {
  writeFileSync(at('a'), '');
  await appendArchive(at('a'), Item, items(1));
  expect(await contents()).toEqual(items(1));
  const whole = readFileSync(at('a'));
  for (const other of [
    Buffer.from('notes'),
    whole.subarray(0, -9),
    flipped(whole, whole.length - 99),
    Buffer.concat([whole, whole]),
  ]) {
    writeFileSync(at('a'), other);
    await expect(appendArchive(at('a'), Item, items(1))).rejects.toThrow(ArchiveError);
    expect(readFileSync(at('a'))).toEqual(other);
  }
});

test('an archive can be appended to itself', async () => {
  await writeArchive(at('a'), Item, items(30_000), { compression: 'none' });
  await appendArchive(at('a'), Item, readArchive(at('a'), Item));
  expect((await verifyArchive(at('a'))).records).toBe(60_000);
});

test('after many small appends the chain of indexes is short, and the file has grown in proportion', async () => {
  for (const item of items(200)) await appendArchive(at('a'), Item, [item]);
  const indexes = framesOf(readFileSync(at('a'))).filter(({ kind }) => kind === INDEX);
  let links = 0;
  for (let index = indexes.at(-1); index; links++) {
    const [[previous]] = valuesOf(index);
    index = indexes.find(({ offset }) => offset === previous);
  }
  expect(links).toBeLessThan(9);
  expect(statSync(at('a')).size).toBeLessThan(200 * 450);
  for (const start of [1, 100, 199]) expect(await contents({ start })).toEqual(items(200, start));
  expect(await inspectArchive(at('a'))).toEqual(await verifyArchive(at('a')));
});

test('format 1 stays format 1, and says how to get the newer codecs', async () => {
  startArchive(at('a'), 1);
  await appendArchive(at('a'), Item, items(9), small);
  const before = readFileSync(at('a'));
  expect(await verifyArchive(at('a'))).toMatchObject({ formatVersion: 1, codecs: ['lz4'] });
  await expect(appendArchive(at('a'), Item, [], { compression: 'deflate' })).rejects.toThrow(
    /format 1.*upgradeArchive/,
  );
  expect(readFileSync(at('a'))).toEqual(before);
});

test('each append may have a codec of its own', async () => {
  for (const compression of ['lz4', 'deflate', 'none'] as const)
    await appendArchive(at('a'), Item, items(9), { compression });
  expect(await inspectArchive(at('a'))).toMatchObject({ codecs: ['none', 'lz4', 'deflate'] });
  expect(await contents()).toEqual([items(9), items(9), items(9)].flat());
});

test('an archive with a full index is appended to', async () => {
  await writeArchive(at('a'), Item, items(4100), { blockSize: 1 });
  await appendArchive(at('a'), Item, items(4110, 4100), { blockSize: 1 });
  expect(await inspectArchive(at('a'))).toEqual(await verifyArchive(at('a')));
  expect(await contents({ start: 4090 })).toEqual(items(4110, 4090));
});

describe('a changed class', () => {
  @MessagePackObject({ version: 2, versionKey: 2 })
  @Migrate(1, Item, ({ id, name }) => ({ id, name: [name] }))
  class ItemV2 {
    @Key(0, t.int32) id = 50;
    @Key(1, t.array(t.string)) name = ['new'];
  }

  test('has its schema recorded once, and reads all the records', async () => {
    await writeArchive(at('a'), Item, items(1));
    await appendArchive(at('a'), ItemV2, [new ItemV2()]);
    await appendArchive(at('a'), ItemV2, [new ItemV2()]);
    const { schemas } = await inspectArchive(at('a'));
    expect(schemas.map(({ roots }) => Object.keys(roots))).toEqual([['Item'], ['ItemV2']]);
    const expected = [{ id: 0, name: [items(1)[0]!.name] }, new ItemV2(), new ItemV2()];
    expect(await all(readArchive(at('a'), ItemV2))).toEqual(expected);
    expect(await all(readArchive(at('a'), ItemV2, { start: 1 }))).toEqual(expected.slice(1));
  });

  test('is refused if it could not read what is there', async () => {
    @MessagePackObject()
    class Retyped {
      @Key(0, t.string) id = '';
    }
    await writeArchive(at('a'), ItemV2, [new ItemV2()]);
    const before = readFileSync(at('a'));
    await expect(appendArchive(at('a'), Item, items(1))).rejects.toThrow(/version-lowered/);
    await expect(appendArchive(at('a'), Retyped, [new Retyped()])).rejects.toThrow(ContractError);
    expect(readFileSync(at('a'))).toEqual(before);
  });

  test('may give an int key a new name once that is accepted', async () => {
    @MessagePackObject()
    class Titled {
      @Key(0, t.int32) id = 1;
      @Key(1, t.string) title = 'new';
    }
    await writeArchive(at('a'), Item, items(1));
    await expect(appendArchive(at('a'), Titled, [new Titled()])).rejects.toThrow(/\[key-reused:Titled.title\]/);
    await appendArchive(at('a'), Titled, [new Titled()], { accept: ['key-reused:Titled.title'] });
    expect((await all(readArchive(at('a'), Titled))).map(({ title }) => title)).toEqual([items(1)[0]!.name, 'new']);
  });
});

describe.each(FORMS.filter(([, codec]) => codec !== 'none'))(
  'a crash, in format %d with %s,',
  (format, compression) => {
    /** The file before and after an append of records 4 to 8, and where the state byte that commits it lies. */
    async function append() {
      startArchive(at('a'), format);
      await appendArchive(at('a'), Item, items(4), { compression });
      const before = readFileSync(at('a'));
      await appendArchive(at('a'), Item, items(9, 4), { ...small, compression });
      const after = readFileSync(at('a'));
      if (format > 1) after[after.length - 1] = PENDING;
      return { before, after, stateAt: before.length - 1 };
    }

    async function expectRecovery(state: Buffer) {
      writeFileSync(at('a'), state);
      expect(await contents()).toEqual(items(4));
      expect(await contents({ start: 3 })).toEqual(items(4, 3));
      expect(await all(decodeArchive(inChunks(state, 100), Item))).toEqual(items(4));
      expect(await salvaged(state)).toMatchObject({ records: items(4), report: { lost: [], damage: [] } });
      expect(await inspectArchive(at('a'))).toMatchObject({ records: 4, hasUnfinishedAppend: true });
      await appendArchive(at('a'), Item, items(5, 4));
      expect(await contents()).toEqual(items(5));
      expect(await verifyArchive(at('a'))).toMatchObject({ records: 5, hasUnfinishedAppend: false });
    }

    test('after any byte of an append leaves the old records, and the next append recovers', async () => {
      const { after, stateAt } = await append();
      after[stateAt] = APPENDING;
      // Each recovery waits for the disk, and where it stops has nothing to do with the codec.
      const step = format === 1 || compression === 'deflate' ? 1 : 23;
      for (let length = after.length; length > stateAt; length -= step) await expectRecovery(after.subarray(0, length));
    });

    test('that leaves zeros or holes in place of the new bytes does the same', async () => {
      const { after, stateAt } = await append();
      after[stateAt] = APPENDING;
      await expectRecovery(Buffer.from(after).fill(0, stateAt + 1));
      await expectRecovery(Buffer.from(after).fill(0, stateAt + 1, stateAt + 100));
    });

    test('just after the commit leaves all the records', async () => {
      writeFileSync(at('a'), (await append()).after);
      expect(await contents({ start: 3 })).toEqual(items(9, 3));
      expect(await salvaged(readFileSync(at('a')))).toMatchObject({
        records: items(9),
        report: { lost: [], damage: [] },
      });
      expect(await inspectArchive(at('a'))).toEqual(await verifyArchive(at('a')));
      await appendArchive(at('a'), Item, items(10, 9));
      expect(await contents()).toEqual(items(10));
    });

    test('cannot reorder the steps, since each is synced before the next', async () => {
      startArchive(at('a'), format);
      await appendArchive(at('a'), Item, items(2));
      const stateAt = statSync(at('a')).size - 1;
      const steps: unknown[] = [];
      await intercepting(
        ({ name, args: [data, , , position], proceed }) => {
          const step = name !== 'write' ? name : data.length > 1 ? 'frames' : [position, ...data];
          if (step !== steps.at(-1)) steps.push(step);
          return proceed();
        },
        () => appendArchive(at('a'), Item, items(9, 2), { ...small, compression }),
      );
      const lastAt = statSync(at('a')).size - 1;
      expect(steps).toEqual([
        [stateAt, APPENDING],
        'datasync',
        'truncate',
        'frames',
        [lastAt, format === 1 ? CLOSED : PENDING],
        'datasync',
        [stateAt, CONTINUED],
        'datasync',
        ...(format === 1 ? [] : [[lastAt, CLOSED]]),
      ]);
    });
  },
);

describe.each(FORMS)('a failing disk, in format %d with %s,', (format, compression) => {
  /** Tries an append for each of its steps in turn, with `isFailing` asked about every step. */
  async function* attempts(isFailing: (step: number, first: number) => boolean) {
    startArchive(at('a'), format);
    await appendArchive(at('a'), Item, items(2));
    const before = readFileSync(at('a'));
    for (let first = 0; ; first++) {
      writeFileSync(at('a'), before);
      let step = 0;
      const error = await intercepting(
        ({ proceed }) => (isFailing(step++, first) ? Promise.reject(diskFull()) : proceed()),
        () => appendArchive(at('a'), Item, items(9, 2), { ...small, compression }).catch((error) => error),
      );
      if (!error) {
        expect(await contents({ start: 1 })).toEqual(items(9, 1));
        return expect(first).toBeGreaterThan(8);
      }
      expect(error.code).toBe('ENOSPC');
      yield before;
    }
  }

  test('that fails once, at any step, leaves the file as it was', async () => {
    for await (const before of attempts((step, first) => step === first)) expect(readFileSync(at('a'))).toEqual(before);
  });

  test('that fails for good leaves the old records or all, and the next append recovers', async () => {
    for await (const before of attempts((step, first) => step >= first)) {
      const records = await contents();
      expect([items(2), items(9)]).toContainEqual(records);
      expect(readFileSync(at('a')).subarray(0, before.length - 1)).toEqual(before.subarray(0, -1));
      await appendArchive(at('a'), Item, items(1));
      expect(await contents()).toEqual([...records, ...items(1)]);
    }
  });
});

describe('a reader', () => {
  test('sees none of an append until all of it is there', async () => {
    await writeArchive(at('a'), Item, items(2));
    const { source, reached, resume } = paused(items(30, 2));
    const appending = appendArchive(at('a'), Item, source, small);
    await reached;
    expect(await contents()).toEqual(items(2));
    expect(await inspectArchive(at('a'))).toMatchObject({ records: 2, hasUnfinishedAppend: true });
    resume();
    await appending;
    expect(await contents()).toEqual(items(30));
  });

  test.each([
    [5, 0],
    [20_000, 0],
    [20_000, 1],
  ])('of %d records, from %d, is not upset by an append meanwhile', async (count, start) => {
    await writeArchive(at('a'), Item, items(count), { compression: 'none' });
    const reader = readArchive(at('a'), Item, { start });
    await reader.next();
    await appendArchive(at('a'), Item, items(count + 3, count));
    expect([items(count, start + 1), items(count + 3, start + 1)]).toContainEqual(await all(reader));
  });
});
