// Puts the model through classpack, and says what happened in terms that minifying does not change.
import 'reflect-metadata';
import { MessagePackSerializer, TruncatedError, Typeless, ValidationFailedError } from 'classpack';
import { Address, Customer } from './customer.js';
import { Card, Cash, Line, Order, Status } from './order.js';

function sampleOrder(): Order {
  const address = Object.assign(new Address(), { doorCode: '1234' });
  return Object.assign(new Order(), {
    id: 70_000,
    status: Status.Shipped,
    placedAt: new Date('2024-02-29T12:00:00.250Z'),
    note: 'Ring twice, 日本語 🎁. '.repeat(8),
    lines: [new Line('a-1', 2), new Line('b-2', 300)],
    payments: [new Card(), Object.assign(new Cash(), { cents: 2n ** 60n })],
    buyers: [Object.assign(new Customer(), { addresses: [address] })],
    attachments: new Map([['logo', Uint8Array.of(1, 2, 3)]]),
    weight: 1.5,
  });
}

function hex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join(' ');
}

function errorOf(work: () => unknown): unknown {
  try {
    return work();
  } catch (error) {
    return error;
  }
}

export function report(codegen = true) {
  const serializer = new MessagePackSerializer({ codegen, codegenAfter: 0 });
  const written = serializer.serialize(sampleOrder());
  const read = serializer.deserialize(written, Order);
  const packed = serializer.with({ compression: 'lz4Block' }).serialize(read);

  const invalid = sampleOrder();
  invalid.lines.push(new Line('c-3', 0));
  invalid.buyers[0]!.email = 'nobody';
  const failure = errorOf(() => serializer.deserialize(serializer.serialize(invalid), Order));
  const cutShort = errorOf(() => serializer.deserialize(written.subarray(0, 20), Order));

  return {
    written: hex(written),
    writtenAgain: hex(serializer.serialize(serializer.deserialize(packed, Order))),
    items: read.items,
    isRealInstance: {
      order: read instanceof Order,
      line: read.lines[0] instanceof Line,
      unionCases: read.payments[0] instanceof Card && read.payments[1] instanceof Cash,
      byTypeHint: read.buyers[0]!.addresses[0] instanceof Address,
      typeless:
        Typeless.deserialize(Typeless.serialize(new Card(), { codegen, codegenAfter: 0 }), {
          codegen,
          codegenAfter: 0,
        }) instanceof Card,
      error: cutShort instanceof TruncatedError,
    },
    invalidMembers: failure instanceof ValidationFailedError && failure.message.match(/\w+\[\d\]\.\w+/g)?.sort(),
  };
}
