import { Expose, Type } from 'class-transformer';
import * as cv from 'class-validator';
import {
  ContractlessStandardResolver,
  deserialize,
  IgnoreMember,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  serialize,
  t,
  ValidationFailedError,
} from 'classpack';
import { bytes } from '../../support/hex';
import { thrown } from '../../support/thrown';
import { failures, listed, make, refusal, reread } from './failures';

@MessagePackObject()
class Line {
  @Key(0) @cv.Min(1) quantity: number = 1;
}

@MessagePackObject()
class Order {
  @Key(0) @cv.IsEmail() email: string = 'ada@example.com';
  @Key(1, t.array(Line)) lines: Line[] = [];
  @Key(2) note: string = '';
  @IgnoreMember() cachedTotal = 0;
}

const contractless = { resolver: ContractlessStandardResolver };

describe('failures', () => {
  const order = make(Order, { email: 'nobody', lines: [make(Line), make(Line, { quantity: 0 })] });

  test('one error lists every failure with its path and message', () => {
    const error = thrown(() => deserialize(serialize(order), Order));

    expect(error).toBeInstanceOf(ValidationFailedError);
    expect(error).toMatchObject({
      code: 'VALIDATION_FAILED',
      path: 'Order.email',
      failures: [
        { path: 'Order.email', constraint: 'isEmail', message: 'email must be an email' },
        { path: 'Order.lines[1].quantity', constraint: 'min', message: 'quantity must not be less than 1' },
      ],
    });
    expect(error.message).toContain('Order.lines[1].quantity: quantity must not be less than 1');
  });

  test("errors is a tree of class-validator's ValidationError", () => {
    const [, lines] = refusal(() => reread(order, Order))!.errors;

    expect(lines).toBeInstanceOf(cv.ValidationError);
    expect(lines).toMatchObject({
      property: 'lines',
      children: [
        {
          property: '1',
          children: [{ property: 'quantity', value: 0, constraints: { min: expect.stringContaining('less') } }],
        },
      ],
    });
  });

  test('validate: false reads an invalid value', () => {
    expect(reread(order, Order, { validate: false })).toEqual(order);
  });

  test('two broken rules of one name are both listed', () => {
    @MessagePackObject()
    class Password {
      @Key(0) @cv.Matches(/\d/) @cv.Matches(/[A-Z]/) text: string = 'abc';
    }
    expect(failures(new Password(), Password)).toEqual(['Password.text matches', 'Password.text matches']);
  });

  test('a symbol among the constraints is shown by its description', () => {
    @MessagePackObject()
    class Marked {
      @Key(0) @cv.Equals(Symbol('mark')) mark: string = '';
    }
    expect(refusal(() => reread(new Marked(), Marked))!.errors).toEqual(cv.validateSync(new Marked()));
  });
});

describe('classes without rules, and whitelist', () => {
  const strict = { validate: { whitelist: true, forbidNonWhitelisted: true, forbidUnknownValues: true } };

  class Profile {
    @cv.IsString() name = 'Ada';
    @IgnoreMember() cache = 1;
  }

  test('a class with no rule passes, alone or under @ValidateNested', () => {
    @MessagePackObject()
    class Point {
      @Key(0) x: number = 1;
    }
    @MessagePackObject()
    class Pin {
      @Key(0, Point) @cv.ValidateNested() at = new Point();
    }
    expect(reread(new Point(), Point, strict)).toEqual(new Point());
    expect(reread(new Pin(), Pin, strict)).toEqual(new Pin());
  });

  test('keyed and ignored members are neither stripped nor refused', () => {
    const order = make(Order, { note: 'ring twice' });
    expect(reread(order, Order, strict)).toEqual(order);
    expect(reread(order, Order, { validate: { whitelist: true } })).toEqual(order);
  });

  test('whitelist strips the fields without a rule from a contractless class', () => {
    const sent = Object.assign(new Profile(), { isAdmin: true });
    expect({ ...reread(sent, Profile, { ...contractless, validate: { whitelist: true } }) }).toEqual({
      name: 'Ada',
      cache: 1,
    });
  });

  test('forbidNonWhitelisted refuses them, even when null is skipped', () => {
    const sent = Object.assign(new Profile(), { isAdmin: null });
    const validate = { ...strict.validate, skipMissingProperties: true };
    expect(refusal(() => reread(sent, Profile, { ...contractless, validate }))!.failures).toEqual([
      { path: 'Profile.isAdmin', constraint: 'whitelistValidation', message: 'property isAdmin should not exist' },
    ]);
  });

  test('whitelist leaves a contractless class with no rule whole', () => {
    class Envelope {
      id = 7;
      @Type(() => Profile) profile = new Profile();
    }
    expect(reread(new Envelope(), Envelope, { ...contractless, ...strict })).toEqual(new Envelope());
  });
});

