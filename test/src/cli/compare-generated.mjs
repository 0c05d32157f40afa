// Sets each generated module against the library's plain formatters, and prints where they differ.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { MessagePackSerializer } from 'classpack';

const HOT_AFTER = 2001;
const DAMAGE = [0x00, 0x81, 0x92, 0xa1, 0xc0, 0xc1, 0xcb, 0xd0, 0xd6, 0xff];
const WRONG_VALUES = [undefined, null, 1.5, new Map([[1, 2n]])];

const { seeds, refusals } = JSON.parse(process.argv[3]);
const load = (name) => import(pathToFileURL(join(process.argv[2], `${name}.mjs`)));
const report = { heated: 0, differences: [] };

function outcome(work) {
  try {
    return inspect(work(), { depth: null, getters: true, maxArrayLength: null });
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
}

/** The bytes themselves, with one more item or entry, and damaged or cut short at each place. */
function* variantsOf(bytes, seed) {
  yield bytes;
  yield Uint8Array.of(bytes[0] + 1, ...bytes.subarray(1), ...(bytes[0] < 0x90 ? [0xa1, 0x7a] : []), 0x91, 0x01);
  for (let at = 0; at < Math.min(bytes.length, 100); at++) {
    yield bytes.with(at, DAMAGE[(at + seed) % DAMAGE.length]);
    yield bytes.subarray(0, at);
  }
}

for (const seed of seeds) {
  const { make, type, options } = (await load(`models${seed}`)).model;
  const library = new MessagePackSerializer({ ...options, codegen: false });
  if (refusals[seed]) {
    const reason = outcome(() => library.serialize(make(false), type));
    if (!reason.startsWith('ContractError')) report.differences.push({ seed, refusal: refusals[seed] });
    continue;
  }
  const generated = await load(`codecs${seed}`);
  const compare = (work) => {
    const [expected, found] = [library, generated].map((codecs) => outcome(() => work(codecs)));
    if (expected !== found && report.differences.length < 10) report.differences.push({ seed, expected, found });
  };
  const write = (codecs) => codecs.serialize(make(false), type);
  compare(write);
  if (!outcome(() => write(library)).startsWith('Uint8Array')) continue;

  const bytes = write(library).slice();
  const compareAll = () => {
    compare(write);
    for (const name of [...Object.keys(make(false) ?? {}).slice(0, 6), 'unknown']) {
      for (const value of WRONG_VALUES)
        compare((codecs) => codecs.serialize(Object.assign(make(false), { [name]: value }), type));
    }
    for (const input of variantsOf(bytes, seed)) compare((codecs) => codecs.deserialize(input, type));
  };
  compareAll();
  for (let use = 0; use < HOT_AFTER; use++) outcome(() => void generated.deserialize(write(generated), type));
  report.heated++;
  compareAll();
}
console.log(JSON.stringify(report));
