import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';
import { ArchiveError, t } from 'classpack';
import { decodeArchive, httpSource, inspectArchive, verifyArchive } from 'classpack/archive';
import { appendArchive } from 'classpack/node';
import { declared } from '../schema/declare';
import { all, archiveOf, inChunks, Item, items, outcome, salvaged, startArchive, useFolder } from './support';

const at = useFolder();
const stored = { compression: 'none' } as const;

interface Reply {
  status: number;
  headers: OutgoingHttpHeaders;
  body: Uint8Array;
}

/** Serves `site.file` by ranges on loopback. `site.alter` may change each reply. */
const site = {
  url: '',
  file: Buffer.alloc(0) as Buffer,
  alter: (reply: Reply, _: IncomingMessage): Partial<Reply> => reply,
  ranges: [] as [number, number][],
  delay: 0,
  open: 0,
  mostOpen: 0,
};

const server = createServer((request, response) => {
  const [from, asked] = request.headers.range!.match(/\d+/g)!.map(Number) as [number, number];
  const { file } = site;
  const to = Math.min(asked, file.length - 1);
  const headers = { 'content-range': `bytes ${from}-${to}/${file.length}` };
  const usual = { status: from < file.length ? 206 : 416, headers, body: file.subarray(from, to + 1) };
  const reply = { ...usual, ...site.alter(usual, request) };
  site.ranges.push([from, to]);
  site.mostOpen = Math.max(site.mostOpen, ++site.open);
  setTimeout(() => (site.open--, response.writeHead(reply.status, reply.headers).end(reply.body)), site.delay);
});

