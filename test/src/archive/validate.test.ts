import { readFileSync } from 'node:fs';
import { Min, registerDecorator, ValidateNested } from 'class-validator';
import { Key, MessagePackObject, MessagePackSerializer, t, ValidationFailedError } from 'classpack';
import { decodeArchive } from 'classpack/archive';
import { appendArchive, writeArchive } from 'classpack/node';
import { z } from 'zod';
import { all, archiveOf, useFolder } from './support';

const at = useFolder();
const validate = true;

@MessagePackObject()
class Line {
  @Key(0, t.int32) @Min(1) quantity: number;

  constructor(quantity = 1) {
    this.quantity = quantity;
  }
}
const validator = { validate: (value: number) => new Promise<boolean>((done) => setImmediate(done, value !== 13)) };
registerDecorator({ name: 'isLucky', target: Line, propertyName: 'quantity', async: true, validator });

@MessagePackObject()
class Order {
  @Key(0, t.array(Line)) @ValidateNested() lines: Line[] = [];
}

const lines = (...quantities: number[]) => quantities.map((quantity) => new Line(quantity));

async function* slowly<T>(values: T[]) {
  yield* values;
}

test('a record that breaks its rules is written unless validate is set', async () => {
  await expect(all(decodeArchive(await archiveOf(Line, lines(1, 0)), Line))).rejects.toThrow(ValidationFailedError);
  await expect(archiveOf(Line, lines(1, 0), { validate })).rejects.toThrow(ValidationFailedError);
});

test.each([0, 13])(
  'a quantity of %d is refused with its record and path, from either kind of iterable',
  async (bad) => {
    const orders = [lines(1), lines(2, bad)].map((each) => Object.assign(new Order(), { lines: each }));
    for (const records of [orders, slowly(orders)]) {
      await expect(archiveOf(Order, records, { validate })).rejects.toMatchObject({
        name: 'ValidationFailedError',
        path: 'Order.lines[1].quantity',
        message: expect.stringMatching(/^record 1: /),
      });
    }
  },
);

test('validating changes neither the bytes nor the records', async () => {
  const records = lines(1, 2, 3);
  const options = { id: 1n, blockSize: 2, serializer: new MessagePackSerializer({ freeze: true }) };
  expect(await archiveOf(Line, records, { ...options, validate })).toEqual(await archiveOf(Line, records, options));
  expect(Object.isFrozen(records[0])).toBe(false);
});

test("the option holds even if the serializer does not validate, and uses the serializer's groups", async () => {
  const writeWith = (serializer: MessagePackSerializer) => archiveOf(Line, lines(0), { validate, serializer });
  await expect(writeWith(new MessagePackSerializer({ validate: false }))).rejects.toThrow(ValidationFailedError);
  await expect(writeWith(new MessagePackSerializer({ validate: { groups: ['other'] } }))).resolves.toBeDefined();
});

test('a Standard Schema is applied too', async () => {
  const Positive = t.schema(z.number().positive());
  await expect(archiveOf(Positive, [1, -1], { validate })).rejects.toThrow(/^record 1: /);
});

test('a refused write or append leaves the file as it was, and an append counts on from the archive', async () => {
  await writeArchive(at('a'), Line, lines(1, 2), { validate });
  const before = readFileSync(at('a'));
  const options = { validate, blockSize: 1 };
  await expect(appendArchive(at('a'), Line, lines(3, 4, 13), options)).rejects.toThrow(/^record 4: /);
  await expect(writeArchive(at('a'), Line, lines(3, 4, 13), options)).rejects.toThrow(/^record 2: /);
  expect(readFileSync(at('a'))).toEqual(before);
});
