import { Key, MessagePackObject, t } from 'classpack';
import { Circle, type Shape } from './models';

@MessagePackObject()
export class Nulls {
  @Key(0, t.nullable(t.string)) a = ''; // error: the descriptor allows null, but the field does not
  @Key(1, t.nullable(Circle)) b!: Shape; // error: the descriptor allows null, but the field does not
  @Key(2, t.array(t.string)) c!: (string | null)[]; // error: does not match the descriptor
}
