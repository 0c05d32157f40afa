// Uses each of class-transformer's decorators on classes that have none of classpack's.
import 'reflect-metadata';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import { IsEmail, ValidationError } from 'class-validator';
import { ContractlessStandardResolver, MessagePackSerializer, ValidationFailedError } from 'classpack';

@Exclude()
class Card {
  @Expose() last4 = '4242';
  number = '4242 4242 4242 4242';
}

class Account {
  @Expose({ name: 'mail' }) @IsEmail() email = 'ada@example.com';
  @Exclude() password = 'secret';
  @Transform(({ value }) => String(value).toUpperCase(), { toPlainOnly: true }) country = 'ch';
  @Type(() => Card) cards: Card[] = [];
}

export function report() {
  const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
  const bytes = serializer.serialize(Object.assign(new Account(), { cards: [new Card()] }));
  const read = serializer.deserialize(serializer.serialize({ password: 'chosen', cards: [{}] }), Account);
  let failure: unknown;
  try {
    serializer.deserialize(serializer.serialize({ mail: 'nobody' }), Account);
  } catch (error) {
    failure = error instanceof ValidationFailedError && error.errors[0];
  }
  return {
    written: serializer.deserialize(bytes),
    password: read.password,
    hasCard: read.cards[0] instanceof Card,
    invalid: (failure as ValidationError | undefined)?.property,
    isValidationError: failure instanceof ValidationError,
  };
}
