import { Key, MessagePackObject } from 'classpack';
import { Owner } from './owner';

@MessagePackObject()
export class Eager {
  @Key(0, Owner) owner?: Owner;
}
