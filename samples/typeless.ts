import { Key, MessagePackError, MessagePackObject, t, Typeless } from 'classpack';

@MessagePackObject({ typeName: 'Shop.SignedUp' })
class SignedUp {
  @Key(0) email = 'ada@example.com';
}

@MessagePackObject({ typeName: 'Shop.Ordered', aliases: ['Shop.Bought'] })
class Ordered {
  @Key(0, t.set(t.string)) products = new Set(['tea', 'cake']);
}

// The data names its classes, so neither call takes a type.
const bytes = Typeless.serialize([new SignedUp(), new Ordered()]);

for (const event of Typeless.deserialize(bytes) as unknown[]) {
  if (event instanceof SignedUp) console.log(`SignedUp: ${event.email}`);
  if (event instanceof Ordered) console.log(`Ordered: ${[...event.products].join(', ')}`);
}

// A name builds a class only where the reader has registered it.
class Refunded {
  cents = 250;
}

try {
  Typeless.deserialize(Typeless.serialize(new Refunded(), { knownTypes: [Refunded] }));
} catch (error) {
  if (!(error instanceof MessagePackError)) throw error;
  console.log(`an unregistered name is refused: ${error.code}`);
}
