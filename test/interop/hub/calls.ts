// Each kind of call, on a connection of its own.
import assert from 'node:assert/strict';
import { Boxed, DateTimeOffset } from 'classpack/dotnet';
import type { TypedConnection } from 'classpack/signalr';
import { Circle, Mod, Note, orderOf, type ShopHub, Square, Status } from './shop';

export type Shop = TypedConnection<typeof ShopHub>;

const SHAPES = [Object.assign(new Circle(), { radius: 1 }), Object.assign(new Square(), { width: 2, height: 3 })];
const MOD = Object.assign(new Mod(), { settings: Object.entries({ speed: 2, pitch: 3 }), name: 'fast' });

export const ORDER = orderOf(2, {
  id: 2n ** 53n + 1n,
  status: Status.Paid,
  placedAt: DateTimeOffset.fromDate(new Date('2024-02-29T08:00:00Z'), 120),
  shapes: SHAPES,
  extra: new Boxed('System.Double', 2),
});
export const DESCRIPTION = '9007199254740993 Paid 2024-02-29T10:00:00.0000000+02:00 Double';

export async function collect<T>(items: AsyncIterable<T>, into: T[] = []) {
  for await (const item of items) into.push(item);
  return into;
}

/** `errors` has what `onError` got. A check removes those that it expects. */
export const CALLS: Record<string, (shop: Shop, errors: any[]) => Promise<void>> = {
  async 'an instance goes both ways'(shop) {
    assert.equal(await shop.invoke('Describe', ORDER), DESCRIPTION);
    assert.deepEqual(await shop.invoke('Echo', ORDER), ORDER);
  },
  async 'an undecorated class, null and a long message go both ways'(shop) {
    const note = (text: string) => Object.assign(new Note(), { text });
    assert.deepEqual(await shop.invoke('Shout', note('é'.repeat(100_000))), note('É'.repeat(100_000)));
    assert.equal(await shop.invoke('Shout', null), null);
  },
  async 'a union goes with its tag, and comes back without'(shop) {
    for (const shape of SHAPES) assert.deepEqual(await shop.invoke('EchoShape', shape), shape);
  },
  async 'a void method gives undefined'(shop) {
    assert.equal(await shop.invoke('Remember', 'a'), undefined);
  },
  async 'send does not wait'(shop) {
    await shop.send('Remember', 'sent');
    assert.equal(await shop.invoke('AwaitOutcome'), 'sent');
  },
  async "the server's error fails the call"(shop) {
    await assert.rejects(shop.invoke('Fail'), /out of stock/);
  },
  async 'a bad argument or result fails the call'(shop) {
    await assert.rejects(shop.invoke('Echo', orderOf(0.5)), { code: 'TYPE_MISMATCH', path: 'Echo.args[0].quantity' });
    await assert.rejects(shop.invoke('Make', 0), { code: 'VALIDATION_FAILED', message: /Make.result.quantity/ });
  },
  async 'the server calls the client, and a bad argument reaches no handler'(shop, errors) {
    const calls: unknown[] = [];
    shop.on('Placed', (...args) => calls.push(args));
    await shop.invoke('Announce', 0);
    await shop.invoke('Announce', 3);
    assert.deepEqual(calls, [[orderOf(3), 'by the hub']]);
    assert.equal(errors.pop().code, 'VALIDATION_FAILED');
  },
  async 'an unchecked formatter works before another argument'(shop) {
    const calls: unknown[] = [];
    shop.on('Modded', (...args) => calls.push(args));
    await shop.invoke('AnnounceMod', MOD, 7);
    assert.deepEqual(calls, [[MOD, 7]]);
  },
  async 'the client gives a result, or its error'(shop, errors) {
    shop.on('Confirm', async ({ quantity }) => (quantity === 1 ? ORDER : orderOf(0.5)));
    assert.equal(await shop.invoke('Ask', 1), DESCRIPTION);
    assert.match(await shop.invoke('Ask', 0), /^refused: .*Confirm.args\[0].quantity/s);
    assert.match(await shop.invoke('Ask', 2), /^refused: .*Confirm.result.quantity/);
    assert.equal(errors.splice(0).length, 2);
  },
  async 'the server streams'(shop) {
    assert.deepEqual(await collect(shop.stream('Orders', [1, 2], false)), [orderOf(1), orderOf(2)]);
  },
  async "the server's stream fails after its items"(shop) {
    const items = [];
    await assert.rejects(collect(shop.stream('Orders', [1, 13], false), items), /unlucky/);
    assert.deepEqual(items, [orderOf(1)]);
  },
  async 'leaving a stream cancels it'(shop) {
    for await (const { quantity } of shop.stream('Orders', [1, 2], true)) if (quantity === 2) break;
    assert.equal(await shop.invoke('AwaitOutcome'), 'cancelled');
  },
  async 'a bad item fails its stream, and cancels it'(shop) {
    await assert.rejects(collect(shop.stream('Orders', [1, 0, 2], true)), /Orders.stream\[1].quantity/);
    assert.equal(await shop.invoke('AwaitOutcome'), 'cancelled');
  },
  async 'the client streams two parameters'(shop) {
    async function* extras() {
      yield 2n ** 60n;
    }
    assert.equal(await shop.invoke('Total', [orderOf(1), orderOf(2)], extras(), 10n), 2n ** 60n + 13n);
  },
  async 'send streams too'(shop) {
    await shop.send('Total', [orderOf(1)], [2n], 3n);
    assert.equal(await shop.invoke('AwaitOutcome'), 'total 6');
  },
  async 'a bad item of an upload fails the call on both sides'(shop) {
    await assert.rejects(shop.invoke('Total', [orderOf(1), orderOf(0.5)], [], 0n), {
      path: 'Total.args[0][1].quantity',
    });
    assert.equal(await shop.invoke('AwaitOutcome'), 'broken off');
  },
  async 'an endless upload ends with its call'(shop) {
    let stopped: (value: unknown) => void;
    const stopping = new Promise((resolve) => (stopped = resolve));
    // The server closes the connection if a method returns while its buffer of items is full.
    async function* endless() {
      try {
        yield 5n;
        await first;
        for (;;) yield 6n;
      } finally {
        stopped(true);
      }
    }
    const first: Promise<bigint> = shop.invoke('First', endless());
    assert.equal(await first, 5n);
    await stopping;
  },
  async 'a call streams both ways'(shop) {
    assert.deepEqual(await collect(shop.stream('Double', [1n, 2n ** 60n])), [2n, 2n ** 61n]);
  },
};
