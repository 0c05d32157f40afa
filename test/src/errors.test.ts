import { ExtraDataError, Key, LimitError, MessagePackError, MessagePackObject, t, TypeMismatchError } from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

@MessagePackObject()
class Line {
  @Key('quantity', t.int32) quantity = 1;
}

@MessagePackObject()
class Order {
  @Key(0, t.array(Line)) lines = [new Line(), new Line(), new Line()];
  @Key(1, t.optional(() => Order)) next?: Order;
}

onBothPaths((serializer) => {
  test('a mismatch gives its path, what was expected and found, and the offset', () => {
    const error = thrown(() => serializer.deserialize(serializer.serialize([[{}, {}, { quantity: 'two' }]]), Order));
    expect(error).toBeInstanceOf(TypeMismatchError);
    expect(error).toMatchObject({
      code: 'TYPE_MISMATCH',
      path: 'Order.lines[2].quantity',
      expected: 'int32',
      found: 'str "two"',
      offset: 14,
    });
    expect(error.message).toBe('Order.lines[2].quantity: expected int32, found str "two" (byte 14)');
    expect(error.stack).toContain(error.message);
  });

  test('a mismatch when writing has a path and no offset', () => {
    const order = new Order();
    order.lines[1]!.quantity = 1.5;
    expect(thrown(() => serializer.serialize(order))).toMatchObject({
      path: 'Order.lines[1].quantity',
      found: 'number 1.5',
      offset: undefined,
    });
  });

  test('a path goes through a map by its key, cut short and free of control characters', () => {
    const type = t.map(t.any, t.record(t.int8));
    const pathTo = (key: unknown, name: string) =>
      thrown(() => serializer.serialize(new Map([[key, { [name]: 999 }]]), type)).path;
    expect(pathTo(3, 'a b')).toBe('$[3]["a b"]');
    expect(pathTo('a', `\x1b\x9b${'x'.repeat(99)}`)).toBe(`$.a["\\u001b\\u009b${'x'.repeat(38)}…"]`);
  });

  test('bytes after the value are an error that carries the value and a copy of them', () => {
    const error = thrown(() => serializer.deserialize(bytes('91 01 de ad'), t.array(t.int8))) as ExtraDataError;
    expect(error).toBeInstanceOf(ExtraDataError);
    expect([error.value, hex(error.extra), error.offset]).toEqual([[1], 'de ad', 2]);
  });

  test('a cycle is named by the path that closes it', () => {
    const order = new Order();
    order.next = Object.assign(new Order(), { next: order });
    expect(thrown(() => serializer.serialize(order))).toMatchObject({
      code: 'LIMIT',
      path: 'Order.next.next',
      message: expect.stringContaining('preserveReferences'),
    });
    const list: unknown[] = [];
    list.push({ list });
    expect(thrown(() => serializer.serialize(list)).path).toBe('$[0].list');
  });

  test('maxDepth allows just so many levels, both ways', () => {
    const shallow = serializer.with({ maxDepth: 2 });
    expect(shallow.clone([[1]])).toEqual([[1]]);
    for (const type of [undefined, t.array(t.array(t.array(t.int8)))]) {
      expect(() => shallow.serialize([[[1]]], type)).toThrow(LimitError);
      expect(() => shallow.deserialize(bytes('91 91 91 01'), type)).toThrow(LimitError);
    }
  });

  test('maxBytes allows just so many bytes', () => {
    const small = serializer.with({ maxBytes: 3 });
    expect(small.deserialize(bytes('92 01 02'))).toEqual([1, 2]);
    for (const input of ['93 01 02 03', 'a3 61 62 63'])
      expect(() => small.deserialize(bytes(input))).toThrow(LimitError);
  });

  test('maxLength refuses a longer member both ways, from its header alone', () => {
    @MessagePackObject()
    class Post {
      @Key(0, t.array(t.int8), { maxLength: 2 }) votes = [1, 2];
      @Key(1, t.nullable(t.string), { maxLength: 3 }) title: string | null = null;
    }
    expect(serializer.clone(new Post())).toStrictEqual(new Post());
    expect(thrown(() => serializer.serialize(Object.assign(new Post(), { title: 'éé' })))).toMatchObject({
      code: 'LIMIT',
      path: 'Post.title',
    });
    expect(thrown(() => serializer.deserialize(bytes('91 dd ff ff ff ff'), Post))).toMatchObject({
      code: 'LIMIT',
      path: 'Post.votes',
      offset: 1,
    });
  });

  test("a throw from a user's getter, setter or constructor arrives with its path and cause", () => {
    const cause = new Error('no');
    let isBroken = false;
    @MessagePackObject()
    class Fragile {
      constructor() {
        if (isBroken) throw cause;
      }
      @Key(0) get value(): number {
        throw cause;
      }
      set value(_) {
        throw cause;
      }
    }
    const list = t.array(Fragile);
    const errors = [
      thrown(() => serializer.serialize([new Fragile()], list)),
      thrown(() => serializer.deserialize(bytes('91 91 01'), list)),
    ];
    isBroken = true;
    errors.push(thrown(() => serializer.deserialize(bytes('91 91 01'), list)));
    expect(errors.map(({ path, offset }) => [path, offset])).toEqual([
      ['$[0].value', undefined],
      ['$[0].value', 3],
      ['$[0]', 2],
    ]);
    for (const error of errors)
      expect([error instanceof MessagePackError, error.code, error.cause]).toEqual([true, 'USER_CODE', cause]);
  });

  test('after errors deep inside a value, the serializer works as before', () => {
    const shallow = serializer.with({ maxDepth: 3 });
    const expected = hex(shallow.serialize(new Order()));
    for (let i = 0; i < 5; i++) {
      expect(() => shallow.serialize(Object.assign(new Order(), { lines: [new Line(), null] }))).toThrow(
        TypeMismatchError,
      );
      expect(() => shallow.deserialize(bytes('91 91 81 a1'), Order)).toThrow(MessagePackError);
    }
    expect(hex(shallow.serialize(shallow.deserialize(bytes(expected), Order)))).toBe(expected);
  });
});
