// Calls a real ASP.NET Core hub on loopback, with the newest client and with the oldest that is supported.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout } from 'node:timers/promises';
import * as newest from '@microsoft/signalr';
import { MessagePackSerializer } from 'classpack';
import { buildConnection, defineHub } from 'classpack/signalr';
import { report } from '../report';
import { dotnetProject, run } from '../toolchains';
import { CALLS, DESCRIPTION, ORDER, type Shop } from './calls';
import { IShape, Order, orderOf, ShopHub, Square } from './shop';

type Client = typeof newest;
type Checks = Record<string, () => Promise<void>>;

const root = join(__dirname, '../../..');
const { build, program } = dotnetProject('hub', 'Hub');
/** Only so that a call which hangs fails. */
const PATIENCE_MS = 60_000;

async function withServer(args: string[], use: (url: string) => Promise<void>) {
  const server = spawn(program[0]!, [...program.slice(1), ...args], { stdio: ['pipe', 'pipe', 'inherit'] });
  try {
    for await (const url of createInterface(server.stdout)) return await use(url);
    throw new Error('the hub did not start');
  } finally {
    server.stdin.end();
  }
}

async function runAll(what: string, checks: Checks) {
  const failures: string[] = [];
  for (const [name, check] of Object.entries(checks)) {
    const hang = setTimeout(PATIENCE_MS, undefined, { ref: false }).then(() => assert.fail('it hangs'));
    await Promise.race([check(), hang]).catch((error) => failures.push(`${name}: ${error.message}`));
  }
  report(what, Object.keys(checks).length, failures);
}

/** The connection must be up afterwards, and have had no error that the check did not expect. */
async function withShop(builder: newest.HubConnectionBuilder, use: (shop: Shop, errors: unknown[]) => Promise<void>) {
  const errors: unknown[] = [];
  const shop = buildConnection(ShopHub, builder, { onError: (error) => errors.push(error) });
  await shop.start();
  try {
    await use(shop, errors);
    assert.deepEqual([await shop.invoke('Make', 1), errors], [orderOf(1), []]);
  } finally {
    await shop.stop();
  }
}

function builderFor(client: Client, url: string, transport: 'WebSockets' | 'LongPolling' = 'WebSockets') {
  return new client.HubConnectionBuilder()
    .withUrl(`${url}/shop`, client.HttpTransportType[transport])
    .configureLogging(client.LogLevel.None);
}

/** Passes connections on to the server, until it is told to lose what goes one way and then to break them. */
async function faultyLink(url: string) {
  const sockets = new Set<Socket>();
  let losing: { side: 'client' | 'server'; lost: () => void } | undefined;
  const proxy = createServer((client) => {
    const server = connect(Number(new URL(url).port), '127.0.0.1');
    for (const [side, from, to] of [
      ['client', client, server],
      ['server', server, client],
    ] as const) {
      sockets.add(from);
      from.on('data', (data) => (losing?.side === side ? losing.lost() : to.write(data)));
      from.on('error', () => to.destroy()).on('close', () => to.destroy());
    }
  }).listen(0, '127.0.0.1');
  await once(proxy, 'listening');
  const cut = () => sockets.forEach((socket) => socket.destroy());
  return {
    url: `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`,
    async loseNextFrom(side: 'client' | 'server') {
      await new Promise<void>((lost) => (losing = { side, lost }));
      cut();
      losing = undefined;
    },
    close: () => (cut(), proxy.close()),
  };
}

