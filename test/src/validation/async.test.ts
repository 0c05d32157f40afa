import * as cv from 'class-validator';
import { deserialize, deserializeAsync, Key, MessagePackObject, serialize, t } from 'classpack';
import { thrown } from '../../support/thrown';
import { listed, make } from './failures';

const outage = new Error('no database');

async function isFree(name) {
  await new Promise((resolve) => setImmediate(resolve));
  if (name === 'crash') throw outage;
  return name !== 'taken';
}

@cv.ValidatorConstraint({ name: 'isFree', async: true })
class IsFree {
  validate = isFree;
  defaultMessage = () => '$value is in use';
}

@MessagePackObject()
class User {
  @Key(0) @cv.IsOptional() @cv.Validate(IsFree, { context: { status: 409 } }) name?: string;
  @Key(1) @cv.Min(0) age: number = 0;
}

/** Returns a promise for some values, and is not declared async. */
function validate(name) {
  if (name === 'throw') throw outage;
  return name.length > 1 ? isFree(name) : name !== '';
}

@MessagePackObject()
class Team {
  @Key(0) @cv.ValidateBy({ name: 'isFree', validator: { validate } }, { each: true }) names: string[] = [];
}

const rejection = (value, type) =>
  deserializeAsync(serialize(value, type), type).then(
    () => undefined,
    (error) => error,
  );

test('deserializeAsync returns a value that passes its async rules', async () => {
  const users = [make(User, { name: 'ada' })];
  expect(await deserializeAsync(serialize(users, t.array(User)), t.array(User))).toEqual(users);
});

test('deserializeAsync runs sync rules when it meets no async one', async () => {
  expect(await rejection(new User(), User)).toBeUndefined();
  expect(listed(await rejection(make(User, { age: -1 }), User))).toEqual(['User.age min']);
});

test('async and sync failures are listed together, in the order of the data', async () => {
  const users = [make(User, { name: 'taken' }), make(User, { name: 'ada', age: -1 })];
  expect(listed(await rejection(users, t.array(User)))).toEqual(['$[0].name isFree', '$[1].age min']);
});

test.each([
  make(User, { name: 'taken', age: -1 }),
  make(Team, { names: ['a', 'ada', 'taken'] }),
  make(Team, { names: ['', 'ada'] }),
])("the errors equal those of class-validator's validate for %j", async (value) => {
  expect((await rejection(value, value.constructor)).errors).toEqual(await cv.validate(value));
});

test('a rejection arrives with its path and cause', async () => {
  const error = await rejection([new User(), make(User, { name: 'crash' })], t.array(User));
  expect(error).toMatchObject({ code: 'USER_CODE', path: '$[1].name' });
  expect(error.cause).toBe(outage);
});

test('a throw while other rules are in flight arrives with its path', async () => {
  const teams = [make(Team, { names: ['crash'] }), make(Team, { names: ['crash', 'throw'] })];
  expect(await rejection(teams, t.array(Team))).toMatchObject({ code: 'USER_CODE', path: '$[1].names' });
});

test('the sync call refuses a class with an async rule, even where the rule would be skipped', () => {
  const error = thrown(() => deserialize(serialize(new User()), User));
  expect(error).toMatchObject({ code: 'CONTRACT', path: 'User.name' });
  expect(error.message).toContain('deserializeAsync');
});

test('the sync call refuses a rule that returns a promise without being declared async', () => {
  const error = thrown(() => deserialize(serialize(make(Team, { names: ['crash'] })), Team));
  expect(error).toMatchObject({ code: 'CONTRACT', path: 'Team.names' });
});
