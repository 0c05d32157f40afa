import { Exclude, Expose, Type } from 'class-transformer';
import { IsInt } from 'class-validator';
import 'reflect-metadata';
import { IgnoreMember, Key, MessagePackObject, t } from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

@MessagePackObject()
class Item {
  @Key(0) id = 0;
  @Key(1) tag = '';
}

onBothPaths((serializer) => {
  const stored = (value: unknown) => serializer.deserialize(serializer.serialize(value));

  test('int keys give an array, which reads as a real instance and writes back the same', () => {
    const item = serializer.deserialize(bytes('92 07 a1 78'), Item);
    expect(item).toStrictEqual(Object.assign(new Item(), { id: 7, tag: 'x' }));
    expect(hex(serializer.serialize(item))).toBe('92 07 a1 78');
  });

  test('int keys go by number with nil in the gaps, and string keys go in declared order', () => {
    @MessagePackObject()
    class Sparse {
      @Key(3) last = 3;
      @Key(1) first = 1;
    }
    @MessagePackObject()
    class Named {
      @Key('z') first = 1;
      @Key('a') last = 2;
    }
    expect(hex(serializer.serialize(new Sparse()))).toBe('94 c0 01 c0 03');
    expect(hex(serializer.serialize(new Named()))).toBe('82 a1 7a 01 a1 61 02');
  });

  test('an unset optional member is nil, and comes back unset', () => {
    @MessagePackObject()
    class Sparse {
      @Key(0) bare?: string;
      @Key(1, t.optional(t.string)) typed?: string;
      @Key(2, t.optional(t.any)) open?: unknown;
    }
    expect(hex(serializer.serialize(new Sparse()))).toBe('93 c0 c0 c0');
    expect(serializer.clone(new Sparse())).toStrictEqual(new Sparse());
  });

  test('decorators work as plain calls', () => {
    class Point {}
    Key(0, t.int32)(Point.prototype as never, 'x');
    Key(1)(Point.prototype, 'label');
    IgnoreMember()(Point.prototype, 'cache');
    MessagePackObject()(Point);
    const point = Object.assign(new Point(), { x: 1, label: 'a', cache: 9 });
    expect(hex(serializer.serialize(point))).toBe('92 01 a1 61');
    expect(serializer.clone(point)).toStrictEqual(Object.assign(new Point(), { x: 1, label: 'a' }));
  });

  test('accessors, `accessor` members and private members are stored', () => {
    @MessagePackObject()
    class Gauge {
      #level = 0;
      @Key(0) private unit = 'bar';
      @Key(1) accessor label = '';
      @Key(2, t.int32) get level() {
        return this.#level;
      }
      set level(level) {
        this.#level = level;
      }
      describe() {
        return `${this.label} ${this.#level} ${this.unit}`;
      }
    }
    const gauge = serializer.deserialize(bytes('93 a1 6d a1 61 05'), Gauge);
    expect(gauge.describe()).toBe('a 5 m');
    expect(hex(serializer.serialize(gauge))).toBe('93 a1 6d a1 61 05');
  });

  test('a subclass adds to the keys of its bases, may declare a member again, and leaves them as they were', () => {
    abstract class Entity {
      @Key(0, t.any) id: number | string = 1;
    }
    @MessagePackObject()
    class Person extends Entity {
      @Key(1) name = 'a';
    }
    @MessagePackObject()
    class Guest extends Person {
      @Key(0, t.string) override id = 'g';
      @Key(2) room = 4;
    }
    expect(stored(new Guest())).toEqual(['g', 'a', 4]);
    expect(stored(new Person())).toEqual([1, 'a']);
    expect(serializer.clone(new Guest())).toStrictEqual(new Guest());
  });

  test('classes may refer to themselves and to each other', () => {
    @MessagePackObject()
    class Team {
      @Key(0, t.array(() => Player)) players: Player[] = [];
      @Key(1, t.nullable(() => Team)) rival: Team | null = null;
    }
    @MessagePackObject()
    class Player {
      @Key(0, t.optional(Team)) formerTeam?: Team;
    }
    const player = Object.assign(new Player(), { formerTeam: new Team() });
    const team = Object.assign(new Team(), { players: [player], rival: new Team() });
    expect(hex(serializer.serialize(team))).toBe('92 91 91 92 90 c0 92 90 c0');
    expect(serializer.clone(team)).toStrictEqual(team);
  });

  test('a subclass, a plain object and null are not taken for the class', () => {
    class Special extends Item {}
    const refusal = (value: unknown) => thrown(() => serializer.serialize(value as Item, Item)).message;
    serializer.serialize(new Item());
    expect(refusal(new Special())).toMatch('found an instance of Special. Add @Union(tag, () => Special) to Item');
    expect(refusal({ id: 1, tag: '' })).toMatch('found a plain object. Make an instance');
    expect(refusal(null)).toMatch('found null. To allow that, use t.nullable');
  });

  test('null is refused where it would come back as the initializer', () => {
    expect(thrown(() => serializer.serialize(Object.assign(new Item(), { tag: null }))).message).toBe(
      'Item.tag: is null or undefined, and would come back as its initializer. Declare it t.nullable(…)',
    );
  });

  test('an instance that its constructor froze is an error, not an empty result', () => {
    @MessagePackObject()
    class Frozen {
      @Key(0) size = 0;
      constructor() {
        Object.freeze(this);
      }
    }
    expect(thrown(() => serializer.deserialize(bytes('91 05'), Frozen)).path).toBe('Frozen.size');
  });

  test('@Type gives the type of a keyed member', () => {
    @MessagePackObject()
    class Basket {
      @Key(0) @Type(() => Item) best?: Item;
      @Key(1) @Type(() => Item) all = [new Item()];
      @Key(2) @Type(() => Item) byName = new Map([['a', new Item()]]);
    }
    const basket = Object.assign(new Basket(), { best: new Item() });
    expect(stored(basket)).toEqual([[0, ''], [[0, '']], { a: [0, ''] }]);
    expect(serializer.clone(basket)).toStrictEqual(basket);
  });

  describe('keyAsPropertyName', () => {
    test('stores the fields of the class and its bases by name, and heeds keys and ignored members', () => {
      class Entity {
        id = 1;
      }
      @MessagePackObject({ keyAsPropertyName: true })
      class User extends Entity {
        name!: string;
        @Key('born', t.date) birthday = new Date(0);
        @IgnoreMember() cache = 9;
        greet = () => 'hello';
      }
      const user = Object.assign(new User(), { name: 'a' });
      expect(stored(user)).toEqual({ id: 1, name: 'a', born: new Date(0) });
      expect(serializer.clone(user)).toMatchObject({ id: 1, name: 'a', birthday: new Date(0) });
    });

    test('stores accessors over #private state, and not those over public fields', () => {
      @MessagePackObject({ keyAsPropertyName: true })
      class Square {
        side = 1;
        accessor color = 'red';
        get area() {
          return this.side ** 2;
        }
        set area(area) {
          this.side = Math.sqrt(area);
        }
      }
      const square = Object.assign(new Square(), { side: 3, color: 'blue' });
      expect(stored(square)).toEqual({ side: 3, color: 'blue' });
      expect(serializer.clone(square).color).toBe('blue');
    });

    test('finds a field that no instance shows by its validation rule or its @Expose', () => {
      @MessagePackObject({ keyAsPropertyName: true })
      class Dto {
        @IsInt() declare count: number;
        @Expose({ name: 'n' }) declare name: string;
        @Exclude() secret = 's';
        @Expose() get double() {
          return this.count * 2;
        }
      }
      const dto = Object.assign(new Dto(), { count: 2, name: 'a' });
      expect(stored(dto)).toEqual({ count: 2, n: 'a', double: 4 });
      expect(serializer.with({ unknownMembers: 'throw' }).clone(dto)).toStrictEqual(dto);
    });

    test('refuses any instance with a field that it could not find', () => {
      @MessagePackObject({ keyAsPropertyName: true })
      class Dto {
        id = 0;
        @Key('label') accessor label = '';
        declare late?: string;
      }
      serializer.serialize(new Dto());
      expect(thrown(() => serializer.serialize(Object.assign(new Dto(), { late: 'x' }))).message).toBe(
        'Dto.late: is not a field of a new instance, so it would be lost. Add @Key, or @IgnoreMember()',
      );
    });
  });
});