async function checkReconnect(client: Client, url: string, side: 'client' | 'server') {
  const link = await faultyLink(url);
  await withShop(builderFor(client, link.url).withStatefulReconnect(), async (shop) => {
    const { connectionId } = shop;
    const announced: number[] = [];
    shop.on('Placed', ({ quantity }) => announced.push(quantity));
    const numbers = new client.Subject<bigint>();
    const doubled = shop.stream('Double', numbers)[Symbol.asyncIterator]();
    const first = doubled.next();
    numbers.next(1n);
    // These are not yet acknowledged, so the server sends them again, though their calls are over.
    assert.deepEqual([(await first).value, await shop.invoke('Echo', ORDER)], [2n, ORDER]);
    await shop.invoke('Announce', 1);

    const broken = link.loseNextFrom(side);
    const during = Promise.all([shop.invoke('Echo', ORDER), shop.invoke('Announce', 2), doubled.next()]);
    numbers.next(2n);
    await broken;
    assert.deepEqual(await during, [ORDER, undefined, { value: 4n, done: false }]);
    numbers.complete();
    assert.equal((await doubled.next()).done, true);
    assert.deepEqual([announced, shop.connectionId], [[1, 2], connectionId]);
  }).finally(link.close);
}

async function checkReplacedOptions(url: string) {
  const hub = defineHub({
    server: {
      Describe: ShopHub.server.Describe,
      Echo: ShopHub.server.Echo,
      EchoShape: { args: [IShape], result: IShape },
    },
  });
  const serializer = new MessagePackSerializer({ compression: 'lz4BlockArray' });
  const shop = buildConnection(hub, builderFor(newest, url), { serializer, unionTags: true });
  await shop.start();
  try {
    const large = Object.assign(new Order(), ORDER, { shapes: [], extra: 'abc'.repeat(10_000) });
    assert.equal(await shop.invoke('Describe', ORDER), DESCRIPTION);
    assert.deepEqual(await shop.invoke('Echo', large), large);
    assert.deepEqual(await shop.invoke('EchoShape', new Square()), new Square());
  } finally {
    await shop.stop();
  }
}

async function checkSample(url: string) {
  const tsx = [process.execPath, join(root, 'node_modules/tsx/dist/cli.mjs')];
  const output = run([
    ...tsx,
    '--tsconfig',
    join(root, 'samples/tsconfig.json'),
    join(root, 'samples/signalr/chat.ts'),
    url,
  ]);
  assert.match(
    output,
    /^posted: hello, at 2024-02-29T10:00:00.0000000\+02:00\nits id is 9007199254740993\n.*hello\nrefused: .*text/s,
  );
}

/** The calls use generated.ts, which is committed so that the compiler checks them against it. */
function checkDeclaration(isUpdate: boolean) {
  const command = [process.execPath, join(root, 'dist/node/cli.js'), 'from-csharp', __dirname, '--trust-nullable'];
  const files = ['--map', join(__dirname, 'mapping.json'), '--output', join(__dirname, 'generated.ts')];
  run([...command, ...files, ...(isUpdate ? [] : ['--check'])]);
}

export async function checkHub(isUpdate = false) {
  await runAll("from-csharp writes the hub's committed declaration", { hub: async () => checkDeclaration(isUpdate) });
  run(build);
  run([process.execPath, join(root, 'scripts/install.mjs'), __dirname]);
  const oldest: Client = createRequire(__filename)('oldest-signalr');
  await withServer([], async (url) => {
    for (const client of [newest, oldest]) {
      for (const transport of ['WebSockets', 'LongPolling'] as const) {
        const checks = Object.entries(CALLS).map(([name, call]) => [
          name,
          () => withShop(builderFor(client, url, transport), call),
        ]);
        await runAll(
          `a hub takes each kind of call (client ${client.VERSION}, ${transport})`,
          Object.fromEntries(checks),
        );
      }
      await runAll(`a stateful reconnect loses and repeats nothing (client ${client.VERSION})`, {
        'calls are lost': () => checkReconnect(client, url, 'client'),
        'answers are lost': () => checkReconnect(client, url, 'server'),
      });
    }
    await runAll('the sample talks to its hub', { sample: () => checkSample(url) });
  });
  await withServer(['--replaced'], (url) =>
    runAll('a hub with its own resolver and LZ4 takes calls', { calls: () => checkReplacedOptions(url) }),
  );
}
