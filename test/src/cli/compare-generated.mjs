// Sets each generated module against the library's plain formatters, and prints where they differ.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { MessagePackSerializer } from 'classpack';

const HOT_AFTER = 2001;
const DAMAGE = [0x00, 0x81, 0x92, 0xa1, 0xc0, 0xc1, 0xcb, 0xd0, 0xd6, 0xff];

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
  compare((codecs) => codecs.deserialize(bytes, type));
  for (let use = 0; use < HOT_AFTER; use++) outcome(() => void generated.deserialize(write(generated), type));
  report.heated++;
  compare(write);
  compare((codecs) => codecs.deserialize(bytes, type));
  for (let at = 0; at < Math.min(bytes.length, 100); at++) {
    compare((codecs) => codecs.deserialize(bytes.with(at, DAMAGE[(at + seed) % DAMAGE.length]), type));
    compare((codecs) => codecs.deserialize(bytes.subarray(0, at), type));
  }
}
console.log(JSON.stringify(report));
