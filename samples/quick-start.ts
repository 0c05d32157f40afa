import { deserialize, Key, MessagePackObject, serialize, t } from 'classpack';

@MessagePackObject()
class Line {
  @Key(0, t.string) product = '';
  @Key(1, t.int32) quantity = 1;
}

@MessagePackObject()
class Order {
  @Key(0, t.int32) id = 0;
  @Key(1, t.array(() => Line)) lines: Line[] = [];
  @Key(2, t.nullable(t.date)) shippedAt: Date | null = null;

  get itemCount(): number {
    return this.lines.reduce((sum, line) => sum + line.quantity, 0);
  }
}

const order = new Order();
order.id = 7;
order.lines.push(Object.assign(new Line(), { product: 'tea', quantity: 2 }));

const bytes = serialize(order);
const again = deserialize(bytes, Order);

console.log(`${bytes.length} bytes`);
console.log(`order ${again.id} is an Order: ${again instanceof Order}, with ${again.itemCount} items`);
