// ShopHub.cs and Models.cs, as the client declares them.
import { Min } from 'class-validator';
import { Key, MessagePackObject, t, Union } from 'classpack';
import { DateTimeOffset, dotnet } from 'classpack/dotnet';
import { defineHub, untagged, upload } from 'classpack/signalr';

export enum Status {
  Open,
  Paid,
}

@Union(0, () => Circle)
@Union(1, () => Square)
export abstract class Shape {}

@MessagePackObject()
export class Circle extends Shape {
  @Key(0, t.float64) radius = 1;
}

@MessagePackObject()
export class Square extends Shape {
  @Key(0, t.int32) width = 2;
  @Key(1, t.int32) height = 3;
}

@MessagePackObject()
export class Order {
  @Key(0, t.int64) id = 0n;
  @Key(1, t.enum(Status)) status = Status.Open;
  @Key(2, dotnet.dateTimeOffset) placedAt = new DateTimeOffset(0n);
  @Key(3, t.int32) @Min(1) quantity = 1;
  @Key(4, t.array(Shape)) shapes: Shape[] = [];
  @Key(5, dotnet.object) extra: unknown = null;
}

export class Note {
  Text = '';
}

const pairs = t.custom<[string, number][]>('pairs', {
  unchecked: true,
  serialize(writer, entries) {
    writer.writeArrayHeader(entries.length);
    for (const [name, value] of entries) {
      writer.writeString(name);
      writer.writeInteger(value);
    }
  },
  deserialize: (reader) =>
    Array.from({ length: reader.readArrayHeader() }, () => [reader.readString(), reader.readInteger()]),
});

@MessagePackObject()
export class Mod {
  @Key(0, pairs) settings: [string, number][] = [
    ['speed', 2],
    ['pitch', 3],
  ];
  @Key(1, t.string) name = 'fast';
}

export const orderOf = (quantity: number, rest: Partial<Order> = {}) => Object.assign(new Order(), { quantity }, rest);

export const ShopHub = defineHub({
  server: {
    AwaitOutcome: { result: t.string },
    Echo: { args: [Order], result: Order },
    Describe: { args: [Order], result: t.string },
    Make: { args: [t.int32], result: Order },
    Shout: { args: [t.nullable(Note)], result: t.nullable(Note) },
    EchoShape: { args: [Shape], result: untagged((data) => ((data as unknown[]).length === 1 ? Circle : Square)) },
    // The server has it as Remember.
    remember: { args: [t.string] },
    Fail: {},
    Announce: { args: [t.int32] },
    AnnounceMod: { args: [Mod, t.int32] },
    Ask: { args: [t.int32], result: t.string },
    Orders: { args: [t.array(t.int32), t.boolean], stream: Order },
    Total: { args: [upload(Order), upload(t.int64), t.int64], result: t.int64 },
    First: { args: [upload(t.int64)], result: t.int64 },
    Double: { args: [upload(t.int64)], stream: t.int64 },
  },
  client: {
    placed: { args: [Order, t.string] },
    Modded: { args: [Mod, t.int32] },
    Confirm: { args: [Order], result: Order },
  },
});
