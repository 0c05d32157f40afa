import { IsEmail, IsOptional, MinLength, ValidateIf } from 'class-validator';
import { deserialize, Key, MessagePackObject, serialize, t, Use, ValidationFailedError } from 'classpack';

// The condition on `phone` is written just as that of @IsOptional is, but for another member.
const other = 'country';

@MessagePackObject()
class Contact {
  @Key(0, t.nullable(t.string)) @Use(IsOptional(), IsEmail()) #email: string | null = null;
  @Key(1, t.nullable(t.string)) country: string | null = null;
  @Key(2, t.string)
  @Use(ValidateIf((contact) => contact[other] !== null && contact[other] !== undefined), MinLength(5))
  phone = '';

  get email() {
    return this.#email;
  }
}

function invalidIn(members: unknown[]) {
  try {
    deserialize(serialize(members), Contact);
    return [];
  } catch (error) {
    if (error instanceof ValidationFailedError)
      return error.errors.map(({ property }) => property.replace(/^#.*/, '#email'));
    throw error;
  }
}

console.log(
  JSON.stringify({
    absent: invalidIn([null, 'CH', '12345']),
    private: invalidIn(['nobody', 'CH', '12345']),
    conditionFails: invalidIn([null, null, '1']),
    conditionHolds: invalidIn([null, 'CH', '1']),
  }),
);
