// Runs the recipes of docs/stores.md, as they stand there, against a Redis of its own.
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { readPage } from '../../docs/pages';
import { run, scratchFolder } from '../../support/programs';
import { compileIn, NEWEST, OLDEST, projectIn, serverProcess } from './projects';

/** Each block names its file in its first line. */
const files = Object.fromEntries(
  readPage('docs/stores.md').blocks.map(({ code }) => [/^\/\/ (\S+)/.exec(code)![1]!, code]),
);
const recipes = Object.keys(files).filter((name) => name !== 'orders.ts');

const startRedis = serverProcess();
const folder = scratchFolder();
let port: string;

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}

beforeAll(async () => {
  await run('redis-server', ['--version']).catch(() => {
    throw new Error('These tests need Redis. On Debian: sh scripts/apt-install.sh redis-server');
  });
  const free = await freePort();
  await startRedis('redis-server', ['--bind', '127.0.0.1', '--port', free, '--save', ''], folder, /Ready to accept/);
  port = free;
});

const redis = (...args: string[]) => run('redis-cli', ['-h', '127.0.0.1', '-p', port, ...args]);

describe.each([
  { ...NEWEST, names: recipes },
  { ...OLDEST, names: ['microservice.ts'] },
])('beside NestJS $name', ({ home, node, names }) => {
  const project = projectIn(home);
  let problems: unknown[];
  beforeAll(() => {
    problems = compileIn(project, Object.fromEntries(['orders.ts', ...names].map((name) => [name, files[name]!])));
  });

  test('the recipes compile', () => expect(problems).toEqual([]));

  test.each(names)('%s gets its instance back through Redis', async (name) => {
    await redis('config', 'resetstat');
    const env = { ...process.env, REDIS_PORT: port };
    await run(node, [name.replace(/ts$/, 'js')], { cwd: project, env, timeout: 60_000 });
    expect(await redis('info', 'commandstats')).toMatch(/^cmdstat_(h?m?set|publish):/m);
  });
});
