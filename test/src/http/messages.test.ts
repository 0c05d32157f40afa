// These requests are made and read in one process, and never sent.
import { Validate, ValidatorConstraint } from 'class-validator';
import {
  AfterDeserialize,
  deserializeEither,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  t,
  toJson,
} from 'classpack';
import { createErrorResponse, createRequest, createResponse, readBody, RequestError } from 'classpack/http';
import fc from 'fast-check';
import { onBothPaths } from '../../support/both-paths';
import { bytes } from '../../support/hex';
import { randomInstance } from '../../support/random-models';
import { thrown } from '../../support/thrown';
import { JSON_TYPE, Line, MSGPACK, Order, ORDER_HEX, ORDER_JSON, shown } from './models';

const url = 'http://127.0.0.1/';
const accepting = (accept: string) => new Request(url, { headers: { accept } });
const posting = (body, headers = {}) =>
  new Request(url, {
    method: 'POST',
    body,
    headers: { 'content-type': JSON_TYPE, ...headers },
    duplex: 'half',
  } as RequestInit);
const failureOf = (promise: Promise<unknown>): Promise<any> =>
  promise.then(
    () => undefined,
    (error) => error,
  );

describe('createResponse', () => {
  test.each([
    ['', JSON_TYPE],
    ['application/*', JSON_TYPE],
    [`*/*, ${MSGPACK}`, MSGPACK],
    [`${MSGPACK}, ${JSON_TYPE}`, JSON_TYPE],
    [`${JSON_TYPE};q=0, */*`, MSGPACK],
    [`${MSGPACK};q=0.1, application/*;q=0.5, */*`, JSON_TYPE],
    [`APPLICATION/X-MSGPACK ; Q=0.9, ${JSON_TYPE};q=0.89`, 'application/x-msgpack'],
    [`text/plain;note="a, ${MSGPACK}, b", ${JSON_TYPE};q=0.1`, JSON_TYPE],
    [`${JSON_TYPE};v=2;q=0, */*`, JSON_TYPE],
    [`${JSON_TYPE};v=2, ${JSON_TYPE};q=0.1, ${MSGPACK};q=0.5`, MSGPACK],
    [`${JSON_TYPE};v=2;q=0.1, ${MSGPACK};q=0.5, */*`, JSON_TYPE],
    [`${JSON_TYPE};q=0, ${JSON_TYPE};charset="UTF-8"`, JSON_TYPE],
    [`${JSON_TYPE};charset=latin1;q=0, application/*`, JSON_TYPE],
    [`application/x-msgpack;v=2;q=0, ${JSON_TYPE};q=0, */*`, MSGPACK],
    [`*/*;v=2;q=0, , */*;q=0.1`, JSON_TYPE],
    [`${JSON_TYPE};v=2`, JSON_TYPE],
    [`${MSGPACK};v=2, ${JSON_TYPE};q=0.5`, MSGPACK],
  ])('answers "%s" in %s', (accept, type) => {
    expect(createResponse(accepting(accept), 1).headers.get('content-type')).toBe(type);
  });

  test.each([
    'text/html',
    '*/*;q=0',
    `${JSON_TYPE}, ${JSON_TYPE};charset=utf-8;q=0`,
    `${JSON_TYPE};v=2, ${JSON_TYPE};q=0`,
    `${JSON_TYPE};q=0, ${MSGPACK};q=0.0, */*`,
  ])('answers "%s" with 406', (accept) => {
    expect(createResponse(accepting(accept), 1).status).toBe(406);
  });

  test("keeps the caller's status and headers", async () => {
    const headers = { vary: 'Origin', 'content-type': 'application/problem+json' };
    const response = createResponse(accepting(MSGPACK), new Order(), Order, { status: 201, headers });
    expect([response.status, response.headers.get('vary')]).toEqual([201, 'Origin, Accept']);
    expect(await shown(response)).toEqual(['application/problem+json', ORDER_JSON]);
    expect(
      thrown(() => createResponse(accepting(''), 1, t.int8, { headers: { 'content-type': 'text/csv' } })).code,
    ).toBe('CONTRACT');
  });

  test('names the members of an instance inside plain data, and leaves out the ignored ones', async () => {
    const value = { page: [new Map([['first', new Line()]])] };
    expect(await createResponse(accepting(JSON_TYPE), value).text()).toBe('{"page":[{"first":{"quantity":1}}]}');
  });

  test('writes shared values out in JSON, whatever the serializer does with bytes', async () => {
    const serializer = new MessagePackSerializer({ preserveReferences: true, compression: 'lz4Block' });
    const response = createResponse(accepting(JSON_TYPE), Array(2).fill(new Order()), t.array(Order), { serializer });
    expect(await response.text()).toBe(`[${ORDER_JSON},${ORDER_JSON}]`);
  });

  onBothPaths((serializer) => {
    test('refuses to unfold references into a huge JSON text', () => {
      let value: unknown[] = ['x'.repeat(10_000)];
      for (let level = 0; level < 100; level++) value = [value, value];
      const options = { serializer: serializer.with({ preserveReferences: true }) };
      expect(thrown(() => createResponse(accepting(JSON_TYPE), value, t.any, options)).message).toContain(
        'JSON has no references',
      );
      expect(createResponse(accepting(MSGPACK), value, t.any, options).status).toBe(200);
    });

    test('sends for random classes the JSON that toJson gives, which reads back', async () => {
      const property = fc.asyncProperty(randomInstance, async ({ type, value }) => {
        const text = await createResponse(accepting(JSON_TYPE), value, type, { serializer }).text();
        const expected = JSON.parse(toJson(serializer.serialize(value, type), type));
        expect(JSON.parse(text)).toEqual(expected);
        expect(JSON.parse(toJson(serializer.serialize(deserializeEither(text, type), type), type))).toEqual(expected);
      });
      await fc.assert(property, { seed: 7, numRuns: 60 });
    });
  });
});

