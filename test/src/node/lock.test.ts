import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { ArchiveError } from 'classpack';
import { appendArchive, readArchive, verifyArchive, writeArchive, writeValue } from 'classpack/node';
import { buildPackage, node, root, run } from '../../support/programs';
import { all, Item, items, useFolder } from '../archive/support';
import { paused } from './disk';

const at = useFolder();
const contents = () => all(readArchive(at('a'), Item));
const onPosix = process.platform === 'win32' ? test.skip : test;
const onLinux = process.platform === 'linux' ? test : test.skip;

describe('in one process', () => {
  test.each([writeArchive, appendArchive])('while %p works, every other writer is refused', async (write) => {
    await writeArchive(at('a'), Item, []);
    fs.symlinkSync(at('a'), at('link'));
    const { source, reached, resume } = paused(items(3));
    const first = write(at('a'), Item, source);
    await reached;
    await expect(writeArchive(at('a'), Item, [])).rejects.toThrow(ArchiveError);
    await expect(appendArchive(at('link'), Item, [])).rejects.toThrow(
      `in use by another writer (process ${process.pid}`,
    );
    await expect(writeValue(at('a'), 1)).rejects.toThrow(/in use/);
    await writeArchive(at('b'), Item, []);
    resume();
    await first;
    expect(await contents()).toEqual(items(3));
    expect(fs.readdirSync(at())).toEqual(['a', 'b', 'link']);
  });

  test.each([false, true])('of writers that race, exactly one wins (with a stale lock: %p)', async (isStale) => {
    for (let round = 0; round < 10; round++) {
      if (isStale) leaveLock('');
      const { source, resume } = paused(items(1));
      let refused = 0;
      const race = Array.from({ length: 8 }, () =>
        appendArchive(at('a'), Item, source).catch(() => ++refused === 7 && resume()),
      );
      await Promise.all(race);
      expect(refused).toBe(7);
    }
    expect(await contents()).toHaveLength(10);
  });

  test('a writer that stalled until its lock was taken writes no more', async () => {
    await writeArchive(at('a'), Item, items(1));
    const { source, reached, resume } = paused(items(3));
    const stalled = appendArchive(at('a'), Item, source);
    await reached;
    fs.rmSync(at('a.lock'), { recursive: true });
    await appendArchive(at('a'), Item, items(2, 1));
    const clock = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 600_000);
    resume();
    await expect(stalled.finally(() => clock.mockRestore())).rejects.toThrow(/lost its lock/);
    expect(await contents()).toEqual(items(2));
  });
});

test.each(['n'.repeat(255), 'é'.repeat(126)])(
  'a name with no room for ".lock" is locked all the same',
  async (name) => {
    const { source, reached, resume } = paused(items(1));
    const first = writeArchive(at(name), Item, source);
    await reached;
    await expect(appendArchive(at(name), Item, [])).rejects.toThrow(/in use/);
    await writeValue(at(`${name.slice(0, -1)}x`), 1);
    resume();
    await first;
    await appendArchive(at(name), Item, items(2, 1));
    expect(await all(readArchive(at(name), Item))).toEqual(items(2));
    expect(fs.readdirSync(at())).toHaveLength(2);
  },
);

describe('a file that is busy, as under a virus scanner', () => {
  afterEach(() => jest.restoreAllMocks());

  /** Fails all calls but every third. */
  function refuse(name: 'rename' | 'unlink', code: string) {
    const original = fs.promises[name] as any;
    let calls = 0;
    const refusal = Object.assign(new Error(code), { code });
    return jest
      .spyOn(fs.promises, name)
      .mockImplementation((...args) => (++calls % 3 ? Promise.reject(refusal) : original(...args)));
  }

  test.each(['EPERM', 'EACCES', 'EBUSY'])('is waited for after %s, to lock, to replace and to unlock', async (code) => {
    const [rename] = [refuse('rename', code), refuse('unlink', code)];
    await writeArchive(at('a'), Item, items(2));
    expect(rename).toHaveBeenCalledTimes(6);
    expect(await contents()).toEqual(items(2));
    expect(fs.readdirSync(at())).toEqual(['a']);
  });

  test('is not waited for after another error', async () => {
    const rename = refuse('rename', 'EIO');
    await expect(writeArchive(at('a'), Item, [])).rejects.toMatchObject({ code: 'EIO' });
    expect(rename).toHaveBeenCalledTimes(1);
    expect(fs.readdirSync(at())).toEqual([]);
  });
});

describe('a lock that was left behind', () => {
  test('by another machine holds until it has not been renewed for two minutes', async () => {
    const note = leaveLock(JSON.stringify({ pid: 1, host: `not-${hostname()}` }));
    await expect(writeArchive(at('a'), Item, [])).rejects.toThrow(at('a.lock'));
    const then = new Date(Date.now() - 121_000);
    fs.utimesSync(note, then, then);
    await writeArchive(at('a'), Item, []);
    expect(fs.readdirSync(at())).toEqual(['a']);
  });

  onLinux('by a process whose pid has been dealt out again is taken over', async () => {
    const { source, reached, resume } = paused([]);
    const writing = writeArchive(at('b'), Item, source);
    await reached;
    const note = fs.readdirSync(at('b.lock')).find((name) => name.endsWith('.owner'))!;
    leaveLock(JSON.stringify({ ...JSON.parse(fs.readFileSync(at(`b.lock/${note}`), 'utf8')), started: '1' }));
    resume();
    await writing;
    await writeArchive(at('a'), Item, items(1));
    expect(await contents()).toEqual(items(1));
  });

  test('by another program is left alone', async () => {
    fs.mkdirSync(at('a.lock'));
    fs.writeFileSync(at('a.lock/theirs'), '');
    fs.writeFileSync(at('b.lock'), 'theirs');
    await expect(writeArchive(at('a'), Item, [])).rejects.toThrow(/another program/);
    await expect(writeArchive(at('b'), Item, [])).rejects.toThrow(/another program/);
    expect(fs.readdirSync(at(), { recursive: true }).sort()).toEqual(['a.lock', join('a.lock', 'theirs'), 'b.lock']);
  });
});

