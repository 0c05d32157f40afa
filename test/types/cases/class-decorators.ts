import {
  AfterDeserialize,
  BeforeSerialize,
  type Formatter,
  IgnoreMember,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  Migrate,
  SerializationConstructor,
  t,
  Union,
  UnionCase,
  Use,
} from 'classpack';
import { Expose, Type } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { typeOf } from './expect';
import { Circle, Money } from './models';

declare const money: Formatter<Money>;
declare const MoneyFormatter: new () => Formatter<Money>;

@Union(0, () => Card)
export abstract class Payment {
  @Key(0) @MessagePackFormatter(money) amount!: Money;
  @Key(1) @MessagePackFormatter(MoneyFormatter) fee!: Money;
  @IgnoreMember() private cache?: string;

  @BeforeSerialize() protected flush() {}
  @AfterDeserialize() private restore() {}
}

@MessagePackObject({ typeName: 'card' })
export class Card extends Payment {
  @Key(2) @Use(IsEmail(), Expose({ name: 'mail' })) email = '';
  @Key(3) @Use(Type(() => Circle)) logo?: Circle;
}

@UnionCase(Payment, 1)
@Use(Expose())
export class Cash extends Payment {}

@UnionCase(Payment, 2) // error: not assignable to parameter of type 'Class<Payment>'
export class NoPayment {}

@MessagePackObject({ versoin: 2 }) // error: 'versoin' does not exist
@MessagePackFormatter({ serialize() {} }) // error: 'deserialize' is missing
export class Mistyped {}

@MessagePackObject()
@SerializationConstructor
export class ByConstructor {
  private constructor(readonly id: number) {}
}

@SerializationConstructor('id')
export class ByFactory {
  @SerializationConstructor static all() {}
  @SerializationConstructor('id') static named() {}
}

class CustomerV1 {
  name = '';
}

@MessagePackObject({ version: 5 })
@Migrate(1, t.tuple(t.string, t.int64), (old) => (typeOf(old).is<[string, bigint]>(), { name: old[0] }))
@Migrate(2, CustomerV1, (old) => (typeOf(old).is<CustomerV1>(), old))
@Migrate(3, () => CustomerV1, (old) => Object.assign(new Customer(), { names: old.name.split(' ') }))
@Migrate(4, (old: Customer) => old)
export class Customer {
  @Key('names', t.array(t.string)) names: string[] = [];
}

Migrate(1, CustomerV1, (old) => ({ name: old.title })); // error: 'title' does not exist on type 'CustomerV1'
Migrate(1, CustomerV1, (old: Customer) => old); // error: 'names' is missing
Migrate(1, CustomerV1, (old) => void old); // error: not assignable to type 'object'

@Migrate(1, (old: Customer) => old) // error: not assignable to parameter of type 'Class<Customer>'
export class NoCustomer {}
