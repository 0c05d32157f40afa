import { Expose } from 'class-transformer';
import { IsIn, Min, MinLength } from 'class-validator';
import { IgnoreMember, Key, MessagePackObject, t } from 'classpack';
import { hex } from '../../support/hex';

@MessagePackObject()
export class Line {
  @Key(0, t.int32) @Min(1) quantity = 1;
  @IgnoreMember() cost = 'secret';
}

@MessagePackObject()
export class Order {
  @Key(0, t.int64) id = 2n ** 53n + 1n;
  @Key(1, t.array(Line)) lines = [new Line()];
  @Key(2, t.string) note = '';
}

@MessagePackObject()
export class Account {
  @Key(0, t.string) @MinLength(1) name = 'anonymous';
  @Key(1, t.nullable(t.string)) bio: string | null = 'none';
  @Key(2, t.string) @Expose({ groups: ['admin'] }) @IsIn(['guest', 'owner'], { groups: ['admin'] }) role = 'guest';
}

export const MAX_BYTES = 2000;
export const ORDER_JSON = '{"id":9007199254740993,"lines":[{"quantity":1}],"note":""}';
export const ORDER_HEX = '93 cf 00 20 00 00 00 00 00 01 91 91 01 a0';
export const MSGPACK = 'application/msgpack';
export const JSON_TYPE = 'application/json';

/** The format and the body of an answer: JSON as text, and MessagePack in hex. */
export async function shown(response: Response) {
  const type = response.headers.get('content-type')!.split(';')[0]!;
  return [type, type.endsWith('json') ? await response.text() : hex(new Uint8Array(await response.arrayBuffer()))];
}
