// Made-up data. The same seed gives every process the same values.
const NAMES = ['Ada Byron', 'Alan Turing', 'Grace Hopper', 'Edsger Dijkstra', 'Barbara Liskov', 'Kurt Gödel'];
const STREETS = ['Elm St', 'High Road', 'Mill Lane', 'Quay St', 'Park Ave'];
const CITIES = ['London', 'Boston', 'Utrecht', 'Lyon', 'Zürich', 'Austin', 'Osaka'];
const TAGS = ['gift', 'express', 'fragile', 'repeat', 'bulk'];

/** Gives `{ below(n), pick(list) }`, from a linear congruential generator. */
function randomSource(seed) {
  const below = (limit) => Math.floor(((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32) * limit);
  return { below, pick: (list) => list[below(list.length)] };
}

export function nine() {
  return Object.fromEntries(Array.from({ length: 9 }, (_, i) => [`MyProperty${i + 1}`, 0]));
}

/** Orders of about 135 bytes each with int keys. */
export function* orders(count) {
  const { below, pick } = randomSource(1);
  for (let i = 0; i < count; i++) {
    const customer = pick(NAMES);
    const line = () => ({ sku: `S-${1000 + below(9000)}`, quantity: 1 + below(9), price: (99 + below(9900)) / 100 });
    const lines = [line(), line(), line()];
    yield {
      id: 100_000 + i,
      customer,
      email: `${customer.split(' ')[0].toLowerCase()}${below(100)}@example.com`,
      isPaid: below(2) === 0,
      total: lines.reduce((sum, { quantity, price }) => sum + quantity * price, 0),
      address: { street: `${1 + below(200)} ${pick(STREETS)}`, city: pick(CITIES), zip: `${10_000 + below(90_000)}` },
      lines,
      tags: [pick(TAGS), pick(TAGS)],
    };
  }
}
