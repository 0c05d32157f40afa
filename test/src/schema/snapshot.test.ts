import { Type } from 'class-transformer';
import {
  CompositeResolver,
  ContractlessStandardResolver,
  type Formatter,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  SerializationConstructor,
  StandardResolver,
  surrogateFormatter,
  t,
  Union,
} from 'classpack';
import { checkSchema, snapshotSchema } from 'classpack/archive';
import { changes, declared } from './declare';

const ref = (name: string) => ({ kind: 'ref', name });
const formatter: Formatter<any> = { serialize: (writer) => writer.writeNil(), deserialize: (reader) => reader.skip() };
const rootOf = (type: any, options = {}) =>
  snapshotSchema({ T: type }, { serializer: new MessagePackSerializer(options) }).roots.T;
const membersOf = (type: any) => (Object.values(snapshotSchema(type).definitions)[0] as any).members;

test('a snapshot has names, keys, types, enum names, unions and versions', () => {
  enum Status {
    Open,
    Paid = 5,
  }
  @MessagePackObject()
  @Union('card', () => Card)
  class Payment {}
  @MessagePackObject()
  class Card extends Payment {}
  @MessagePackObject({ version: 2, retiredKeys: ['old'] })
  @Migrate(1, t.any, () => ({}))
  class Order {
    @Key('s', t.enum(Status), { aliases: ['state'] }) status!: Status;
    @Key('p', t.array(Payment), { maxLength: 9 }) payments: Payment[] = [];
  }

  const empty = { kind: 'object', layout: 'array', members: [] };
  expect(snapshotSchema([Order])).toStrictEqual({
    classpackSchema: 1,
    roots: { Order: ref('Order') },
    definitions: {
      Order: {
        kind: 'object',
        layout: 'map',
        members: [
          { name: 'status', key: 's', type: ref('Order.status'), required: true, aliases: ['state'] },
          { name: 'payments', key: 'p', type: { kind: 'array', of: ref('Payment') }, maxLength: 9 },
        ],
        retiredKeys: ['old'],
        version: 2,
        versionKey: '$v',
        earlier: ['any'],
      },
      'Order.status': {
        kind: 'enum',
        storedAs: 'value',
        members: [
          { name: 'Open', value: 0 },
          { name: 'Paid', value: 5 },
        ],
      },
      Payment: {
        kind: 'union',
        cases: [
          { tag: 'card', type: ref('Card') },
          { tag: null, type: ref('Payment#2') },
        ],
      },
      Card: empty,
      'Payment#2': empty,
    },
  });
});

test('what a formatter of your own writes is opaque, and a surrogate is what it stands for', () => {
  class Money {}
  const overriding = (type: any, using = formatter) => ({
    resolver: CompositeResolver.create({ formatters: [[type, using]], resolvers: [StandardResolver] }),
  });
  const extensions = [{ code: 5, class: Money, encode: () => new Uint8Array(0), decode: () => new Money() }];
  expect(rootOf(t.array(t.date), overriding(t.date))).toEqual({ kind: 'array', of: { kind: 'opaque', name: 'date' } });
  expect(rootOf(Money, overriding(Money))).toEqual({ kind: 'opaque', name: 'Money' });
  expect(rootOf(Money, overriding(Money, surrogateFormatter(t.int64, { to: () => 0n, from: () => new Money() })))).toBe(
    'int64',
  );
  expect(rootOf(Money, { extensions })).toEqual({ kind: 'opaque', name: 'ext 5' });
  expect(rootOf(Money, { resolver: ContractlessStandardResolver })).toEqual(ref('Money'));
});

test("a member's formatter counts, not its descriptor", () => {
  @MessagePackObject()
  class Event {
    @Key(0, t.date) @MessagePackFormatter(formatter) at!: Date;
    @Key(1, t.nullable(t.date))
    @MessagePackFormatter(surrogateFormatter(t.safeInt, { to: Number, from: (ms) => new Date(ms) }))
    until!: Date | null;
  }
  expect(membersOf(Event).map(({ type }) => type)).toEqual([
    { kind: 'opaque', name: 'member formatter' },
    { kind: 'nullable', of: 'safeInt' },
  ]);
});

test('a member with a default in a serialization constructor is not required', () => {
  @MessagePackObject()
  @SerializationConstructor('cents', 'currency')
  class Price {
    @Key(0, t.int32) readonly cents: number;
    @Key(1, t.string) readonly currency: string;
    constructor(cents: number, currency = 'EUR') {
      this.cents = Math.round(cents);
      this.currency = currency;
    }
  }
  expect(membersOf(Price).map(({ required }) => required)).toEqual([true, undefined]);
});

test("class-transformer's @Type reads one value or many, but cannot become just one of the two", () => {
  const Line = declared('Line', { id: [0, t.int8] });
  @MessagePackObject()
  class Hinted {
    @Key(0) @Type(() => Line) lines?: unknown;
  }
  for (const type of [Line, t.array(Line)]) {
    const typed = declared('Typed', { lines: [0, t.optional(type)] });
    expect([changes(typed, Hinted), changes(Hinted, typed)]).toEqual([[], ['retyped:Typed.lines']]);
  }
});

test('odd class names stay plain keys', () => {
  const type = declared('__proto__', { a: [0, t.int8] });
  const snapshot = JSON.parse(JSON.stringify(snapshotSchema(type)));
  expect(Object.keys(snapshot.definitions)).toEqual(['__proto__']);
  expect(checkSchema(snapshot, type)).toEqual([]);
});