beforeAll(async () => {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a.cpk?signature=secret`;
});
beforeEach(() => void Object.assign(site, { alter: (reply: Reply) => reply, ranges: [], delay: 0, mostOpen: 0 }));
afterAll(() => void server.close().closeAllConnections());

function expectNoByteTwice() {
  const ranges = site.ranges.toSorted(([a], [b]) => a - b);
  expect(ranges.filter(([from], at) => at > 0 && from <= ranges[at - 1]![1])).toEqual([]);
}

async function fetchRecord(type: any, start: number, mostRequests = 4, options = {}) {
  site.ranges = [];
  const [record] = await all(decodeArchive(await httpSource(site.url), type, { ...options, start, end: start + 1 }));
  expect(site.ranges.length).toBeLessThanOrEqual(mostRequests);
  expectNoByteTwice();
  return record as any;
}

describe('one record takes at most four requests, and no byte twice', () => {
  test('in an archive with many indexes', async () => {
    site.file = await archiveOf(Item, items(13_000), { blockSize: 1 });
    for (const id of [0, 1, 4095, 4096, 9000, 12_999])
      expect(await fetchRecord(Item, id)).toEqual(items(id + 1, id)[0]);
    expect(await fetchRecord(Item, 13_000)).toBeUndefined();
  });

  test('with large metadata and large blocks', async () => {
    const values = Array.from({ length: 4 }, () => randomBytes(3_000_000));
    site.file = await archiveOf(t.bytes, values, { ...stored, metadata: { notes: 'n'.repeat(2_000_000) } });
    for (const [number, value] of values.entries()) expect(value.equals(await fetchRecord(t.bytes, number))).toBe(true);
  });

  test('after hundreds of appends, small and large, with a type that grows', async () => {
    const fields: Record<string, any> = { id: t.int32, noise: t.bytes };
    let type = t.object({ ...fields });
    for (let id = 0; id < 365; id++) {
      if (id % 50 === 49) type = t.object({ ...Object.assign(fields, { [`note${id}`]: t.optional(t.string) }) });
      await appendArchive(at('a'), type, [{ id, noise: randomBytes(id % 91 === 0 ? 100_000 : 300) }]);
    }
    site.file = readFileSync(at('a'));
    expect((await verifyArchive(site.file)).schemas).toHaveLength(8);
    for (let id = 0; id < 365; id += 7) expect((await fetchRecord(type, id)).id).toBe(id);
  });

  test('when the class has changed, whether or not an append accepted that', async () => {
    const [V, W, X] = ['v', 'w', 'x'].map((name) =>
      declared('R', { [name]: [0, t.int32, { initial: 1 }], noise: [1, t.bytes] }),
    );
    for (let id = 0; id < 200; id++) {
      const type = id < 150 ? V : W;
      const record = Object.assign(new type(), { noise: randomBytes(id % 61 === 0 ? 60_000 : 300) });
      await appendArchive(at('a'), type, [record], { accept: ['key-reused:R.w'] });
    }
    site.file = readFileSync(at('a'));
    const onWarning = jest.fn();
    for (const start of [1, 70, 160, 199]) {
      expect((await fetchRecord(W, start, 4, { strict: true })).w).toBe(1);
      expect((await fetchRecord(X, start, 4, { onWarning })).x).toBe(1);
    }
    expect(onWarning).toHaveBeenCalledTimes(4);
  }, 60_000);

  test('in format 1 as it was written in one go, given one request more', async () => {
    startArchive(at('a'), 1);
    await appendArchive(at('a'), Item, items(30_000), stored);
    site.file = readFileSync(at('a'));
    expect(await fetchRecord(Item, 15_000, 5)).toEqual(items(15_001, 15_000)[0]);
  });
});

describe('a whole read', () => {
  const records = items(60_000);
  let archive: Buffer;
  beforeAll(async () => void (archive = await archiveOf(Item, records, stored)));
  const ids = async (source: any, options = {}) =>
    (await all(decodeArchive(source, Item, options))).map(({ id }) => id);
  const expected = records.map(({ id }) => id);
  const tick = (turns = 1) => new Promise((resolve) => setTimeout(resolve, turns));

  test.each([0, 20_000])('from record %d overlaps its requests, within a bound', async (start) => {
    Object.assign(site, { file: archive, delay: 50 });
    expect(await ids(await httpSource(site.url), { start })).toEqual(expected.slice(start));
    expect(site.mostOpen).toBeGreaterThan(2);
    expect(site.mostOpen).toBeLessThanOrEqual(6);
    expectNoByteTwice();
  });

  test('by HTTP can also inspect, verify and salvage', async () => {
    site.file = archive;
    const source = await httpSource(new URL(site.url));
    expect(await inspectArchive(source)).toEqual(await verifyArchive(source));
    expect((await salvaged(source)).report).toEqual({ records: 60_000, lost: [], damage: [] });
  });

  test('takes answers that come short and out of order', async () => {
    let calls = 0;
    const read = async (offset: number, length: number) => {
      const call = calls++;
      await tick((call * 7) % 5);
      return archive.subarray(offset, offset + (call % 3 ? length : Math.ceil(length / 2)));
    };
    expect(await ids({ size: archive.length, read, concurrency: 6 })).toEqual(expected);
  });

  test('does not overlap the reads of a source that does not ask for it', async () => {
    const buffer = Buffer.alloc(archive.length);
    const reusing = async (offset: number, length: number) => {
      const copied = archive.copy(buffer, 0, offset, offset + length);
      await tick();
      return buffer.subarray(0, copied);
    };
    expect(await ids({ size: archive.length, read: reusing })).toEqual(expected);
    expect(await ids({ size: archive.length, read: reusing }, { start: 1 })).toEqual(expected.slice(1));
    let position = 0;
    const seeking = async (offset: number, length: number) => {
      position = offset;
      await tick();
      return archive.subarray(position, position + length);
    };
    expect(await ids({ size: archive.length, read: seeking }, { start: 1 })).toEqual(expected.slice(1));
  });

  test('gives the records that come before a read that fails', async () => {
    const failure = new Error('connection reset');
    const read = async (offset: number, length: number) =>
      offset > 1_000_000 ? Promise.reject(failure) : archive.subarray(offset, offset + length);
    const { records: found, error } = await outcome(decodeArchive({ size: archive.length, read }, Item));
    expect(error).toBe(failure);
    expect(found.length).toBeGreaterThan(27_000);
  });

  test('stays a bounded way ahead of a reader who pauses', async () => {
    const large = await archiveOf(t.bytes, Array(500).fill(new Uint8Array(60_000)), stored);
    let reached = 0;
    const read = (offset: number, length: number) => large.subarray(offset, (reached = offset + length));
    let taken = 0;
    for await (const { length } of decodeArchive({ size: large.length, read }, t.bytes)) {
      expect(reached - (taken += length)).toBeLessThan(8_000_000);
    }
  });

  test('gives all the blocks that a stalled stream has sent', async () => {
    const cut = (await inspectArchive(archive)).blocks[10]!;
    async function* stalling() {
      yield* inChunks(archive.subarray(0, cut.offset + 100), 200_000);
      await new Promise(() => {});
    }
    let last = 0;
    for await (const { id } of decodeArchive(stalling(), Item)) if ((last = id) === cut.start - 1) break;
    expect(last).toBe(cut.start - 1);
  });
});

describe('httpSource', () => {
  beforeAll(async () => void (site.file = await archiveOf(Item, items(9000), stored)));
  const withHeaders = (more: object) => (site.alter = ({ headers }) => ({ headers: { ...headers, ...more } }));

  test('sends the headers of init with every request, and stops at its signal', async () => {
    site.alter = (reply, { headers }) => (headers.authorization === 'Bearer key' ? reply : { status: 403 });
    const controller = new AbortController();
    const source = await httpSource(site.url, { headers: { authorization: 'Bearer key' }, signal: controller.signal });
    expect((await verifyArchive(source)).records).toBe(9000);
    controller.abort();
    await expect(verifyArchive(source)).rejects.toMatchObject({ name: 'AbortError' });
  });

  test.each([
    ['its ETag', { etag: '"1"' }, () => withHeaders({ etag: '"2"' })],
    ['its date', { 'last-modified': new Date(0).toUTCString() }, () => withHeaders({ 'last-modified': 'later' })],
    ['growing', {}, () => (site.file = Buffer.concat([site.file, Buffer.of(0)]))],
    ['shrinking', {}, () => (site.file = site.file.subarray(0, 100))],
  ])('notices that the file has changed, by %s', async (_, headers, change) => {
    const { file } = site;
    withHeaders(headers);
    const source = await httpSource(site.url);
    change();
    const { error } = await outcome(decodeArchive(source, Item, { start: 5000 }));
    site.file = file;
    expect(error).toBeInstanceOf(ArchiveError);
    expect(error.message).toMatch(/a\.cpk has changed since it was opened/);
  });

  test.each<[string, (reply: Reply) => Partial<Reply>, RegExp]>([
    ['ignores ranges', () => ({ status: 200, headers: {}, body: site.file }), /ignores ranges/],
    ['has no such file', () => ({ status: 404 }), /answered 404 Not Found/],
    ['hides Content-Range', () => ({ headers: {} }), /Access-Control-Expose-Headers/],
    ['sends another range', () => ({ headers: { 'content-range': 'bytes 5-9/999999' } }), /sent bytes 5 to 9/],
    ['sends too little', ({ body }) => ({ body: body.subarray(1) }), /sent only/],
    ['encodes ranges', ({ headers }) => ({ headers: { ...headers, 'content-encoding': 'other' } }), /Content-Encoding/],
  ])('notices a server that %s, at first or later on', async (_, alter, message) => {
    const source = await httpSource(site.url);
    site.alter = alter;
    for (const error of [await httpSource(site.url).catch((e) => e), await verifyArchive(source).catch((e) => e)]) {
      expect(error).toBeInstanceOf(ArchiveError);
      expect(error.message).not.toContain('secret');
    }
    await expect(httpSource(site.url)).rejects.toThrow(message);
  });

  test('takes an empty file for what it is', async () => {
    site.alter = () => ({ status: 416 });
    await expect(inspectArchive(await httpSource(site.url))).rejects.toThrow(/it is empty/);
  });
});
