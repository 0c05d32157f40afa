import { type Class, type Descriptor, type Formatter, Key, MessagePackObject, t, type TypeRef } from 'classpack';
import { Animal, Box, Circle, Color, Dog, type Json, Money, type Shape, Square, Status } from './models';

declare const json: Formatter<Json>;
declare const chosenAtRunTime: TypeRef;

type UserId = string & { readonly brand: 'UserId' };

interface Scores {
  maths: number;
  music?: number;
}

@MessagePackObject()
export class Exact {
  @Key(0) plain!: number;
  @Key(1, { since: 2 }) withOptions!: number;
  @Key(2, t.string, { maxLength: 9 }) text = '';
  @Key(3, t.boolean) flag = false;
  @Key(4, t.int64) big = 0n;
  @Key(5, t.bytes) data = new Uint8Array();
  @Key(6, t.enum(Status)) status = Status.Open;
  @Key(7, t.nullable(t.date)) at: Date | null = null;
  @Key(8, t.optional(t.string)) note?: string;
  @Key(9, t.tuple(t.string, t.int32)) pair!: [name: string, count: number];
  @Key(10, t.map(t.string, t.set(Circle))) groups = new Map<string, Set<Circle>>();
  @Key(11, t.union({ 0: Circle, 1: Square })) either!: Circle | Square;
  @Key(12, Money) price!: Money;
  @Key(13, Box) box!: Box<string>;
  @Key(14, t.custom('json', json)) tree!: Json;
  @Key(15, Float64Array) samples!: Float64Array;
  @Key(16, String) byClass = '';
}

@MessagePackObject()
export class Narrower {
  @Key(0, t.string) literal: 'a' | 'b' = 'a';
  @Key(1, t.string) branded!: UserId;
  @Key(2, t.uint8) status = Status.Open;
  @Key(3, t.string) color = Color.Red;
  @Key(4, Animal) dog!: Dog;
  @Key(5, t.record(t.number)) scores!: Scores;
  @Key(6, t.record(t.number)) byColor!: Partial<Record<Color, number>>;
  @Key(7, t.array(t.number)) point!: [number, number];
  @Key(8, t.any) settings!: { dark: boolean };
  @Key(9, t.typeless) shape!: Shape;
  @Key(10, t.array(t.any)) names!: string[];
  @Key(11, chosenAtRunTime) whatever!: Date;
  @Key(12, t.nullable(t.record(t.number))) maybeScores!: Scores | null;
}

@MessagePackObject()
export class Wider {
  @Key(0, t.union({ 0: Circle, 1: Square })) shape!: Shape;
  @Key(1, t.array(t.union({ 0: Circle, 1: Square }))) shapes: Shape[] = [];
  @Key(2, t.map(t.string, Circle)) byName!: ReadonlyMap<string, Shape>;
  @Key(3, t.record(Circle)) dictionary!: Record<string, Shape>;
  @Key(4, t.enum(Color)) color!: string;
  @Key(5, t.nullable(t.string)) unknown: unknown;
  @Key(6, t.nullable(t.string)) anything: any;
  @Key(7, t.array(t.string)) iterable!: Iterable<string>;
  @Key(8, t.string) optional?: string;
  @Key(9, t.string) nullable!: string | null;
  @Key(10, t.optional(t.int32)) withDefault = 3;
  @Key(11, t.nullable(t.string)) optionalAndNullable?: string | null;
  @Key(12, t.nullable(Circle)) maybeShape!: Shape | null;
}

@MessagePackObject()
export class ReadOnly {
  @Key(0, t.string) readonly constant = 'x';
  @Key(1, t.array(t.array(t.int32))) rows!: readonly (readonly number[])[];
  @Key(2, t.tuple(t.string, t.int32)) pair!: readonly [string, number];
  @Key(3, t.set(t.string)) tags!: ReadonlySet<string>;
  @Key(4, t.map(t.string, t.array(t.date))) dates!: ReadonlyMap<string, readonly Date[]>;
  @Key(5, t.record(t.array(t.string))) lists!: Readonly<Record<string, readonly string[]>>;
}

@MessagePackObject()
export class Members {
  @Key(0, t.string) private secret = '';
  @Key(1, t.nullable(t.string)) protected shared: string | null = null;
  @Key(2, t.int32) accessor count = 0;

  @Key(3, t.string) get text() {
    return this.secret;
  }
  set text(value) {
    this.secret = value;
  }

  @Key(4, t.string) set other(value: string) {
    this.secret = value;
  }
  get other() {
    return this.secret;
  }
}

@MessagePackObject()
export class Tree {
  @Key(0, t.nullable(() => Tree)) parent: Tree | null = null;
  @Key(1, t.array(() => Tree)) children: Tree[] = [];
  @Key(2, t.optional(() => Leaf)) leaf?: Leaf;
  @Key(3, t.array(() => Leaf)) inferred = [] as Leaf[];
}

@MessagePackObject()
export class Leaf {
  @Key(0, () => Tree) tree = new Tree();
}

@MessagePackObject()
export class Page<T extends Animal, Extra> {
  @Key(0, Animal) first!: T;
  @Key(1, t.array(() => Animal)) items: T[] = [];
  @Key(2, t.nullable(Animal)) last: T | null = null;
  @Key(3, t.typeless) extra!: Extra;
  @Key(4, t.array(t.any)) extras!: Extra[];
  @Key(5, t.optional(() => Page)) next?: Page<T, Extra>;
  @Key(6, t.int32) total = 0;
  @Key(7, t.any) private hidden?: Extra;
}

// As plain calls, and where a framework asks for a legacy decorator.
Key(0, t.number)(Circle.prototype, 'radius');
MessagePackObject()(Circle);
export const composable: PropertyDecorator[] = [Key(0), Key(0, t.string), Key(0, t.nullable(t.string))];

export function pageOf<T>(item: Descriptor<T> | Class<T>) {
  @MessagePackObject()
  class Page {
    @Key(0, t.array(item)) items: T[] = [];
    @Key(1, item) first!: T;
    @Key(2, t.optional(item)) next?: T;
  }
  return Page;
}
