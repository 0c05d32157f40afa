// The twins of the classes in csharp/Models.cs.
import {
  AfterDeserialize,
  BeforeSerialize,
  IgnoreMember,
  Key,
  MessagePackObject,
  Migrate,
  SerializationConstructor,
  t,
  Union,
  UnionCase,
} from 'classpack';
import { dotnet } from 'classpack/dotnet';

export function make<T extends object>(target: new () => T, fields: Partial<T> = {}): T {
  return Object.assign(new target(), fields);
}

/** A name as .NET writes it in full. */
export const interop = (name: string) =>
  `Interop.${name}, Interop, Version=1.0.0.0, Culture=neutral, PublicKeyToken=null`;

export enum Color {
  Red = 1,
  Green = 2,
  Blue = 300,
  Below = -1,
}

export enum Access {
  None = 0,
  Read = 1,
  Write = 2,
  ReadWrite = 3,
  Run = 4,
  Share = 16,
  Top = -0x8000_0000,
}

@MessagePackObject({ typeName: interop('Point') })
export class Point {
  @Key(0, t.int32) x = 0;
  @Key(1, t.int32) y = 0;
}

@MessagePackObject()
export class Point3 extends Point {
  @Key(2, t.int32) z = 0;
}

@MessagePackObject()
export class Empty {}

@MessagePackObject()
export class Gaps {
  @Key(4, t.string) last!: string;
  @Key(1, t.int32) first!: number;
  @IgnoreMember() secret = 'hidden';
}

@MessagePackObject({ typeName: interop('Person') })
export class Person {
  @Key('name', t.nullable(t.string)) name: string | null = 'nobody';
  @Key('age', t.int32) age = 18;
}

@MessagePackObject()
export class Employee extends Person {
  // .NET writes properties before fields.
  @Key('team') team!: string;
  @Key('desk') desk!: number;
}

@MessagePackObject()
export class Reordered {
  @Key('a') a!: number;
  @Key('b') b!: number;
  @Key('c') c!: number;
}

@MessagePackObject({ keyAsPropertyName: true })
export class Settings {
  userName = '';
  retries = 0;
  @IgnoreMember() secret = 'hidden';

  get doubled() {
    return this.retries * 2;
  }
}

@MessagePackObject({ keyAsPropertyName: true })
export class Profile extends Settings {
  theme = '';
}

@MessagePackObject()
export class Hiding {
  @Key('UserName') userName = 'ada';
  @Key('Retries') baseRetries = 0;
  @Key('Interop.Hiding.Retries') retries = 'twice';
}

@MessagePackObject()
export class LongKey {
  @Key('a key that is longer than a fixstr', t.string) text = 'a';
}

export class Plain {
  Id = 0;
  Title = '';
}

export class Guarded {
  private count = 3;
}

@MessagePackObject()
export class ByName {
  @Key('id') id!: number;
  @Key('Title') title!: string;
}

@MessagePackObject()
export class Nullables {
  @Key(0, t.nullable(t.int32)) number: number | null = 1;
  @Key(1, t.nullable(t.string)) text: string | null = 'initial';
  @Key(2, t.nullable(t.array(t.int32))) list: number[] | null = [1];
  @Key(3, t.nullable(Point)) point: Point | null = new Point();
}

@MessagePackObject()
@SerializationConstructor
export class Money {
  @Key(0, dotnet.decimal) readonly amount: string;
  @Key(2, t.string) readonly currency: string;

  constructor(amount: string, currency: string) {
    this.amount = amount;
    this.currency = currency;
  }
}

@MessagePackObject()
@SerializationConstructor('owner', 'limit')
export class Account {
  @Key('Owner', t.string) readonly owner: string;
  @Key('Limit', t.int32) readonly limit: number;
  @Key('Level', t.int32) level = 3;

  constructor(owner: string, limit = 50) {
    this.owner = owner;
    this.limit = limit;
  }
}

@MessagePackObject()
@SerializationConstructor
export class Interval {
  @Key(1, t.int32) readonly from: number;
  @Key(3, t.int32) readonly to: number;

  constructor(from: number, to: number) {
    this.from = from;
    this.to = to;
  }
}

@MessagePackObject()
export class Hooked {
  @Key(0, t.string) joined = '';
  @IgnoreMember() parts: string[] = [];

  @BeforeSerialize() join() {
    this.joined = this.parts.join();
  }

  @AfterDeserialize() split() {
    this.parts = this.joined.split(',');
  }
}

@MessagePackObject()
export class Formatted {
  @Key(0, t.int32) compact!: number;
  @Key(1, dotnet.fixed('int32')) forced!: number;
  @Key(2, dotnet.nativeGuid) id!: string;
}

@Union(0, () => Circle)
@Union(1, () => Label)
@Union(300, () => Group)
export abstract class Shape {}

@MessagePackObject({ typeName: interop('Circle') })
export class Circle extends Shape {
  @Key(0, t.float64) radius!: number;
}

@MessagePackObject()
export class Label extends Shape {
  @Key('text') text!: string;
}

@MessagePackObject()
export class Group extends Shape {
  @Key(0, t.array(t.nullable(Shape))) shapes: (Shape | null)[] = [];
}

@MessagePackObject()
export abstract class Animal {
  @Key(0) name!: string;
}

@MessagePackObject()
@UnionCase(Animal, 0)
export class Dog extends Animal {
  @Key(1) barks!: boolean;
}

@MessagePackObject()
export class CustomerV1 {
  @Key(0, t.int32) id!: number;
  @Key(1, t.string) name!: string;
}

@MessagePackObject()
export class CustomerV2 extends CustomerV1 {
  @Key(2, t.array(t.string)) tags = ['new'];
  @Key(3, t.int32) credit = 100;
}

@MessagePackObject({ version: 2, versionKey: 4 })
@Migrate(1, CustomerV2, ({ id, name }) => {
  const [given, family] = name.split(' ') as [string, string];
  return make(CustomerV3, { id, given, family });
})
export class CustomerV3 {
  @Key(0, t.int32) id!: number;
  @Key(5, t.string) given!: string;
  @Key(6, t.string) family!: string;
}

@MessagePackObject()
export class PersonV2 extends Person {
  @Key('email', t.string) email = 'none';
}

@MessagePackObject({ typeName: interop('Envelope') })
export class Envelope {
  @Key(0, t.typeless) body: unknown;
}

@MessagePackObject({ typeName: interop('Counters') })
export class Counters {
  @Key(0, t.int32) plain!: number;
  @Key(1, t.nullable(t.int32)) nullable!: number | null;
  @Key(2, t.array(t.int32)) array!: number[];
  @Key(3, t.array(t.int32)) list!: number[];
  @Key(4, t.map(t.int32, t.int64)) map!: Map<number, bigint>;
  @Key(5, dotnet.dateTime) at: unknown;
  @Key(6, t.enum(Color)) color!: Color;
}

@MessagePackObject({ typeName: interop('Note') })
export class Note {
  @Key(0) text!: string;
}

@MessagePackObject({ typeName: interop('Board') })
export class Board {
  @Key(0, t.typeless) note: unknown;
  @Key(1, Shape) shape!: Shape;
  @Key(2, t.array(t.string)) tags!: string[];
}

@MessagePackObject({ typeName: interop('Outer+Inner') })
export class Inner {
  @Key(0) depth!: number;
}

@MessagePackObject()
export class StringPair {
  @Key(0) left!: string;
  @Key(1) right!: string;
}