describe('slipping past the rules', () => {
  @MessagePackObject()
  class Letter {
    @Key('line', Line) line!: Line;
  }

  test('a missing member, or a string or an array where an object belongs, is refused', () => {
    expect(thrown(() => deserialize(bytes('80'), Letter)).message).toContain('line');
    expect(thrown(() => deserialize(bytes('81 a4 6c 69 6e 65 a1 78'), Letter)).code).toBe('TYPE_MISMATCH');
    expect(thrown(() => deserialize(bytes('91 90'), t.array(Letter))).code).toBe('TYPE_MISMATCH');
  });

  test('a data key named constructor skips no rule', () => {
    class Account {
      @cv.Min(0) balance = 0;
    }
    const serializer = new MessagePackSerializer({ ...contractless, validate: { forbidUnknownValues: false } });
    const data = serialize({ constructor: 'Object', balance: -1 });
    expect(listed(refusal(() => serializer.deserialize(data, Account)))).toEqual(['Account.balance min']);
  });

  test('a dictionary with the keys constructor and __proto__ is checked in full', () => {
    const bad = make(Line, { quantity: 0 });
    const lines = Object.fromEntries(['constructor', '__proto__'].map((key) => [key, bad]));
    expect(failures(lines, t.record(Line))).toEqual(['$.constructor.quantity min', '$.__proto__.quantity min']);
  });

  test('@ValidateNested refuses plain data, unless the member is a record or unknown values are allowed', () => {
    @MessagePackObject()
    class Loose {
      @Key(0) @cv.ValidateNested() line: unknown = { quantity: 0 };
      @Key(1, t.optional(t.record(Line))) @cv.ValidateNested() byName?: Record<string, Line> = { a: new Line() };
    }
    expect(failures(new Loose(), Loose)).toEqual(['Loose.line unknownValue']);
    expect(failures(new Loose(), Loose, { validate: { forbidUnknownValues: false } })).toEqual([]);
  });

  test('an instance behind an exposed accessor is checked', () => {
    class Basket {
      #line = new Line();
      @Expose()
      @Type(() => Line)
      get line() {
        return this.#line;
      }
      set line(line) {
        this.#line = line;
      }
    }
    const basket = make(Basket, { line: make(Line, { quantity: 0 }) });
    expect(failures(basket, Basket, contractless)).toEqual(['Basket.line.quantity min']);
  });
});

describe('rules declared after first use', () => {
  function usedClass() {
    @MessagePackObject()
    class Late {
      @Key(0) count: number = 0;
    }
    const serializer = new MessagePackSerializer();
    const read = () => listed(refusal(() => serializer.deserialize(bytes('91 91 00'), t.array(Late))));
    expect(read()).toEqual([]);
    return { Late, read };
  }

  test('the first rule of a class is seen', () => {
    const { Late, read } = usedClass();
    cv.Min(1)(Late.prototype, 'count');
    expect(read()).toEqual(['$[0].count min']);
  });

  test('a further rule is seen, though it adds neither a class nor a validator', () => {
    @cv.ValidatorConstraint({ name: 'never' })
    class Never {
      validate = () => false;
    }
    const { Late, read } = usedClass();
    cv.IsInt()(Late.prototype, 'count');
    expect(read()).toEqual([]);
    cv.Validate(Never)(Late.prototype, 'count');
    expect(read()).toEqual(['$[0].count never']);
  });
});

describe('custom validators', () => {
  afterEach(() => cv.useContainer(undefined as never));

  test('they come from the container that is in use at the time', () => {
    @cv.ValidatorConstraint({ name: 'isFree' })
    class IsFree {
      constructor(private readonly taken: string[] = []) {}
      validate(name) {
        return !this.taken.includes(name);
      }
    }
    @MessagePackObject()
    class User {
      @Key(0) @cv.Validate(IsFree) name: string = 'ada';
    }
    const data = serialize(new User());
    expect(deserialize(data, User).name).toBe('ada');

    cv.useContainer({ get: (target) => (target === IsFree ? new IsFree(['ada']) : undefined) }, { fallback: true });
    expect(listed(refusal(() => deserialize(data, User)))).toEqual(['User.name isFree']);
  });

  test.each([true, false])('each runs once, and any truthy verdict passes (codegen: %s)', (codegen) => {
    const verdicts = { yes: true, truthy: 1, none: undefined, no: false };
    const calls: string[] = [];
    const name = '"; throw 1; //\n';
    class Odd {}
    Key(0, t.int32)(Odd.prototype, name);
    MessagePackObject()(Odd);
    for (const [rule, verdict] of Object.entries<any>(verdicts)) {
      cv.ValidateBy({ name: rule, validator: { validate: () => (calls.push(rule), verdict) } })(Odd.prototype, name);
    }
    const error = refusal(() =>
      new MessagePackSerializer({ codegen, codegenAfter: 0 }).deserialize(bytes('91 01'), Odd),
    );

    expect(calls).toEqual(Object.keys(verdicts));
    expect(error!.errors).toMatchObject([{ property: name }]);
    expect(error!.failures.map(({ constraint }) => constraint)).toEqual(['none', 'no']);
  });

  test.each([true, false])('a throw arrives with its path and cause, and does no harm (codegen: %s)', (codegen) => {
    const serializer = new MessagePackSerializer({ codegen, codegenAfter: 0 });
    const cause = new Error('no database');
    const validate = (value) => {
      if (value === 13) throw cause;
      return true;
    };
    @MessagePackObject()
    class Seat {
      @Key(0) @cv.ValidateBy({ name: 'lucky', validator: { validate } }) row: number = 1;
    }
    const error = thrown(() => serializer.deserialize(bytes('92 91 01 91 0d'), t.array(Seat)));

    expect(error).toMatchObject({ code: 'USER_CODE', path: '$[1].row' });
    expect(error.cause).toBe(cause);
    expect(serializer.deserialize(bytes('91 02'), Seat).row).toBe(2);
  });
});

test('rules run where generating code is forbidden', () => {
  const forbidden = jest.spyOn(globalThis, 'Function').mockImplementation(() => {
    throw new EvalError('forbidden');
  });
  try {
    expect(failures(make(Line, { quantity: 0 }), Line)).toEqual(['Line.quantity min']);
    expect(forbidden).toHaveBeenCalled();
  } finally {
    forbidden.mockRestore();
  }
});

test('a registered schema, which breaks validateSync, changes nothing', () => {
  cv.registerSchema({ name: 'schema', properties: { x: [{ type: 'isInt', name: 'isInt' }] } });
  expect(() => cv.validateSync(new Line())).toThrow();
  expect(failures(make(Line, { quantity: 0 }), Line)).toEqual(['Line.quantity min']);
});