describe('createRequest', () => {
  test('posts MessagePack, or gets when there is no value', async () => {
    const [post, get] = [createRequest(url, new Order()), createRequest(url)];
    expect([post.method, get.method, get.body]).toEqual(['POST', 'GET', null]);
    expect(await shown(post as never)).toEqual([MSGPACK, ORDER_HEX]);
    expect(createResponse(get, 1).headers.get('content-type')).toBe(MSGPACK);
  });

  test('sends JSON when the Content-Type says so', async () => {
    const request = createRequest(url, new Order(), Order, { method: 'PUT', headers: { 'Content-Type': JSON_TYPE } });
    expect([request.method, await request.text()]).toEqual(['PUT', ORDER_JSON]);
  });
});

describe('readBody', () => {
  test('stops reading an endless body at 1 MiB, and cancels it', async () => {
    const seen = { bytes: 0, isCancelled: false };
    const body = new ReadableStream({
      pull(controller) {
        seen.bytes += 65_536;
        controller.enqueue(new Uint8Array(65_536));
      },
      cancel: () => void (seen.isCancelled = true),
    });
    expect(await failureOf(readBody(posting(body)))).toMatchObject({ status: 413, code: 'LIMIT' });
    expect(seen.isCancelled).toBe(true);
    expect(seen.bytes).toBeLessThan(1.25 * 2 ** 20);
  });

  test('takes a body of exactly maxBytes, and gives deep nesting a 400', async () => {
    expect(await readBody(posting('[1,2]'), t.any, { maxBytes: 5 })).toEqual([1, 2]);
    expect(await failureOf(readBody(posting('['.repeat(1000))))).toMatchObject({ status: 400, code: 'LIMIT' });
  });

  test('refuses a request with a Content-Encoding', async () => {
    expect((await failureOf(readBody(posting('1', { 'content-encoding': 'gzip' })))).status).toBe(415);
  });

  test('runs async rules, and does not blame the client for one that throws', async () => {
    class IsFree {
      async validate(name: string) {
        if (name === 'down') throw new Error('no database');
        return name !== 'taken';
      }
    }
    ValidatorConstraint({ async: true })(IsFree);
    @MessagePackObject()
    class User {
      @Key(0, t.string) @Validate(IsFree) name = '';
    }
    const read = (name: string) => readBody(posting(JSON.stringify({ name })), User);
    expect((await read('free')).name).toBe('free');
    expect(await failureOf(read('taken'))).toMatchObject({ status: 400, path: 'User.name' });
    const failure = await failureOf(read('down'));
    expect(thrown(() => createErrorResponse(failure))).toBe(failure);
  });

  test("keeps the message of a hook's own error from the client", async () => {
    @MessagePackObject()
    class Picky {
      @AfterDeserialize() check() {
        throw new Error('internal detail');
      }
    }
    const failure = await failureOf(readBody(posting('{}'), Picky));
    expect(failure.cause.message).toContain('internal detail');
    expect(await createErrorResponse(failure).json()).toMatchObject({
      statusCode: 400,
      message: expect.stringMatching(/^Picky: the value was refused$/),
    });
  });

  test('lists at most 100 problems', async () => {
    const failure = await failureOf(readBody(posting(JSON.stringify(Array(500).fill({ quantity: 0 }))), t.array(Line)));
    expect(failure.body.errors).toHaveLength(100);
  });

  test('does not blame the client for a mistake in a class, a used body, or a bad response', async () => {
    const used = posting('1');
    await used.text();
    const failures = [
      await failureOf(readBody(posting('{}'), class Undeclared {})),
      await failureOf(readBody(used)),
      await failureOf(readBody(new Response(bytes('c1'), { headers: { 'content-type': MSGPACK } }))),
    ];
    expect(failures.map(({ code }) => code)).toEqual(['CONTRACT', 'CONTRACT', 'FORMAT']);
    expect(failures.filter((failure) => failure instanceof RequestError)).toEqual([]);
  });
});
