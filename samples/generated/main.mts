// First run: classpack generate samples/generated/models.mts --output samples/generated/codecs.mjs
import { deserialize, serialize } from './codecs.mjs';
import { Line, Order } from './models.mjs';

const order = Object.assign(new Order(), { id: 7, lines: [Object.assign(new Line(), { sku: 'tea' })] });

// A type switches to its generated code once it is hot.
let copy = order;
for (let trip = 0; trip < 5000; trip++) copy = deserialize(serialize(copy), Order);

console.log(`order ${copy.id} is an Order: ${copy instanceof Order}, with ${copy.lines[0]!.sku}`);
