// Results that wrap an instance or hide something, each with what a client must see in either format.
import { Exclude, Transform } from 'class-transformer';
import { IgnoreMember, Key, MessagePackObject, t } from 'classpack';
import Decimal from 'decimal.js';

@MessagePackObject()
class User {
  @Key('name', t.string) name = 'ada';
  @IgnoreMember() password = 'secret';
}

@MessagePackObject()
class Careless extends User {
  toJSON() {
    return { ...this };
  }
}

@MessagePackObject()
class Note {
  @Key('any', t.any) any: unknown = [hiding()];
  @Key('undeclared') undeclared: unknown = hiding();
  @Key('record', t.record(t.string)) record = hiding();
}

class Keyless {
  name = 'ada';
  @IgnoreMember() password = 'secret';
  @Exclude() hash = 'secret';
  toJSON() {
    return { ...this, isAdult: true };
  }
}

class Nesting {
  name = 'ada';
  settings = { password: 'secret' };
  @IgnoreMember() password = 'secret';
  @Transform(({ value }) => `*${value.slice(-1)}`) card = '4111';
  toJSON() {
    return { data: [{ ...this }], form: { password: 'required' } };
  }
}

export class Page {
  #items: unknown[];
  constructor(items: unknown[]) {
    this.#items = items;
  }
  toJSON() {
    return this.#items;
  }
}

class Envelope {
  onSent = () => {};
  constructor(readonly data: unknown) {}
}

class List extends Array {}

export function hiding(): Record<string, string> {
  return Object.defineProperty({ shown: 'a', token: 'secret' }, 'toJSON', { value: () => ({ shown: 'a' }) });
}

const ADA = { name: 'ada' };
const SHOWN = { shown: 'a' };

export const REPLIES: Record<string, [make: () => unknown, seen: unknown]> = {
  'private items': [() => new Page([new User()]), [ADA]],
  'wrappers in wrappers': [() => ({ a: new Page([new Envelope(new Page([new User()]))]) }), { a: [{ data: [ADA] }] }],
  'a closure': [() => ({ toJSON: () => new User() }), ADA],
  'an undecorated envelope': [() => new Envelope([new User()]), { data: [ADA] }],
  'a subclass of Array': [() => List.of(new User()), [ADA]],
  'a function with a toJSON': [() => [Object.assign(() => {}, { toJSON: () => new User() })], [ADA]],
  'a toJSON that is not enumerable': [hiding, SHOWN],
  'an inherited toJSON': [() => Object.assign(Object.create({ toJSON: () => SHOWN }), { token: 'secret' }), SHOWN],
  'a toJSON that spreads its object': [
    () => ({
      ...SHOWN,
      token: 'secret',
      toJSON() {
        return { ...this, token: undefined };
      },
    }),
    SHOWN,
  ],
  'a toJSON that hides an instance': [() => ({ user: new User(), toJSON: () => SHOWN }), SHOWN],
  'a toJSON that takes its key, or gives nothing': [
    () => ({ user: new User(), key: { toJSON: (key) => key }, gone: { toJSON() {} } }),
    { user: ADA, key: 'key' },
  ],
  'a Map of wrappers': [() => new Map([['a', new Page([new User(), hiding()])]]), { a: [ADA, SHOWN] }],
  "a library's value beside an instance": [() => [new User(), new Decimal('1.10')], [ADA, '1.1']],
  'a class with keys and a toJSON': [() => new Careless(), ADA],
  'a class with no keys whose toJSON spreads it': [() => new Keyless(), { ...ADA, isAdult: true }],
  'a toJSON that spreads its instance further down': [
    () => new Nesting(),
    { data: [{ ...ADA, settings: { password: 'secret' }, card: '*1' }], form: { password: 'required' } },
  ],
  'a toJSON inside an instance': [() => new Note(), { any: [SHOWN], undeclared: SHOWN, record: SHOWN }],
};
