// Writing refuses an instance that reading could not build again, and harms none while it finds that out.
import { EventEmitter } from 'node:events';
import { Expose, Type } from 'class-transformer';
import {
  AfterDeserialize,
  ContractlessStandardResolver,
  deserialize,
  IgnoreMember,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  SerializationConstructor,
  serialize,
  surrogateFormatter,
  t,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { thrown } from '../support/thrown';

onBothPaths((keyed) => {
  const serializer = keyed.with({ resolver: ContractlessStandardResolver });
  const refusal = (value: unknown) => thrown(() => serializer.serialize(value)).message;

  describe('state outside properties', () => {
    test.each<[any, (instance: any) => unknown]>([
      [Map, (map) => map.set('a', 1)],
      [Set, (set) => set.add(1)],
      [Array, (list) => list.push(1)],
      [Date, (date) => date.setTime(5)],
      [Error, (error) => Object.defineProperty(error, 'message', { value: 'oh' })],
      [Error, (error) => Object.defineProperty(error, 'cause', { value: 'oh' })],
    ])('a keyed subclass of %p is written only while it would come back', (Base, fill) => {
      @MessagePackObject()
      class Labelled extends Base {
        @Key(0, t.string) label = 'x';
        constructor() {
          super(...(Base === Date ? [0] : []));
        }
      }
      const instance = new Labelled();
      expect(serializer.clone(instance).label).toBe('x');
      fill(instance);
      expect(refusal(instance)).toContain('would be lost');
    });

    test('a subclass of Map keeps its entries through a keyed accessor or through hooks', () => {
      @MessagePackObject()
      class Registry extends Map<string, number> {
        @Key(0, t.array(t.tuple(t.string, t.int32))) get all() {
          return [...this];
        }
        set all(entries: [string, number][]) {
          for (const [key, value] of entries) this.set(key, value);
        }
      }
      @MessagePackObject()
      class Index extends Set<string> {
        @Key(0, t.array(t.string)) words = ['tea'];
        @AfterDeserialize() fill() {
          for (const word of this.words) this.add(word);
        }
      }
      expect([...serializer.clone(new Registry([['a', 1]]))]).toEqual([['a', 1]]);
      expect([...serializer.clone(new Index(['tea']))]).toEqual(['tea']);
    });

    test('what a getter shows of a #private field or a WeakMap is not lost, also on a later instance', () => {
      const notes = new WeakMap<object, unknown>();
      class Link {
        name = 'a';
        #target = new URL('https://example.com/');
        get target() {
          return this.#target;
        }
        get note() {
          return notes.get(this);
        }
        move() {
          this.#target = new URL('https://example.org/');
        }
      }
      const [moved, noted] = [new Link(), new Link()];
      expect(serializer.clone(moved).name).toBe('a');
      moved.move();
      notes.set(noted, 'hi');
      expect(refusal(moved)).toContain('Link.target would be lost');
      expect(refusal(noted)).toContain('Link.note would be lost');
    });

    test('a getter that is ignored, a method that is private and a framework’s symbols are no reason to refuse', () => {
      class Job extends EventEmitter {
        #secret = Math.random();
        @IgnoreMember() get secret() {
          return this.#secret;
        }
      }
      for (const name of Object.keys(new EventEmitter())) IgnoreMember()(Job.prototype, name);
      class Filter {
        #check() {}
        run() {
          this.#check();
        }
      }
      expect(deserialize(serializer.serialize([new Job().once('x', () => {}), new Filter()]))).toEqual([{}, {}]);
    });

    test('a class with no property is sent to a surrogate, which then works', () => {
      const state = Symbol();
      class ObjectId {
        constructor(id = 'fresh') {
          this[state] = id;
        }
        toString() {
          return this[state];
        }
      }
      class Row {
        @Type(() => ObjectId) id = new ObjectId('kept');
      }
      expect(refusal(new Row())).toContain(
        'MessagePackFormatter(surrogateFormatter(t.string, { to, from }))(ObjectId)',
      );
      MessagePackFormatter(surrogateFormatter(t.string, { to: String, from: (id) => new ObjectId(id) }))(ObjectId);
      expect(String(serializer.with({}).clone(new Row()).id)).toBe('kept');
    });
  });

  describe('constructors', () => {
    test('a class that needs arguments, freezes or reuses its instance is refused when it is written', () => {
      class Email {
        constructor(readonly text = '') {
          if (!text.includes('@')) throw new Error('bad email');
        }
      }
      class Frozen {
        id = 1;
        constructor() {
          Object.freeze(this);
        }
      }
      const known = new Map();
      class Currency {
        constructor(readonly code = 'USD') {
          return known.get(code) ?? known.set(code, this).get(code);
        }
      }
      expect(refusal(new Email('a@b'))).toContain('threw when called with no arguments (bad email)');
      expect(refusal(new Frozen())).toContain('freezes it');
      expect(refusal(new Currency('EUR'))).toContain('gives the same instance each time');
      expect(new Currency().code).toBe('USD');
    });

    test('one that changes a value each time is refused, though zero passes it', () => {
      @MessagePackObject()
      @SerializationConstructor
      class Price {
        @Key(0, t.int32) cents: number;
        constructor(euros: number) {
          this.cents = euros * 100;
        }
      }
      expect(serializer.clone(new Price(0)).cents).toBe(0);
      expect(refusal(new Price(5))).toContain('Price.cents: would be changed on reading');
    });

    test('a member that a bare or an inherited constructor passes over is not lost', () => {
      @MessagePackObject()
      @SerializationConstructor
      class Task {
        @Key(0, t.int32) id: number;
        @Key(1, t.string) state = 'new';
        constructor(id: number, _logger: unknown) {
          this.id = id;
        }
      }
      expect(thrown(() => serializer.deserialize(serialize([1, 'done']), Task)).path).toBe('Task.state');
    });

    test('one that sorts its arguments is not taken for one that swaps them', () => {
      @MessagePackObject()
      @SerializationConstructor('low', 'high')
      class Range {
        @Key(0, t.int32) low: number;
        @Key(1, t.int32) high: number;
        constructor(one: number, other: number) {
          [this.low, this.high] = [Math.min(one, other), Math.max(one, other)];
        }
      }
      expect(serializer.deserialize(serialize([5, 1]), Range)).toEqual(new Range(1, 5));
    });

    test('two swapped values that have no property are noticed', () => {
      @MessagePackObject()
      @SerializationConstructor
      class Redirect {
        @Key(0, t.url) to: URL;
        @Key(1, t.url) from: URL;
        constructor(from: URL, to: URL) {
          [this.from, this.to] = [from, to];
        }
      }
      expect(refusal(new Redirect(new URL('https://example.com/'), new URL('https://example.org/')))).toContain(
        "in the parameters' order",
      );
    });

    test('a missing argument is an error where it gave NaN, an invalid date or "undefined", and NaN may be an initializer', () => {
      @MessagePackObject()
      @SerializationConstructor('name')
      class Tag {
        @Key(0, t.string) name: string;
        @Key(1, t.float64) weight = NaN;
        constructor(name: string) {
          this.name = String(name);
        }
      }
      expect(thrown(() => serializer.deserialize(serialize([]), Tag)).path).toBe('Tag.name');
      expect(serializer.deserialize(serialize(['a']), Tag).weight).toBeNaN();
    });

    test('null is refused where a default would replace it, though the first instance had no default to give', () => {
      @MessagePackObject()
      @SerializationConstructor('name', 'nick')
      class User {
        @Key(0) name?: string;
        @Key(1) nick?: string | null;
        constructor(name?: string, nick: string | null = name!) {
          Object.assign(this, { name, nick });
        }
      }
      expect(serializer.clone(new User(undefined, null)).nick).toBeUndefined();
      expect(refusal(new User('Ada', null))).toContain('User.nick: is null or undefined');
    });

    test('a rehearsal changes nothing in the instance that is written', () => {
      @MessagePackObject()
      class Line {
        @IgnoreMember() order?: unknown;
      }
      @MessagePackObject()
      @SerializationConstructor('key', 'day', 'lines')
      class Order {
        @Key(0, t.bytes) key: Uint8Array;
        @Key(1, t.date) day: Date;
        @Key(2, t.array(Line)) lines: Line[];
        constructor(key: Uint8Array, day: Date, lines: Line[]) {
          [this.key, this.day, this.lines] = [key.slice(), new Date(day), lines];
          key.fill(0);
          day.setTime(0);
          for (const line of lines) line.order = this;
        }
      }
      const order = new Order(Uint8Array.of(7), new Date(5), [new Line()]);
      expect(deserialize(serializer.serialize(order))).toEqual([Uint8Array.of(7), new Date(5), [[]]]);
      expect(order.lines[0]!.order).toBe(order);
    });
  });

  test('two members under one key are refused, and an exposed key does not fill the field of its name', () => {
    class Pair {
      @Expose({ name: 'x' }) a = 1;
      @Expose({ name: 'x' }) b = 2;
    }
    class Login {
      @Expose({ name: 'password' }) masked = '';
      password = '';
    }
    expect(refusal(new Pair())).toContain('has the key "x", which b has too');
    expect({ ...serializer.deserialize(serialize({ password: '***' }), Login) }).toEqual({
      masked: '***',
      password: '',
    });
  });

  test('an object that inherits from a contractless instance is refused, also after a real one', () => {
    class Settings {
      size = 1;
    }
    serializer.serialize(new Settings(), Settings);
    expect(thrown(() => serializer.serialize(Object.create(new Settings()), Settings)).code).toBe('TYPE_MISMATCH');
  });
});
