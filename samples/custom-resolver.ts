import {
  CompositeResolver,
  EnumAsStringResolver,
  type Formatter,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  type Resolver,
  StandardResolver,
  t,
} from 'classpack';

class Money {
  constructor(
    readonly cents: number,
    readonly currency: string,
  ) {}
}

enum Status {
  Open,
  Paid,
}

@MessagePackObject()
class Invoice {
  @Key(0, () => Money) total = new Money(1250, 'EUR');
  @Key(1, t.enum(Status)) status = Status.Paid;
  @Key(2, t.array(t.date)) reminders = [new Date('2026-03-01')];
}

// A formatter writes and reads one type.
const moneyFormatter: Formatter<Money> = {
  serialize(writer, money) {
    writer.writeArrayHeader(2);
    writer.writeInteger(money.cents);
    writer.writeString(money.currency);
  },
  deserialize(reader) {
    if (reader.readArrayHeader() !== 2) throw new Error('money is [cents, currency]');
    return new Money(reader.readInteger(), reader.readString());
  },
};

const isoDateFormatter: Formatter<Date> = {
  serialize: (writer, date) => writer.writeString(date.toISOString()),
  deserialize: (reader) => new Date(reader.readString()),
};

// A resolver picks formatters. This one replaces a built-in one, at every depth.
const IsoDateResolver: Resolver = {
  getFormatter: (type) => (type.kind === 'date' ? isoDateFormatter : undefined),
};

const serializer = new MessagePackSerializer({
  resolver: CompositeResolver.create({
    formatters: [[Money, moneyFormatter]],
    resolvers: [IsoDateResolver, EnumAsStringResolver, StandardResolver],
  }),
});

const bytes = serializer.serialize(new Invoice());
const invoice = serializer.deserialize(bytes, Invoice);

console.log(`stored as ${JSON.stringify(serializer.deserialize(bytes))}`);
console.log(`total is Money: ${invoice.total instanceof Money}, status is ${Status[invoice.status]}`);
