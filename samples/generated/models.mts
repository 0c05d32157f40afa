import { Key, MessagePackObject, t } from 'classpack';

@MessagePackObject()
export class Line {
  @Key(0, t.string) sku = '';
  @Key(1, t.int32) quantity = 1;
}

@MessagePackObject()
export class Order {
  @Key(0, t.int32) id = 0;
  @Key(1, t.date) placed = new Date(0);
  @Key(2, t.array(Line)) lines: Line[] = [];
}
