// Archives under the runtimes' own codecs. The browser is Chromium: on the PATH, or named by the CHROMIUM variable.
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { deflateSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { schemaOf, specWriter } from '../src/archive/spec';
import { buildPackage, node, root, run, scratchFolder } from '../support/programs';
import { findChromium } from './chromium';
import { esbuild, otherNode, ownTool, tool } from './project';

const folder = scratchFolder();
const node24 = otherNode('24');

/** Writes with each codec, and reads the files that `open` gives. Each result is true, or an error's text. */
const PROGRAM = `
import { t } from 'classpack';
import { decodeArchive, encodeArchive } from 'classpack/archive';

const texts = Array.from({ length: 40_000 }, (_, at) => 'record ' + ((at * 7919) % 100_003));
const outcome = (work) => work().catch((error) => error.name + ': ' + error.reason);

async function holdsTexts(source, start = 0, end = texts.length) {
  const found = [];
  for await (const text of decodeArchive(source, t.string, { start, end })) found.push(text);
  return found.join() === texts.slice(start, end).join();
}

export async function write(compression) {
  const chunks = [];
  for await (const chunk of encodeArchive(t.string, texts, { compression })) chunks.push(chunk);
  return new Blob(chunks);
}

export async function report(open) {
  const results = {};
  for (const codec of ['deflate', 'zstd']) {
    results['writes ' + codec] = await outcome(async () => {
      const archive = await write(codec);
      return archive.size < 300_000 && holdsTexts(archive.stream());
    });
    results['reads ' + codec] = await outcome(async () => {
      const source = await open(codec + '.cpk');
      return (await holdsTexts(source)) && holdsTexts(source, 30_000, 30_001);
    });
  }
  results.bomb = await outcome(async () => holdsTexts(await open('bomb.cpk')));
  return results;
}`;

const WITH_ZSTD = {
  'writes deflate': true,
  'reads deflate': true,
  'writes zstd': true,
  'reads zstd': true,
  bomb: expect.stringMatching(/^ArchiveError: .*does not unpack to the 10000 bytes/),
};
const lacksZstd = expect.stringMatching(/^ContractError: this runtime has no zstd/);
const WITHOUT_ZSTD = { ...WITH_ZSTD, 'writes zstd': lacksZstd, 'reads zstd': lacksZstd };

beforeAll(async () => {
  await buildPackage();
  const bomb = { body: deflateSync(new Uint8Array(200_000_000)), codec: 2, unpackedSize: 10_000 };
  const files = {
    'bomb.cpk': specWriter(2)(schemaOf('string'), [bomb]),
    'program.mjs': PROGRAM,
    'write.mjs': `import { writeFileSync } from 'node:fs';
      import { write } from './program.mjs';
      for (const codec of ['deflate', 'zstd']) writeFileSync(codec + '.cpk', await (await write(codec)).bytes());`,
    'report.mjs': `import { readFileSync } from 'node:fs';
      import { report } from './program.mjs';
      console.log(JSON.stringify(await report(readFileSync)));`,
    'old-node.cjs': 'delete process.getBuiltinModule;',
    'page.mjs': `import { httpSource } from 'classpack/archive';
      import { report } from './program.mjs';
      globalThis.results = report(httpSource);`,
  };
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  await run(node24, ['write.mjs'], { cwd: folder });
});

test('the tests of faults pass with zstd, on Node 24', async () => {
  const files = ['archive/damage', 'archive/forged', 'archive/format', 'archive/golden', 'node/append'];
  const args = [ownTool('jest/bin/jest.js'), '--json', '-t', 'zstd', ...files.map((file) => `test/src/${file}.test`)];
  const { numPassedTests } = JSON.parse(await run(node24, args, { cwd: root, maxBuffer: 2 ** 26 }));
  expect(numPassedTests).toBeGreaterThan(20);
});

test('the fuzzer finds nothing in archives with zstd, on Node 24', async () => {
  await run(node24, [
    ownTool('tsx/dist/cli.mjs'),
    '--tsconfig',
    'test/tsconfig.json',
    'test/fuzz/run.ts',
    'archives',
    '--seconds',
    '5',
    '--seed',
    '1',
  ]);
});

test.each([
  ['Node 24', [node24]],
  ['Bun', [tool('.bin/bun')]],
  ['Deno', [tool('.bin/deno'), 'run', '--no-lock', '--allow-read', '--node-modules-dir=manual']],
])('%s has both codecs, and bounds what they unpack to', async (_, [command, ...args]) => {
  const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1' };
  expect(JSON.parse(await run(command!, [...args, 'report.mjs'], { cwd: folder, env }))).toEqual(WITH_ZSTD);
});

test('a Node from before getBuiltinModule takes deflate from its web streams', async () => {
  const printed = await node(['--require', './old-node.cjs', 'report.mjs'], { cwd: folder });
  expect(JSON.parse(printed)).toEqual(WITHOUT_ZSTD);
});

test('Chromium writes archives, and reads them by HTTP ranges', async () => {
  await esbuild(folder, 'page.mjs', '--format=esm', '--outfile=page.js');
  const server = createServer(({ url, headers }, response) => {
    const path = join(folder, url!);
    if (url === '/') return void response.end('<!doctype html><script type="module" src="page.js"></script>');
    if (!existsSync(path)) return void response.writeHead(404).end();
    const file = readFileSync(path);
    if (!headers.range) return void response.writeHead(200, { 'Content-Type': 'text/javascript' }).end(file);
    const [from, to] = headers.range.match(/\d+/g)!.map(Number) as [number, number];
    const part = file.subarray(from, to + 1);
    response.writeHead(206, { 'Content-Range': `bytes ${from}-${from + part.length - 1}/${file.length}` }).end(part);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const executablePath = findChromium();
  try {
    const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
    try {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`);
      const hasZstd = await page.evaluate("(async () => !!new DecompressionStream('zstd'))().catch(() => false)");
      expect(await page.evaluate('results')).toEqual(hasZstd ? WITH_ZSTD : WITHOUT_ZSTD);
    } finally {
      await browser.close();
    }
  } finally {
    server.close();
  }
});
