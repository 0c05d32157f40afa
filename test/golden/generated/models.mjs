import { AfterDeserialize, Key, MessagePackObject, t, UnionCase } from 'classpack';

function declare(Class, members, options) {
  for (const [name, [key, ...rest]] of Object.entries(members)) Key(key, ...rest)(Class.prototype, name);
  MessagePackObject(options)(Class);
}

export class Payment {}
class Card extends Payment {
  last4 = '4242';
}
declare(Card, { last4: ['last4', t.string, { maxLength: 4, aliases: ['digits'] }] }, { retiredKeys: ['cvc'] });
UnionCase(Payment, 1)(Card);

class Line {
  sku = 'tea';
}
declare(Line, { sku: [0, t.string] }, { version: 1, versionKey: 1 });

export class Order {
  id = 7;
  state = 1;
  lines = [new Line()];
  payment = new Card();
  to = { city: 'Rome' };
  note = 'a';
  check() {}
}
AfterDeserialize()(Order.prototype, 'check');
declare(Order, {
  id: [0, t.int32],
  state: [1, t.enum({ Open: 0, Paid: 1 })],
  lines: [2, t.array(Line)],
  payment: [3, Payment],
  to: [4, t.object({ city: t.string })],
  note: [6],
});