describe('another process', () => {
  const writer = join(__dirname, 'writer.cjs');
  beforeAll(buildPackage);

  async function start(mode: string, ...user: string[]) {
    const child = spawn(process.execPath, [writer, mode, at('a'), ...user], {
      cwd: root,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    let output = '';
    child.stdout.on('data', (data) => (output += data));
    const closed = once(child, 'close');
    await Promise.race([once(child.stdout, 'data'), closed.then(() => Promise.reject(new Error('the writer quit')))]);
    return { kill: async () => (child.kill('SIGKILL'), await closed, output) };
  }

  test.each(['writeArchive', 'appendArchive'])(
    'that is killed in %s loses nothing, and holds no one up',
    async (mode) => {
      await writeArchive(at('a'), Item, items(10));
      const { kill } = await start(mode);
      await expect(appendArchive(at('a'), Item, []).finally(kill)).rejects.toThrow(/in use/);
      expect(await contents()).toEqual(items(10));
      await appendArchive(at('a'), Item, items(12, 10));
      expect(await contents()).toEqual(items(12));
      expect(fs.readdirSync(at())).toEqual(['a']);
    },
  );

  onLinux.each(['writeArchive', 'appendArchive'])('or a worker that is ended in %s holds no one up', async (mode) => {
    await writeArchive(at('a'), Item, items(10));
    const worker = new Worker(writer, { argv: [mode, at('a')], stdout: true });
    await once(worker.stdout, 'data');
    await expect(appendArchive(at('a'), Item, []).finally(() => worker.terminate())).rejects.toThrow(/in use/);
    await appendArchive(at('a'), Item, items(12, 10));
    expect(await contents()).toEqual(items(12));
    expect(fs.readdirSync(at())).toEqual(['a']);
  });

  describe('of another user', () => {
    const asRoot = process.getuid?.() === 0 ? test : test.skip;
    const appendAs = (user: string) => node([writer, 'one', at('a'), user]);

    async function shareFolder(mode: number, owner = 0) {
      await writeArchive(at('a'), Item, []);
      fs.chmodSync(at('a'), 0o666);
      fs.chownSync(at(), owner, 65_000);
      fs.chmodSync(at(), mode);
    }

    asRoot.each([
      ['everyone', 0o777, 0, '65001'],
      ['a group', 0o770, 0, '65001'],
      ['its owner', 0o700, 65_002, '0'],
    ])('that has died is replaced, in a folder for %s', async (_, mode, owner, first) => {
      await shareFolder(mode, owner);
      const { kill } = await start('writeArchive', first);
      await expect(appendAs('65002').finally(kill)).rejects.toThrow(/in use by another writer/);
      await appendAs('65002');
      expect(await contents()).toHaveLength(1);
      expect(fs.readdirSync(at())).toEqual(['a']);
    });

    asRoot('that has died in a folder like /tmp is named, with a cure that works', async () => {
      await shareFolder(0o1777);
      await (await start('appendArchive', '65001')).kill();
      await expect(appendAs('65002')).rejects.toThrow(
        `has died, and this user has no permission to clear it. Remove the folder ${at('a.lock')}`,
      );
      fs.rmSync(at('a.lock'), { recursive: true });
      await appendAs('65002');
      expect(await contents()).toHaveLength(1);
    });
  });

  test('that is killed at any moment in a run of appends loses none that was acknowledged', async () => {
    await writeArchive(at('a'), Item, []);
    for (let round = 0; round < 8; round++) {
      const { kill } = await start('batches');
      await new Promise((resolve) => setTimeout(resolve, round * 7));
      const acknowledged = Number((await kill()).trim().split('\n').at(-1));
      const { records } = await verifyArchive(at('a'));
      expect([acknowledged, acknowledged + 100]).toContain(records);
      expect((await contents()).map(({ id }) => id)).toEqual([...Array(records).keys()]);
    }
  });

  onPosix.each(['writeArchive', 'appendArchive'])(
    'that runs out of room in %s leaves the file as it was',
    async (mode) => {
      await writeArchive(at('a'), Item, items(10));
      const before = fs.readFileSync(at('a'));
      const limited = run('sh', ['-c', 'ulimit -f 100 && exec "$@"', 'sh', process.execPath, writer, mode, at('a')]);
      await expect(limited).rejects.toThrow(/EFBIG/);
      expect(fs.readFileSync(at('a'))).toEqual(before);
      expect(fs.readdirSync(at())).toEqual(['a']);
    },
  );
});

function leaveLock(text: string) {
  const note = at(`a.lock/${randomUUID()}.owner`);
  fs.mkdirSync(at('a.lock'));
  fs.writeFileSync(note, text);
  return note;
}
