// Prints the nanoseconds from before a program is loaded until each of several numbers of round trips.
import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { hasSameContent } from '../content.mjs';

const [program, expected, marks] = process.argv.slice(2);
const require = createRequire(import.meta.url);

const start = process.hrtime.bigint();
const { values, roundTrip } = program.endsWith('.cjs') ? require(program) : await import(pathToFileURL(program));
const results = [];
const times = [];
let count = 0;
for (const mark of marks.split(',').map(Number)) {
  for (; count < mark; count++) results[count % values.length] = roundTrip(values[count % values.length]);
  times.push(Number(process.hrtime.bigint() - start));
}

const isRight = (result, i) =>
  result.constructor === values[i].constructor && hasSameContent(result, JSON.parse(expected));
if (!results.every(isRight)) throw new Error('the round trip changed the data');
console.log(JSON.stringify(times));
