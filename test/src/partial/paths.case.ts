// Compiled by types.test.ts, and never run.
import { type MessagePackSerializer, type PathStep, t, type ValueStream } from 'classpack';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function typeOf<A>(value: A): { is<E>(...mismatch: Same<A, E> extends true ? [] : [A, E]): void };

declare class Line {
  sku: string;
  note?: string;
}
declare class Order {
  id: number;
  lines: Line[];
  gift: Line | null;
  size: [number, string];
  stock: Map<bigint, Line>;
  tags: Record<string, boolean>;
  seen: Set<number>;
  at: Date;
  extra: unknown;
  parent: Order | undefined;
  total(): number;
}
declare const serializer: MessagePackSerializer;
declare const data: Uint8Array;
declare const index: number;
declare const name: string;
declare const steps: PathStep[];

typeOf(serializer.deserializeAt(data, Order, [])).is<Order>();
typeOf(serializer.deserializeAt(data, Order, ['id'])).is<number>();
typeOf(serializer.deserializeAt(data, Order, ['gift'])).is<Line | null>();
typeOf(serializer.deserializeAt(data, Order, ['gift', 'sku'])).is<string | undefined>();
typeOf(serializer.deserializeAt(data, Order, ['lines', 0])).is<Line | undefined>();
typeOf(serializer.deserializeAt(data, Order, ['lines', index, 'note'])).is<string | undefined>();
typeOf(serializer.deserializeAt(data, Order, ['size', 1])).is<string>();
typeOf(serializer.deserializeAt(data, Order, ['stock', 5n])).is<Line | undefined>();
typeOf(serializer.deserializeAt(data, Order, ['tags', name])).is<boolean | undefined>();
typeOf(serializer.deserializeAt(data, Order, ['tags', 'new'])).is<boolean | undefined>();
typeOf(serializer.deserializeAt(data, Order, ['extra', 'any', 3])).is<unknown>();
typeOf(serializer.deserializeAt(data, Order, ['parent', 'parent', 'at'])).is<Date | undefined>();
typeOf(serializer.deserializeAt(data, Order, steps)).is<unknown>();
typeOf(serializer.deserializeAt(data, t.union({ 0: Order, 1: Line }), ['sku'])).is<string | undefined>();
typeOf(serializer.deserializeAt(data, t.array(Line), [0, 'sku'])).is<string | undefined>();

// @ts-expect-error No such member.
serializer.deserializeAt(data, Order, ['lines', 0, 'skew']);
// @ts-expect-error An array takes an index.
serializer.deserializeAt(data, Order, ['lines', 'length']);
// @ts-expect-error Beyond the tuple.
serializer.deserializeAt(data, Order, ['size', 2]);
// @ts-expect-error The keys are bigints.
serializer.deserializeAt(data, Order, ['stock', 5]);
// @ts-expect-error A method.
serializer.deserializeAt(data, Order, ['total']);
// @ts-expect-error A number has no parts.
serializer.deserializeAt(data, Order, ['id', 0]);
// @ts-expect-error Nor has a Set.
serializer.deserializeAt(data, Order, ['seen', 'size']);

typeOf(serializer.deserializeMany(data, Line).next().value).is<Line | void>();
typeOf(serializer.deserializeStream(new Blob().stream(), Line)).is<ValueStream<Line>>();
typeOf(serializer.deserializeItems([data], Line)).is<AsyncIterableIterator<Line>>();
for (const value of serializer.createDecoder()) typeOf(value).is<unknown>();
serializer.serializeStream([1, 'two']);
// @ts-expect-error Not a Line.
serializer.serializeStream([1], Line);
// @ts-expect-error Not a Line.
serializer.serializeInto(data, 1, Line);
