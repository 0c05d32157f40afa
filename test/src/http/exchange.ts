// What a client sees, whichever server it talks to. Each has `POST /orders`, which returns the Order that it is sent.
import { MessagePackSerializer } from 'classpack';
import { createRequest, readBody } from 'classpack/http';
import { bytes } from '../../support/hex';
import { JSON_TYPE, MAX_BYTES, MSGPACK, Order, ORDER_HEX, ORDER_JSON, shown } from './models';

export function behavesAsAServer(origin: () => string) {
  const post = (type: string, body, headers = {}) =>
    fetch(`${origin()}/orders`, {
      method: 'POST',
      body,
      headers: { 'content-type': type, ...headers },
      duplex: 'half',
    } as RequestInit);

  test('a fetch client gets its instance back', async () => {
    const response = await fetch(createRequest(`${origin()}/orders`, new Order()));
    expect(response.headers.get('content-type')).toBe(MSGPACK);
    expect(await readBody(response, Order)).toStrictEqual(new Order());
  });

  test.each([
    [MSGPACK, '*/*', MSGPACK],
    [MSGPACK, JSON_TYPE, JSON_TYPE],
    ['application/x-msgpack', 'application/vnd.msgpack', 'application/vnd.msgpack'],
    [JSON_TYPE, '*/*', JSON_TYPE],
    ['Application/JSON; charset=UTF-8', `${JSON_TYPE};q=0.5, ${MSGPACK};q=0.8`, MSGPACK],
    [JSON_TYPE, `${JSON_TYPE};v=2;q=0, ${JSON_TYPE}`, JSON_TYPE],
    ['application/merge-patch+json', 'text/html, */*;q=0.8', JSON_TYPE],
  ])('%s that accepts %s is answered in %s, with the 64-bit id exact', async (type, accept, answer) => {
    const response = await post(type, type.includes('msgpack') ? bytes(ORDER_HEX) : ORDER_JSON, { accept });
    expect(response.headers.get('vary')).toMatch(/\bAccept\b/);
    expect(await shown(response)).toEqual([answer, answer === JSON_TYPE ? ORDER_JSON : ORDER_HEX]);
  });

  test.each([
    [MSGPACK, bytes('92 01 92 91 00 91 ff')],
    [JSON_TYPE, '{"lines":[{"quantity":0},{"quantity":-1}]}'],
  ])('broken rules in %s give 400 with every path', async (type, body) => {
    const response = await post(type, body);
    const problem = { constraint: 'min', message: 'quantity must not be less than 1' };
    expect([response.status, await response.json()]).toEqual([
      400,
      {
        statusCode: 400,
        code: 'VALIDATION_FAILED',
        message: expect.stringMatching(/^validation failed/),
        errors: [0, 1].map((index) => ({ path: `Order.lines[${index}].quantity`, ...problem })),
      },
    ]);
  });

  test.each([
    [MSGPACK, bytes('92 01 91 91 a1 78'), 'TYPE_MISMATCH', 'Order.lines[0].quantity'],
    [MSGPACK, bytes('92 01 91 91 cd'), 'TRUNCATED', 'Order.lines[0].quantity'],
    [MSGPACK, bytes('90 00'), 'FORMAT', 'Order'],
    [MSGPACK, bytes(''), 'TRUNCATED', 'Order'],
    [JSON_TYPE, '{"lines":[{"quantity":"1"}]}', 'TYPE_MISMATCH', 'Order.lines[0].quantity'],
    [JSON_TYPE, '{"id":1,"id":2}', 'FORMAT', 'Order'],
  ])('a bad body in %s gives 400 with its path', async (type, body, code, path) => {
    const response = await post(type, body);
    expect([response.status, await response.json()]).toMatchObject([400, { code, errors: [{ path }] }]);
  });

  test('text that is not JSON gives 400', async () => {
    expect((await post(JSON_TYPE, '{"id":')).status).toBe(400);
  });

  test('a body that is too large gives 413, also if it is chunked or compressed', async () => {
    const large = Object.assign(new Order(), { note: 'x'.repeat(MAX_BYTES) });
    const plain = new MessagePackSerializer().serialize(large);
    const packed = new MessagePackSerializer({ compression: 'lz4Block' }).serialize(large);
    expect(packed.length).toBeLessThan(100);
    for (const body of [plain, new Blob([plain]).stream(), packed])
      expect((await post(MSGPACK, body)).status).toBe(413);
    expect((await post(JSON_TYPE, JSON.stringify({ note: large.note }))).status).toBe(413);
  });

  test('a format that the server lacks gives 415 or 406', async () => {
    expect((await post('text/plain', ORDER_JSON)).status).toBe(415);
    expect((await post(`${JSON_TYPE}; charset=iso-8859-1`, ORDER_JSON)).status).toBe(415);
    expect((await post(JSON_TYPE, ORDER_JSON, { accept: 'text/html' })).status).toBe(406);
  });

  test('the client throws for an error, and shows what the server said', async () => {
    await expect(readBody(await post(JSON_TYPE, '{"id":true}'), Order)).rejects.toThrow(/status 400.*Order\.id/);
  });
}
