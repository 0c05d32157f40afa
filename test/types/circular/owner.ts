import { Key, MessagePackObject } from 'classpack';
import { Eager } from './eager';

@MessagePackObject()
export class Owner {
  @Key(0, () => Eager) eager?: Eager;
}
