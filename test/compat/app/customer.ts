import { Exclude, Expose, Type } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { Key, MessagePackObject, t, Use } from 'classpack';
import { Order } from './order.js';

@MessagePackObject({ keyAsPropertyName: true })
export class Address {
  @Use(Expose({ name: 'town' })) city: string = 'Zürich';
  @Use(Exclude()) doorCode: string = 'unset';
}

@MessagePackObject()
export class Customer {
  @Key('email') @Use(IsEmail()) email: string = 'ada@example.com';
  @Key('addresses') @Use(Type(() => Address)) addresses: Address[] = [];
  // This module and order.ts import each other.
  @Key('drafts', t.array(() => Order)) drafts: Order[] = [];
}
