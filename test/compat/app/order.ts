import { Min } from 'class-validator';
import {
  AfterDeserialize,
  IgnoreMember,
  Key,
  MessagePackObject,
  SerializationConstructor,
  t,
  Union,
  UnionCase,
  Use,
} from 'classpack';
import { Customer } from './customer.js';

export enum Status {
  Open,
  Shipped,
}

@MessagePackObject()
@SerializationConstructor
export class Line {
  @Key(0, t.string) readonly sku: string;
  @Key(1, t.int32) @Use(Min(1)) readonly quantity: number;

  constructor(sku: string, quantity: number) {
    this.sku = sku.toUpperCase();
    this.quantity = quantity;
  }
}

@Union(0, () => Card)
export abstract class Payment {}

@MessagePackObject({ typeName: 'Card' })
export class Card extends Payment {
  @Key(0) last4: string = '4242';
}

@UnionCase(Payment, 1)
@MessagePackObject()
export class Cash extends Payment {
  @Key(0, t.int64) cents: bigint = 0n;
}

@MessagePackObject()
export class Order {
  @Key(0) id: number = 0;
  @Key(1) status: Status = Status.Open;
  @Key(2) placedAt: Date = new Date(0);
  @Key(3) note: string | null = null;
  @Key(4, t.array(Line)) lines: Line[] = [];
  @Key(5, t.array(Payment)) payments: Payment[] = [];
  @Key(6, t.array(() => Customer)) buyers: Customer[] = [];
  @Key(7, t.map(t.string, t.bytes)) attachments: Map<string, Uint8Array> = new Map();
  @IgnoreMember() items?: number;
  #weight = 0;

  @Key(8, t.float64) get weight(): number {
    return this.#weight;
  }
  set weight(value: number) {
    this.#weight = value;
  }

  @AfterDeserialize() countItems(): void {
    this.items = this.lines.reduce((sum, line) => sum + line.quantity, 0);
  }
}
