// Each random model gets a module of its own, so that a part which the command forgot to import is missed.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage, node, scratchFolder } from '../../support/programs';
import { Dice } from '../../support/random-models/dice';
import { drawModel } from '../../support/random-models/draw';
import { printProgram } from '../../support/random-models/print';
import { classpack } from './command';

const [FIRST, COUNT] = [Number(process.env.MODEL_SEED ?? 1), Number(process.env.MODEL_RUNS ?? 40)];
const folder = scratchFolder();

beforeAll(buildPackage);

/** Every other model keeps its options. The rest have none, and so no serializer, unless they need a resolver. */
function moduleOf(seed: number) {
  const drawn = drawModel(Dice.seeded(seed));
  const program = printProgram(seed % 2 ? drawn : { ...drawn, options: [] });
  return `import * as classpack from 'classpack';
import { NerdbankResolver } from 'classpack/dotnet';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
${program.includes('Min(') ? "import { Min } from 'class-validator';" : ''}
const { ${Object.keys(require('classpack'))} } = classpack;
const calls = {};
export const model = (() => { ${program} })();
export const List = t.array(model.type);
${program.endsWith('options: {  } };') ? '' : 'export const serializer = new MessagePackSerializer(model.options);'}`;
}

test(
  'random models give the bytes, values and errors of the library, cold and hot, with eval forbidden',
  async () => {
    const seeds = Array.from({ length: COUNT }, (_, index) => FIRST + index);
    const refusals: Record<number, string> = {};
    const generate = async (seed: number) => {
      const [models, output] = ['models', 'codecs'].map((name) => join(folder, `${name}${seed}.mjs`));
      writeFileSync(models!, moduleOf(seed));
      const { code, stderr } = await classpack(['generate', models!, '--output', output!]);
      if (code !== 0) refusals[seed] = stderr;
    };
    for (let at = 0; at < COUNT; at += 2) await Promise.all(seeds.slice(at, at + 2).map(generate));

    const compare = join(__dirname, 'compare-generated.mjs');
    const flags = ['--disallow-code-generation-from-strings'];
    const report = JSON.parse(await node([...flags, compare, folder, JSON.stringify({ seeds, refusals })]));
    expect(report.differences).toEqual([]);
    expect(report.heated).toBeGreaterThan(COUNT / 2);
  },
  120_000 + COUNT * 3000,
);
