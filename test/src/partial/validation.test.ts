import { encode } from '@msgpack/msgpack';
import { IsEmail, IsOptional, Min, registerDecorator, ValidateIf, ValidateNested } from 'class-validator';
import { ContractlessStandardResolver, Key, MessagePackObject, MessagePackSerializer, t } from 'classpack';
import { onBothPaths } from '../../support/both-paths';
import { thrown } from '../../support/thrown';

@MessagePackObject()
class Line {
  @Key(0, t.int32) @Min(1) quantity = 0;
}

@MessagePackObject()
class Order {
  @Key('id', t.int32) @Min(1) id = 1;
  @Key('lines', t.array(Line)) @ValidateNested({ each: true }) lines: Line[] = [];
  @Key('copies', t.array(t.string)) @IsEmail({}, { each: true }) copies: string[] = [];
  @Key('byMail', t.boolean) byMail = false;
  @Key('email', t.string) @ValidateIf((order) => order.byMail) @IsEmail() email = '';
  @Key('reply', t.nullable(t.string)) @IsOptional() @IsEmail() reply: string | null = null;
}

onBothPaths((serializer) => {
  const at = (data: unknown, path: unknown[], type: any = Order) =>
    serializer.deserializeAt(encode(data), type, path as never);

  test.each<[object, unknown[], string]>([
    [{ id: 0 }, ['id'], 'Order.id'],
    [{ lines: [[1], [0]] }, ['lines', 1, 'quantity'], 'Order.lines[1].quantity'],
    [{ lines: [[]] }, ['lines', 0, 'quantity'], 'Order.lines[0].quantity'],
    [{ lines: [[1], [0]] }, ['lines', 1], 'Order.lines[1].quantity'],
    [{ lines: [[1], [0]] }, ['lines'], 'Order.lines[1].quantity'],
    [{ copies: ['no'] }, ['copies', 0], 'Order.copies'],
    [{ email: 'no', byMail: true }, ['email'], 'Order.email'],
    [{ reply: 'no' }, ['reply'], 'Order.reply'],
    [{ id: 0 }, [], 'Order.id'],
  ])('%j at %j fails as a whole read does', (data, path, failed) => {
    const error = thrown(() => at(data, path));
    expect(error).toMatchObject({ code: 'VALIDATION_FAILED', path: failed });
    expect(error.message).toBe(thrown(() => serializer.deserialize(encode(data), Order)).message);
  });

  test('a rule that looks only at its own member leaves the others unread', () => {
    expect(at({ id: 2, lines: 'wrong' }, ['id'])).toBe(2);
    expect(at({ reply: null, lines: 'wrong' }, ['reply'])).toBeNull();
    expect(at({ lines: ['wrong', [3]] }, ['lines', 1, 'quantity'])).toBe(3);
  });

  test('where more had to be read, the same rules are run, and no others', () => {
    const whole = serializer.with({ preserveReferences: true });
    const data = encode({ id: 0, lines: [[2], [0]] });
    expect(whole.deserializeAt(data, Order, ['lines', 0, 'quantity'])).toBe(2);
    expect(thrown(() => whole.deserializeAt(data, Order, ['lines', 1, 'quantity'])).path).toBe(
      'Order.lines[1].quantity',
    );
  });

  test('rules of other members are not run', () => {
    expect(at({ id: 0, email: 'no' }, ['email'])).toBe('no');
  });

  test('a rule that looks at other members sees their stored values, even if it catches errors', () => {
    @MessagePackObject()
    class Range {
      @Key(0, t.int32) low = 0;
      @Key(1, t.int32) high = 0;
    }
    const validate = (high, { object }: any) => {
      try {
        return high >= object.low;
      } catch {
        return true;
      }
    };
    registerDecorator({ target: Range, propertyName: 'high', validator: { validate } });
    expect(at([[-5, -2]], [0, 'high'], t.array(Range))).toBe(-2);
    expect(thrown(() => at([[5, 2]], [0, 'high'], t.array(Range))).path).toBe('$[0].high');
  });

  test('a rule that throws, or is async, is an error', () => {
    @MessagePackObject()
    class Odd {
      @Key(0, t.any) throwing: any;
      @Key(1, t.any) slow: any;
    }
    registerDecorator({ target: Odd, propertyName: 'throwing', validator: { validate: (value) => value.x.y } });
    registerDecorator({ target: Odd, propertyName: 'slow', validator: { validate: async () => true } });
    expect(thrown(() => at([1], ['throwing'], Odd))).toMatchObject({ code: 'USER_CODE', path: 'Odd.throwing' });
    expect(thrown(() => at([1, 2], ['slow'], Odd)).code).toBe('CONTRACT');
  });
});

test('validation can be switched off', () => {
  expect(new MessagePackSerializer({ validate: false }).deserializeAt(encode({ id: 0 }), Order, ['id'])).toBe(0);
});

test('a field that the whitelist removes cannot be read by its path', () => {
  class Account {
    @Min(0) age = 0;
    isAdmin?: boolean = false;
  }
  const serializer = new MessagePackSerializer({
    resolver: ContractlessStandardResolver,
    validate: { whitelist: true },
  });
  expect(serializer.deserializeAt(encode({ age: 1, isAdmin: true }), Account, ['isAdmin'])).toBeUndefined();
});
