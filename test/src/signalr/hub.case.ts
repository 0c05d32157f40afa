// Compiled against the built package, and never run.
import { HubConnectionBuilder, type HubConnectionState, type IStreamResult, Subject } from '@microsoft/signalr';
import { t } from 'classpack';
import { buildConnection, defineHub, type TypedConnection, untagged, upload } from 'classpack/signalr';
import { of } from 'rxjs';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<Actual>(value: Actual): {
  is<Expected>(...mismatch: Same<Actual, Expected> extends true ? [] : [never]): void;
};

declare class Line {
  count: number;
}
declare class Circle {
  radius: number;
}

const Shop = defineHub({
  server: {
    Add: { args: [Line, t.array(t.int64)], result: t.nullable(() => Line) },
    Leave: {},
    Lines: { args: [t.int32], stream: Line },
    Import: { args: [t.string, upload(t.int32)] },
    Any: { result: untagged((data) => (data ? Line : Circle)) },
  },
  client: { Added: { args: [Line, t.int64] }, Confirm: { result: t.boolean } },
});

export async function calls(readonlyIds: readonly bigint[], later: AsyncIterable<number>) {
  const shop: TypedConnection<typeof Shop> = buildConnection(Shop, new HubConnectionBuilder());
  typeOf(shop.state).is<HubConnectionState>();
  typeOf(await shop.invoke('Add', new Line(), readonlyIds)).is<Line | null>();
  typeOf(await shop.invoke('Any')).is<Line | Circle>();
  typeOf(shop.invoke('Leave')).is<Promise<void>>();
  typeOf(shop.send('Add', new Line(), [])).is<Promise<void>>();
  for await (const line of shop.stream('Lines', 1)) typeOf(line).is<Line>();
  shop.stream('Lines', 1) satisfies IStreamResult<Line>;
  for (const source of [[1], later, new Subject<number>(), of(1)]) await shop.invoke('Import', 'a', source);
  shop.on('Added', (...args) => typeOf(args).is<[Line, bigint]>());
  shop.on('Confirm', async () => true);
  shop.off('Confirm');

  // @ts-expect-error There is no such method.
  await shop.invoke('Remove');
  // @ts-expect-error A long is a bigint.
  await shop.invoke('Add', new Line(), [1]);
  // @ts-expect-error An argument is missing.
  await shop.invoke('Add', new Line());
  // @ts-expect-error It takes no argument.
  await shop.send('Leave', 1);
  // @ts-expect-error It is a stream.
  await shop.invoke('Lines', 1);
  // @ts-expect-error It is no stream.
  shop.stream('Leave');
  // @ts-expect-error The items are of another type.
  await shop.invoke('Import', 'a', ['one']);
  // @ts-expect-error The items are of another type.
  await shop.invoke('Import', 'a', new Subject<string>());
  // @ts-expect-error It is a method of the server.
  shop.on('Add', () => {});
  // @ts-expect-error The server waits for a boolean.
  shop.on('Confirm', () => {});
  // @ts-expect-error A hub with no client methods has none to handle.
  buildConnection(defineHub({ server: { Leave: {} } }), new HubConnectionBuilder()).on('Added', () => {});
  // @ts-expect-error A hub with no server methods has none to call.
  await buildConnection(defineHub({ client: { Left: {} } }), new HubConnectionBuilder()).invoke('Left');
}

// @ts-expect-error Only the server takes uploads.
defineHub({ client: { Added: { args: [upload(Line)] } } });
// @ts-expect-error It is not a type.
defineHub({ server: { Add: { result: 'int32' } } });
