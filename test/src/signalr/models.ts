import { Min, ValidateBy } from 'class-validator';
import { Key, MessagePackObject, t, Union } from 'classpack';
import { defineHub, untagged, upload } from 'classpack/signalr';

export enum Size {
  Small,
  Large,
}

@MessagePackObject()
export class Line {
  @Key(0, t.int32) @Min(1) count = 1;
  @Key(1, t.enum(Size)) size = Size.Large;
}

export const line = (count: number) => Object.assign(new Line(), { count });

@MessagePackObject()
export class Slow {
  @Key(0, t.int32)
  @ValidateBy({
    name: 'later',
    async: true,
    validator: { validate: (ms) => new Promise((done) => setTimeout(done, ms, ms !== 1)) },
  })
  ms = 0;
}

@Union(0, () => Circle)
export abstract class Shape {}

@MessagePackObject()
export class Circle extends Shape {
  @Key(0, t.int32) radius = 4;
}

export const Shop = defineHub({
  server: {
    Add: { args: [Line, t.int64], result: Line },
    Find: { result: t.nullable(Line) },
    Note: { args: [t.string] },
    Lines: { stream: Line },
    Slowly: { stream: Slow },
    Import: { args: [upload(Line), upload(t.string), t.int32], result: t.int32 },
    Mirror: { args: [upload(Line)], stream: Line },
    Tagged: { args: [Shape], result: Shape },
    Untagged: { result: untagged((data) => (Array.isArray(data) ? Circle : undefined!)) },
  },
  client: {
    Added: { args: [Line, t.int64] },
    Waited: { args: [Slow] },
    Pick: { args: [t.int32], result: t.nullable(Line) },
    Drawn: { args: [t.nullable(Shape)] },
  },
});
